import { existsSync } from "node:fs";
import { basename, join, resolve } from "node:path";
import { ChangelensError } from "../core/model/errors.ts";
import { formatList } from "../core/model/phrases.ts";
import { readOptionalJson } from "../io/files.ts";
import { readTextFile } from "../io/text-file.ts";
import { readManifest } from "../sources/manifest.ts";
import { unscoped } from "../sources/packages.ts";

export interface Package {
  /** From its package.json, or else that of its folder. */
  name: string;
  folder: string;
}

const field = (value: unknown, key: string): unknown => Reflect.get(Object(value), key);

async function pnpmWorkspaces(path: string): Promise<unknown> {
  const [{ parse }, { text }] = await Promise.all([import("yaml"), readTextFile(path)]);
  try {
    return field(parse(text), "packages");
  } catch (cause) {
    throw new ChangelensError("bad-config", `${path} is not valid YAML.`, { hint: "`pnpm list` says where.", cause });
  }
}

async function workspacePatterns(root: string): Promise<string[]> {
  const pnpm = join(root, "pnpm-workspace.yaml");
  const written = field(await readOptionalJson(join(root, "package.json")), "workspaces");
  const patterns = (existsSync(pnpm) && (await pnpmWorkspaces(pnpm))) || (field(written, "packages") ?? written);
  return Array.isArray(patterns) ? patterns.filter((pattern) => typeof pattern === "string") : [];
}

/** The subfolders of `folders`, or without those the workspaces of npm, Yarn, pnpm or Bun. */
export async function listPackages(root: string, folders: readonly string[] = []): Promise<Package[]> {
  const patterns =
    folders.length > 0 ? folders.map((folder) => `${folder.replaceAll("\\", "/")}/*`) : await workspacePatterns(root);
  if (patterns.length === 0) return [];
  const { glob } = await import("tinyglobby");
  const found = await glob(patterns, {
    cwd: root,
    onlyDirectories: true,
    expandDirectories: false,
    ignore: ["**/node_modules/**"],
  });
  const paths = found
    .sort()
    .map((path) => resolve(root, path))
    .filter((folder) => folder !== root && (folders.length > 0 || existsSync(join(folder, "package.json"))));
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
      : 'No packages were found. List "workspaces" in package.json, or "folders" in the configuration.';
  return new ChangelensError("unknown-package", `There is no package "${wanted}".`, { hint });
}
