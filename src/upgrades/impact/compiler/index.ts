import { join } from "node:path";
import { ChangelensError, rethrowIfUnexpected } from "../../../core/model/errors.ts";
import { formatList } from "../../../core/model/phrases.ts";
import { compatibleLine } from "../../../core/versions/version.ts";
import { decode } from "../../../io/decode.ts";
import { readBytes } from "../../../io/files.ts";
import type { OnlineContext } from "../../../sources/source.ts";
import type { Examined } from "../../examine.ts";
import type { Lockfile } from "../../lockfiles.ts";
import type { Project } from "../../project.ts";
import type { Impact } from "../../review.ts";
import { compareText } from "../../risk.ts";
import { NOT_CHECKED } from "../../verdict.ts";
import { coverage } from "../mentions/search.ts";
import { describedBy, typesPackageOf } from "../sources.ts";
import { oldNodeOf, requiresOf } from "./esm-only.ts";
import { Explainer } from "./explain.ts";
import { COMPONENT_FILE, ImportGraph, packageIn, type SourceFile } from "./import-graph.ts";
import { jobFor } from "./job.ts";
import { runCompiler } from "./process.ts";
import type { Finding } from "./protocol.ts";
import { hasOwnTypes, Sides } from "./sides.ts";

/** One row of the review, as the project's code meets it. */
interface Row extends Examined {
  /** The names that it is imported by. */
  modules: string[];
  importers: SourceFile[];
  /** How many imports each file is away from it. */
  distances: Map<string, number>;
  covers(path: string): boolean;
  findings: Finding[];
}

const UNRESOLVED = [2307, 2792, 2882];
/** "Could not find a declaration file", which breaks no JavaScript. */
const UNTYPED = 7016;
const MAX_MESSAGE_LENGTH = 400;
const MAX_SOURCE_LENGTH = 200;

function rowsOf(examined: readonly Examined[], graph: ImportGraph, lockfile: Lockfile): Row[] {
  return examined.map(({ move, upgrade }) => {
    const aliases = move.declarations.length > 0 ? move.declarations.map(({ alias }) => alias) : [move.name];
    const modules = [...new Set(aliases.map((alias) => describedBy(alias) ?? alias))];
    const covers = coverage(move, [lockfile]);
    const importers = graph.importersOf(modules).filter(({ path }) => covers(path));
    return { move, upgrade, modules, importers, distances: graph.dependentsOf(importers), covers, findings: [] };
  });
}

/** The row of a package. What its `@types` package breaks is shown on its own row, if it has one. */
function rowNamed(rows: readonly Row[], name: string, file?: string): Row | undefined {
  const find = (wanted: string | undefined): Row | undefined =>
    rows.find(({ move, covers }) => move.name === wanted && (file === undefined || covers(file)));
  return find(describedBy(name)) ?? find(name) ?? find(typesPackageOf(name));
}

/** The upgrade that caused an error: by the import that it is in, by the types behind it, or else the nearest. */
function blame(
  { file, start, end, suspects }: Finding,
  code: string,
  rows: readonly Row[],
  sides: Sides,
): Row | undefined {
  const statement =
    /^["']([^"'\n]+)["']$/.exec(code.slice(start, end)) ??
    /^[\w$\s,]*\}?\s*from\s*["']([^"'\n]+)/.exec(code.slice(start, start + 2000));
  const imported = rows.find(
    ({ modules, covers }) => modules.includes(packageIn(statement?.[1] ?? "")) && covers(file),
  );
  if (imported) return rowNamed(rows, imported.move.name, file);
  const moved = suspects.filter((name) => sides.moves(name) || sides.moves(typesPackageOf(name)));
  for (const name of moved) {
    const row = sides
      .chainTo(name)
      .map((link) => rowNamed(rows, link, file))
      .find(Boolean);
    // A direct dependency that moved and has no row was left out of the review.
    if (row || sides.locked.after.some((copy) => copy.name === name && copy.declared)) return row;
  }
  const distance = (row: Row): number => row.distances.get(file) ?? Number.MAX_SAFE_INTEGER;
  const [nearest] = rows.filter(({ importers }) => importers.length > 0).sort((a, b) => distance(a) - distance(b));
  return nearest && rowNamed(rows, nearest.move.name, file);
}

/** Why the compiler could not see all that an upgrade breaks, or null. */
async function gapIn(
  { move, upgrade: { name, from, to }, importers, modules }: Row,
  rows: readonly Row[],
  sides: Sides,
): Promise<string | null> {
  const [alias = name, workspace = ""] = [modules[0], move.declarations[0]?.workspace];
  const [own, types] = await Promise.all(
    [alias, typesPackageOf(alias)].map((wanted) => sides.find("after", wanted, workspace)),
  );
  const failure = [...sides.failures].find(
    ([failed]) => sides.moves(failed) && sides.chainTo(failed).some((link) => rowNamed(rows, link)?.move === move),
  );
  if (failure) return failure[1];
  if (!describedBy(name) && own && !(await hasOwnTypes(own))) {
    if (!types) return "It has no type declarations.";
    const isStale =
      compatibleLine(from ?? "") !== compatibleLine(to ?? "") &&
      compatibleLine(types.version) !== compatibleLine(to ?? "");
    if (isStale && !sides.moves(types.name))
      return `Its types come from ${types.name} ${types.version}, which did not move with it.`;
  }
  const components = importers.filter(({ path }) => COMPONENT_FILE.test(path)).map(({ path }) => path);
  return components.length > 0
    ? `Vue, Svelte and Astro files are not type-checked: ${formatList(components, 3)}.`
    : null;
}

