import { existsSync, readdirSync } from "node:fs";
import { join, relative, resolve } from "node:path";
import type { Config, LoadedConfig } from "../config/index.ts";
import { foldersAbove } from "../io/folders.ts";
import { readTextFile } from "../io/text-file.ts";
import { ChangelensError } from "../model/errors.ts";
import { type Document, readDocument } from "./document.ts";
import { choosePackage, listPackages, type Package } from "./packages.ts";

/** Whose changelog is kept, and where. */
export interface Project {
  cwd: string;
  config: Config;
  /** The top of the monorepo, or the same as `folder`. */
  root: string;
  folder: string;
  /** Set for a package of a monorepo. */
  package: string | undefined;
  changelog: { path: string; name: string; encoding: string | undefined };
}

export interface Choice {
  cwd: string;
  package?: string | undefined;
  /** The changelog, from `cwd`. */
  file?: string | undefined;
  encoding?: string | undefined;
}

const NEW_NAME = "CHANGELOG.md";
const STEMS = [
  "change[-_ ]?logs?",
  "changes",
  "history",
  "news",
  "release[-_ ]?(?:notes|history)",
  "releases",
  "whats[-_ ]?new",
];
const NAMES = STEMS.flatMap((stem) => [
  new RegExp(String.raw`^${stem}\.(?:md|markdown|mdx)$`, "i"),
  new RegExp(String.raw`^${stem}(?:\.(?:txt|text|rst|adoc|asciidoc|rdoc))?$`, "i"),
]);

function changelogIn(folder: string, { changelog }: Config, names: readonly RegExp[] = NAMES): string | undefined {
  if (changelog) return existsSync(resolve(folder, changelog)) ? changelog : undefined;
  try {
    const files = readdirSync(folder, { withFileTypes: true })
      .filter((entry) => !entry.isDirectory())
      .map(({ name }) => name)
      .sort();
    return names.flatMap((pattern) => files.filter((name) => pattern.test(name)))[0];
  } catch {
    // A folder on the way up may be closed to us.
    return undefined;
  }
}

/** The path of the changelog of a project or package, which may not exist yet. */
export const changelogOf = (folder: string, config: Config): string =>
  resolve(folder, config.changelog ?? changelogIn(folder, config) ?? NEW_NAME);

/** The nearest folder that is a project. Only CHANGELOG counts as a sign, since docs/history.md is none. */
export function nearestProject(cwd: string, { config, path, folder: configured }: LoadedConfig): string {
  const isProject = (folder: string): boolean =>
    (path !== null && folder === configured) ||
    ["package.json", ".git"].some((name) => existsSync(join(folder, name))) ||
    changelogIn(folder, config, folder === cwd ? NAMES : NAMES.slice(0, 2)) !== undefined;
  return foldersAbove(cwd).find(isProject) ?? cwd;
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

export async function locateProject(
  loaded: LoadedConfig,
  { cwd, package: wanted, file, encoding }: Choice,
): Promise<Project> {
  const { config } = loaded;
  const nearest = nearestProject(cwd, loaded);
  const { root, packages } = await findMonorepo(nearest, loaded);
  const member =
    wanted === undefined ? packages.find(({ folder }) => folder === nearest) : choosePackage(packages, wanted, root);
  const folder = member?.folder ?? nearest;
  const path = file ? resolve(cwd, file) : changelogOf(folder, config);
  const changelog = { path, name: file ?? relative(cwd, path), encoding };
  return { cwd, config, root: member ? root : folder, folder, package: member?.name, changelog };
}

export function noChangelog({ changelog, config, folder }: Project): ChangelensError {
  const wasSought = !config.changelog && changelog.path === join(folder, NEW_NAME);
  const sought = "Looked for CHANGELOG, CHANGES, HISTORY, NEWS, RELEASE_NOTES, RELEASES and WHATSNEW. ";
  return new ChangelensError("not-found", `There is no ${changelog.name}.`, {
    hint: `${wasSought ? sought : ""}Start one with \`changelens init\` or \`changelens add\`.`,
  });
}

export async function readProjectChangelog(project: Project): Promise<Document> {
  const { status, text, name } = await readTextFile(project.changelog.path, project.changelog);
  if (!status) throw noChangelog(project);
  return readDocument(text, name);
}
