import { basename, resolve } from "node:path";
import { ChangelensError } from "../core/model/errors.ts";
import { formatList } from "../core/model/phrases.ts";
import { createContext } from "../io/context.ts";
import { filesOnDisk } from "../io/project-files.ts";
import { findWorkspaces } from "../io/workspaces.ts";
import { readManifest } from "../sources/manifest.ts";
import { unscoped } from "../sources/packages.ts";

export interface Package {
  /** From its package.json, or else that of its folder. */
  name: string;
  folder: string;
}

async function subfoldersOf(root: string, folders: readonly string[]): Promise<string[]> {
  const { glob } = await import("tinyglobby");
  const patterns = folders.map((folder) => `${folder.replaceAll("\\", "/")}/*`);
  return glob(patterns, { cwd: root, onlyDirectories: true, expandDirectories: false, ignore: ["**/node_modules/**"] });
}

/** The subfolders of `folders`, or without those the workspaces of npm, Yarn, pnpm or Bun. */
export async function listPackages(root: string, folders: readonly string[] = []): Promise<Package[]> {
  const found =
    folders.length > 0
      ? await subfoldersOf(root, folders)
      : await findWorkspaces(filesOnDisk(root, createContext({}, [])));
  const paths = found.sort().map((path) => resolve(root, path));
  return Promise.all(
    paths.map(async (folder) => ({ name: (await readManifest(folder)).name ?? basename(folder), folder })),
  );
}

/** What a package may be called in its tags, best first. */
export const tagNames = ({ name, folder }: Package): string[] => [name, unscoped(name), basename(folder)];

/** By its name, else by its folder's path or name, else by its name without the scope. */
export function findPackage(packages: readonly Package[], wanted: string, root: string): Package | undefined {
  const ways: ((candidate: Package) => boolean)[] = [
    ({ name }) => name === wanted,
    ({ folder }) => folder === resolve(root, wanted),
    ({ folder }) => basename(folder) === wanted,
    ({ name }) => unscoped(name) === wanted,
  ];
  const [chosen, ...others] = ways.map((way) => packages.filter(way)).find((found) => found.length > 0) ?? [];
  if (!chosen || others.length === 0) return chosen;
  throw new ChangelensError(
    "ambiguous-package",
    `"${wanted}" could be ${formatList([chosen, ...others].map(({ folder }) => folder))}.`,
    {
      hint: "Give its full name, or its folder from the top of the project.",
    },
  );
}

export function unknownPackage(packages: readonly Package[], wanted: string): ChangelensError {
  const names = packages.map(({ name }) => name);
  const hint =
    names.length > 0
      ? `The packages are ${formatList(names, 20)}.`
      : 'No packages were found. List "workspaces" in package.json, or "folders" in the configuration. For a commit, --scope takes any name.';
  return new ChangelensError("unknown-package", `There is no package "${wanted}".`, { hint });
}