function toImpact(finding: Finding, code: string, explainer: Explainer): Impact {
  const { file, line, column } = finding;
  const lines = finding.message
    .replace(/[^\s"'(]*\/node_modules\/\.changelens\/[^/]+\/node_modules\//g, "")
    .split("\n");
  // Of a chain of causes, the last one names what differs.
  const [first = "", last] = [lines[0], lines.length > 1 ? lines.at(-1)?.trim() : undefined];
  const shorten = (text: string, length: number): string =>
    text.length > length ? `${text.slice(0, length - 1)}…` : text;
  const text = last
    ? `${shorten(first, MAX_MESSAGE_LENGTH / 2)} ${shorten(last, MAX_MESSAGE_LENGTH / 2)}`
    : shorten(first, MAX_MESSAGE_LENGTH);
  const message = UNRESOLVED.includes(finding.code)
    ? `${text} This hides any other breaks in the code that uses it.`
    : text;
  const source = shorten(code.split("\n", line)[line - 1]?.trim() ?? "", MAX_SOURCE_LENGTH);
  return { file, line, column, message, source, change: explainer.indexFor(finding, code) };
}

async function findErrors(
  rows: readonly Row[],
  graph: ImportGraph,
  sides: Sides,
  project: Project,
  online: OnlineContext,
): Promise<Finding[]> {
  const importers = rows.flatMap((row) => row.importers);
  const moved = [...new Set([...sides.locked.before, ...sides.locked.after].map(({ name }) => name))].filter((name) =>
    sides.moves(name),
  );
  const job = await jobFor(project, graph, importers, moved, sides.locked.after, online.visitor !== undefined);
  for (const { modules, move } of rows.filter((row) => row.importers.length > 0)) {
    for (const side of ["after", "before"] as const)
      for (const name of modules.flatMap((module) => [module, typesPackageOf(module)]))
        void sides.find(side, name, move.declarations[0]?.workspace ?? "").catch(() => {});
  }
  return job.files.length > 0 ? runCompiler(job, (request) => sides.resolve(request), online) : [];
}

/** Fills in the lines that stop compiling with each upgrade. With a `past`, the upgrades are in the lockfile already. */
export async function addImpacts(
  examined: readonly Examined[],
  current: Lockfile,
  past: Lockfile | undefined,
  project: Project,
  online: OnlineContext,
): Promise<void> {
  const own = examined.filter(({ move }) => move.ecosystem === current.ecosystem);
  const setAside = (rows: readonly Examined[], reason: string): void => {
    for (const { upgrade } of rows) upgrade.typeCheck = { checked: false, reason };
  };
  const candidates = own.filter(
    ({ move, upgrade }) => upgrade.from && (upgrade.to || upgrade.kind === "removed") && !move.after?.isUnpublished,
  );
  setAside(own, NOT_CHECKED.noReleases);
  if (candidates.length === 0) return;
  const graph = await ImportGraph.read(project);
  const rows = rowsOf(candidates, graph, current);
  const imported = rows.filter(({ importers }) => importers.length > 0);
  setAside(rows, NOT_CHECKED.notImported);
  const sides = imported.length > 0 && (await Sides.open(current, past, candidates, project.root, online));
  if (!sides) return;

  const texts = new Map<string, string>();
  const codeOf = async (path: string): Promise<string> =>
    texts.get(path) ?? texts.set(path, await readAsCompiled(project, path)).get(path) ?? "";
  let failure: string | undefined;
  try {
    for (const finding of await findErrors(rows, graph, sides, project, online)) {
      if (finding.code !== UNTYPED || /ts$|tsx$/.test(finding.file))
        blame(finding, await codeOf(finding.file), rows, sides)?.findings.push(finding);
    }
  } catch (error) {
    if (error instanceof ChangelensError && error.code === "bad-option") throw error;
    failure = rethrowIfUnexpected(error).message;
    online.warn({ code: "type-check", message: `Your code was not type-checked. ${failure}` });
  }
  const node = await oldNodeOf(project);
  for (const row of rows.filter(({ importers, findings }) => importers.length + findings.length > 0)) {
    const { upgrade, modules, importers } = row;
    const reason = failure ?? (await gapIn(row, rows, sides));
    // Without one side's declarations, every import would seem to be broken.
    const findings = [...sides.failures.values()].includes(reason ?? "") ? [] : row.findings;
    for (const { path } of node && upgrade.notices.some(({ kind }) => kind === "esm-only") ? importers : []) {
      const calls = requiresOf(modules, path, await codeOf(path), node ?? "");
      findings.push(
        ...calls.filter((call) => !findings.some(({ file, line }) => file === call.file && line === call.line)),
      );
    }
    findings.sort((a, b) => compareText(a.file, b.file) || a.start - b.start);
    const explainer = new Explainer(findings.length > 0 ? (upgrade.report?.changes ?? []) : []);
    for (const finding of findings)
      (finding.isDeprecation ? upgrade.deprecatedUses : upgrade.impacts).push(
        toImpact(finding, await codeOf(finding.file), explainer),
      );
    upgrade.typeCheck = { checked: reason === null, reason };
  }
}

/** A file with the offsets that the compiler gives: it keeps the line ends, and drops a byte-order mark. */
async function readAsCompiled({ root }: Project, path: string): Promise<string> {
  return (await decode(await readBytes(join(root, path), path), path)).text;
}
