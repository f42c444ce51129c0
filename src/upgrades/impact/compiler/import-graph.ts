import { lstat } from "node:fs/promises";
import { isBuiltin } from "node:module";
import { join, posix } from "node:path";
import pLimit from "p-limit";
import { groupBy } from "../../../core/model/collections.ts";
import { rethrowIfUnexpected } from "../../../core/model/errors.ts";
import type { Project } from "../../project.ts";
import { MAX_SOURCE_SIZE, SPECIFIER } from "../sources.ts";

export const CHECKED_FILE: RegExp = /(?<!\.min)\.(?:[cm]?[jt]s|[jt]sx)$/;
export const COMPONENT_FILE: RegExp = /\.(?:vue|svelte|astro)$/;

export interface SourceFile {
  path: string;
  specifiers: string[];
  /** Whether it declares globals or adds to a module. */
  isAmbient: boolean;
  hasImportStatement: boolean;
}

/** The package that a specifier names. Node's own modules have their types in `@types/node`. */
export function packageIn(specifier: string): string {
  return isBuiltin(specifier) ? "node" : specifier.split("/", specifier.startsWith("@") ? 2 : 1).join("/");
}

/** A path without what an import may leave out or spell otherwise. */
const stemOf = (path: string): string =>
  path.replace(/(?:\.d)?\.[cm]?[jt]sx?$/, "").replace(/(?:^|\/)index$|\/$|^\.$/, "");

async function readSource({ root, files }: Project, path: string): Promise<SourceFile[]> {
  const status = await lstat(join(root, path)).catch(() => null);
  if (!status?.isFile() || status.size > MAX_SOURCE_SIZE) return [];
  const text = (await files.read(path).catch((error) => void rethrowIfUnexpected(error))) ?? "";
  const specifiers = [...text.matchAll(SPECIFIER)].map(([, specifier = ""]) => specifier);
  // JSX needs its runtime's types without naming it.
  if (/x$/.test(path) && /<\/|\/>/.test(text)) specifiers.push("react");
  const isAmbient = /\.d\.[cm]?ts$/.test(path) || /^\s*declare (?:global|module)\b/m.test(text);
  return [{ path, specifiers: [...new Set(specifiers)], isAmbient, hasImportStatement: /^import [^(]/m.test(text) }];
}

/** What the project's files import, by a quick look that may name too much. It spares most projects the compiler. */
export class ImportGraph {
  readonly files: SourceFile[];
  private readonly byPackage: Map<string, { file: SourceFile }[]>;
  private readonly byStem: Map<string, { file: SourceFile }[]>;

  private constructor(files: SourceFile[]) {
    const edges = files.flatMap((file) => file.specifiers.map((specifier) => ({ file, specifier })));
    const isRelative = ({ specifier }: { specifier: string }): boolean => specifier.startsWith(".");
    this.files = files;
    this.byPackage = groupBy(
      edges.filter((edge) => !isRelative(edge)),
      ({ specifier }) => packageIn(specifier),
    );
    this.byStem = groupBy(edges.filter(isRelative), ({ file, specifier }) =>
      stemOf(posix.join(posix.dirname(file.path), specifier)),
    );
  }

  static async read(project: Project): Promise<ImportGraph> {
    const paths = (await project.files.paths()).filter((path) => CHECKED_FILE.test(path) || COMPONENT_FILE.test(path));
    return new ImportGraph((await pLimit(16).map(paths, (path) => readSource(project, path))).flat());
  }

  /** The names of all the packages that are imported, and of the aliases that look like them. */
  get packages(): string[] {
    return [...this.byPackage.keys()];
  }

  importersOf(names: readonly string[]): SourceFile[] {
    return [...new Set(names.flatMap((name) => this.byPackage.get(name) ?? []).map(({ file }) => file))];
  }

  /** These files and all that import them, with the number of steps that each is away. */
  dependentsOf(files: readonly SourceFile[]): Map<string, number> {
    const distances = new Map(files.map(({ path }) => [path, 0]));
    for (const [path, distance] of distances) {
      for (const { file } of this.byStem.get(stemOf(path)) ?? [])
        if (!distances.has(file.path)) distances.set(file.path, distance + 1);
    }
    return distances;
  }
}
