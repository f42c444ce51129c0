import { existsSync } from "node:fs";
import { dirname, join, relative, resolve } from "node:path";
import { ChangelensError } from "../core/model/errors.ts";
import type { Config, LoadedConfig } from "../io/config/index.ts";
import { foldersAbove, isHomeOrTemp, isRepositoryRoot } from "../io/folders.ts";
import { readTextFile } from "../io/text-file.ts";
import { changelogOf, holdsChangelog, isDocsFolder, NEW_NAME } from "./document/changelog-file.ts";
import { type Document, readDocument } from "./document/document.ts";
import { findPackage, listPackages, type Package, unknownPackage } from "./packages.ts";

/** Whose changelog is kept, and where. */
export interface Project {
  cwd: string;
  config: Config;
  /** What paths in the configuration start from. */
  configFolder: string;
  /** The top of the monorepo, or the same as `folder`. */
  root: string;
  folder: string;
  /** Set for a package of a monorepo. */
  package: string | undefined;
  changelog: { path: string; name: string; encoding: string | undefined };
}

interface Place extends Pick<Project, "root" | "folder"> {
  /** Undefined outside a package, and for a name that none has. */
  member: Package | undefined;
  /** All those of the monorepo. */
  packages: Package[];
}

export interface Choice {
  cwd: string;
  package?: string | undefined;
  /** The changelog, from `cwd`. */
  file?: string | undefined;
  encoding?: string | undefined;
}

/** The nearest folder that has a configuration, a package.json, a repository or a changelog. */
function nearestProject(cwd: string, { config, path, folder: configured }: LoadedConfig): string {
  const isMarked = (folder: string): boolean =>
    (path !== null && folder === configured) || existsSync(join(folder, "package.json")) || isRepositoryRoot(folder);
  for (const folder of foldersAbove(cwd)) {
    if (isMarked(folder)) return folder;
    if (isHomeOrTemp(folder)) break;
    // A changelog in docs is that of the project above.
    if (isDocsFolder(folder) && isMarked(dirname(folder))) continue;
    if (holdsChangelog(folder, config, folder === cwd)) return folder;
  }
  return cwd;
}

export async function findMonorepo(
  start: string,
  { config, folder }: LoadedConfig,
): Promise<{ root: string; packages: Package[] }> {
  if (config.folders?.length) return { root: folder, packages: await listPackages(folder, config.folders) };
  for (const root of foldersAbove(start)) {
    const packages = await listPackages(root);
    if (packages.length > 0) return { root, packages };
  }
  return { root: start, packages: [] };
}

/** Where a command works: in the package that is `wanted`, or else in the nearest project, which may be a package. */
export async function findPlace(loaded: LoadedConfig, cwd: string, wanted: string | undefined): Promise<Place> {
  const nearest = nearestProject(cwd, loaded);
  const { root, packages } = await findMonorepo(nearest, loaded);
  const member =
    wanted === undefined ? packages.find(({ folder }) => folder === nearest) : findPackage(packages, wanted, root);
  return { root: member ? root : nearest, folder: member?.folder ?? nearest, member, packages };
}

export async function locateProject(
  loaded: LoadedConfig,
  { cwd, package: wanted, file, encoding }: Choice,
): Promise<Project> {
  const { root, folder, member, packages } = await findPlace(loaded, cwd, wanted);
  const { folder: configFolder } = loaded;
  // The tags and paths in a monorepo's configuration are not those of one package.
  const { tagPrefix, tagPattern, path: paths, ...shared } = loaded.config;
  const config = member && configFolder !== folder ? shared : loaded.config;
  if (wanted !== undefined && !member) throw unknownPackage(packages, wanted);
  const path = file ? resolve(cwd, file) : await changelogOf(folder, config);
  const changelog = { path, name: file ?? relative(cwd, path), encoding };
  return { cwd, config, configFolder, root, folder, package: member?.name, changelog };
}

export function noChangelog({ changelog, config, folder }: Project): ChangelensError {
  const wasSought = !config.changelog && changelog.path === join(folder, NEW_NAME);
  const sought = "Looked for CHANGELOG, CHANGES, HISTORY, NEWS, RELEASE_NOTES, RELEASES and WHATSNEW, also in docs. ";
  return new ChangelensError("not-found", `There is no ${changelog.name}.`, {
    hint: `${wasSought ? sought : ""}Start one with \`changelens init\` or \`changelens add\`.`,
  });
}

export async function readProjectChangelog(project: Project, warn?: (message: string) => void): Promise<Document> {
  const { status, text, name, encoding, isEncodingGuessed } = await readTextFile(
    project.changelog.path,
    project.changelog,
  );
  if (!status) throw noChangelog(project);
  if (isEncodingGuessed) warn?.(`${name} is not UTF-8 and was read as ${encoding}, which is a guess.`);
  return readDocument(text, name);
}
