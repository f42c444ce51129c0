import { lstat } from "node:fs/promises";
import { join, posix } from "node:path";
import { groupBy } from "../../../core/model/collections.ts";
import { rethrowIfUnexpected } from "../../../core/model/errors.ts";
import { formatList, formatMegabytes, pluralize } from "../../../core/model/phrases.ts";
import { type Change, GUIDE_RULE } from "../../../core/model/report.ts";
import type { Context } from "../../../io/context.ts";
import type { ProjectFiles } from "../../../io/project-files.ts";
import type { Mention } from "../../review.ts";
import { MAX_SOURCE_SIZE, SPECIFIER } from "../sources.ts";
import { componentAsScript } from "./components.ts";
import { importsIn } from "./imports.ts";
import { Matcher, type Usage } from "./match.ts";
import { sharedSettings, wholeSettings } from "./settings.ts";
import { belongsTo, configuredTool, modulesAround, type Subject } from "./subjects.ts";
import { type NamedSymbol, symbolsIn } from "./symbols.ts";
import { type Language, parse } from "./syntax.ts";
import { usesIn } from "./uses.ts";

/** One upgrade to look for. */
export interface Search {
  subject: Subject;
  changes: readonly Change[];
  /** False for a file of a workspace that has another version of the package. */
  covers(path: string): boolean;
}

export interface SearchResult {
  mentions: Mention[];
  filesSearched: number;
}

const SHARED_SETTINGS = /^(?:package\.json|pyproject\.toml|setup\.cfg|tox\.ini)$/;

function languageOf(path: string): Language | undefined {
  if (/\.pyi?$/.test(path)) return "python";
  return /(?<!\.min)\.(?:[cm]?[jt]s|[jt]sx|vue|svelte)$/.test(path) ? "javascript" : undefined;
}

function usageOf(path: string, text: string, language: Language): Usage {
  // In a .ts file, `<T>x` is a cast.
  const nodes = parse(/\.(?:vue|svelte)$/.test(path) ? componentAsScript(text) : text, language, !/ts$/.test(path));
  const imports = importsIn(nodes);
  return { imports, uses: usesIn(nodes, imports, language) };
}

const firstSegment = (module: string, language: Language): string => modulesAround(module, language)[0] ?? "";

/** Cheap pre-filter that spares most files the parser. It may name too many modules. */
function firstSegments(text: string, language: Language): Set<string> {
  const written =
    language === "python"
      ? (text.match(/\b(?:from|import)\s.*/g) ?? []).flatMap((line) => line.match(/\w+/g) ?? [])
      : [...text.matchAll(SPECIFIER)].map(([, module = ""]) => module);
  return new Set(written.map((module) => firstSegment(module, language)));
}

/** A search that is under way, with what it has found so far. */
interface RunningSearch extends Search, SearchResult {
  symbols: { symbol: NamedSymbol; change: number }[];
}

/** A guide's step explains itself with many names that have not changed, so those in its title go first. */
function subjectsOf({ text, rule }: Change, language: Language): NamedSymbol[] {
  const title = rule === GUIDE_RULE ? (text.split("\n\n", 1)[0] ?? "") : "";
  const named = symbolsIn(title, language);
  return named.length > 0 ? named : symbolsIn(text, language);
}

function startSearch(search: Search): RunningSearch {
  const symbols = search.changes.flatMap((entry, change) =>
    entry.category === "breaking" || entry.category === "deprecations" || entry.possiblyBreaking
      ? subjectsOf(entry, search.subject.language).map((symbol) => ({ symbol, change }))
      : [],
  );
  return { ...search, symbols, mentions: [], filesSearched: 0 };
}

function record(search: RunningSearch, file: string, usage: Usage, isConfiguration: boolean): void {
  const matcher = new Matcher(usage, search.subject, isConfiguration);
  search.filesSearched++;
  for (const { symbol, change } of search.symbols) {
    for (const line of matcher.linesWith(symbol)) search.mentions.push({ symbol: symbol.text, file, line, change });
  }
}

const isConfiguredBy = (path: string, { subject }: RunningSearch): boolean =>
  subject.stems.includes(configuredTool(posix.basename(path)) ?? "");

function importsSubject({ imports }: Usage, subject: Subject): boolean {
  // `from google.cloud import storage` names its package only together with what it takes.
  const paths = imports.flatMap(({ module, bindings }) =>
    subject.language === "python" ? [module, ...bindings.map(({ exported }) => `${module}.${exported}`)] : module,
  );
  return paths.some((path) => belongsTo(path, subject));
}

function searchCode(path: string, text: string, language: Language, running: readonly RunningSearch[]): void {
  const segments = firstSegments(text, language);
  let usage: Usage | undefined;
  for (const search of running.filter(({ subject }) => subject.language === language)) {
    const isConfiguration = isConfiguredBy(path, search);
    const mayImport = search.subject.modules.some((module) => segments.has(firstSegment(module, language)));
    if (!isConfiguration && !mayImport) continue;
    usage ??= usageOf(path, text, language);
    if (isConfiguration || importsSubject(usage, search.subject)) record(search, path, usage, isConfiguration);
  }
}

function searchSettings(path: string, text: string, running: readonly RunningSearch[]): void {
  for (const search of running) {
    const { stems, modules } = search.subject;
    const origin = modules[0] ?? "";
    const uses = isConfiguredBy(path, search) ? wholeSettings(text, origin) : sharedSettings(text, stems, origin);
    if (uses.length > 0) record(search, path, { imports: [], uses }, true);
  }
}

/** Looks for the names in each upgrade's breaking changes and deprecations, in the files that use its package. */
export async function findMentions(
  searches: readonly Search[],
  project: { root: string; files: ProjectFiles },
  context: Context,
): Promise<SearchResult[]> {
  const running = searches.map(startSearch);
  const byLanguage = groupBy(running, ({ subject }) => subject.language);
  const skipped: string[] = [];
  for (const path of running.length > 0 ? await project.files.paths() : []) {
    context.signal?.throwIfAborted();
    const [language, name] = [languageOf(path), posix.basename(path)];
    const tool = language ? undefined : configuredTool(name);
    const concerned = language
      ? (byLanguage.get(language) ?? [])
      : running.filter(({ subject }) => SHARED_SETTINGS.test(name) || (tool && subject.stems.includes(tool)));
    const covering = concerned.filter((search) => search.covers(path));
    // A link may lead out of the project, and a file that git tracks may have been deleted.
    const status = covering.length > 0 ? await lstat(join(project.root, path)).catch(() => null) : null;
    if (!status?.isFile()) continue;
    context.progress(`Searching ${path}`);
    const text =
      status.size > MAX_SOURCE_SIZE
        ? null
        : await project.files.read(path).catch((error) => void rethrowIfUnexpected(error));
    if (typeof text !== "string") skipped.push(path);
    else if (language) searchCode(path, text, language, covering);
    else searchSettings(path, text, covering);
  }
  if (skipped.length > 0) {
    context.warn({
      code: "mentions-incomplete",
      message: `${pluralize(skipped.length, "file was", "files were")} not searched for mentions, being unreadable or over ${formatMegabytes(MAX_SOURCE_SIZE)}: ${formatList(skipped, 5)}.`,
    });
  }
  return running.map(({ mentions, filesSearched }) => ({
    mentions: mentions.sort((a, b) => a.change - b.change),
    filesSearched,
  }));
}
