import { realpath } from "node:fs/promises";
import { join, posix } from "node:path";
import type { Dependency } from "../../../ecosystems/lockfile.ts";
import { readOptionalPackageJson } from "../../../io/config/files.ts";
import { foldersInRepository } from "../../../io/folders.ts";
import { findWorkspaces } from "../../../io/workspaces.ts";
import type { Project } from "../../project.ts";
import { describedBy } from "../sources.ts";
import { CHECKED_FILE, type ImportGraph, type SourceFile } from "./import-graph.ts";
import type { Job } from "./protocol.ts";

const canonical = async (path: string): Promise<string> => (await realpath(path)).replaceAll("\\", "/");

/** What the compiler must check for upgrades that these files import. */
export async function jobFor(
  project: Project,
  graph: ImportGraph,
  importers: readonly SourceFile[],
  moved: string[],
  locked: readonly Dependency[],
  isConfined: boolean,
): Promise<Job> {
  const { root, files } = project;
  const workspaces: Job["workspaces"] = {};
  for (const folder of await findWorkspaces(files)) {
    const { name } = await readOptionalPackageJson(join(root, folder));
    if (typeof name === "string") workspaces[name] = folder;
  }
  // What is neither a package nor a relative path may be an alias of any file.
  const known = new Set([
    "node",
    ...locked.flatMap(({ name, declared }) => [declared?.alias ?? name, describedBy(name) ?? name]),
  ]);
  const aliased = graph.importersOf(
    graph.packages.filter((name) => !known.has(name) && /^[\w@~#$][\w@~#$./-]*$/.test(name)),
  );
  const affected = graph.dependentsOf([...importers, ...aliased]);
  const isModule = (await readOptionalPackageJson(root)).type === "module";
  const isForBundler = ({ path, specifiers, hasImportStatement }: SourceFile): boolean =>
    hasImportStatement &&
    !/\.m[jt]s$/.test(path) &&
    (!isModule || specifiers.some((name) => name.startsWith(".") && !posix.extname(name)));
  const types = locked.filter(
    ({ name, declared }) => name.startsWith("@types/") && (declared || name === "@types/node"),
  );
  return {
    root: await canonical(root),
    boundary: await canonical(isConfined ? root : ([...foldersInRepository(root)].at(-1) ?? root)),
    moved,
    files: [...affected.keys()].filter((path) => CHECKED_FILE.test(path)),
    ambient: graph.files.filter(({ path, isAmbient }) => isAmbient && CHECKED_FILE.test(path)).map(({ path }) => path),
    configs: (await files.paths()).filter((path) => /(?:^|\/)[tj]sconfig\.json$/.test(path)),
    workspaces,
    types: [...new Set(types.map(({ name }) => name.slice("@types/".length)))],
    compilerVersion:
      Number.parseInt(locked.find(({ name, declared }) => declared && name === "typescript")?.version ?? "", 10) ||
      undefined,
    isBundled: graph.files.some((file) => affected.has(file.path) && isForBundler(file)),
  };
}
