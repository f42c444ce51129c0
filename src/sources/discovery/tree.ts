import { fileNameOf, hasGuideWord, hasNotesWord, inside } from "./names.ts";

export interface FolderEntry {
  name: string;
  isFolder: boolean;
}

/** A repository, a folder or a tarball. Paths have forward slashes, and the root is "". */
export interface FileTree {
  /** The paths of all its files, if they can be had in one step. */
  paths?(): Promise<string[] | null>;
  /** Empty for a folder that does not exist. */
  list(folder: string): Promise<FolderEntry[]>;
  read(path: string): Promise<Uint8Array>;
  url(path: string): string | null;
  /** For a repository: the names of its tags, and its files at one of them. */
  tags?(): Promise<string[]>;
  at?(tag: string): FileTree;
  /** How many folders may be listed one by one. */
  maxListings?: number;
}

export const DOCS_FOLDER: RegExp =
  /^(?:docs?|documentation|guides?|manual|book|web(?:site)?|site|www|wiki|\.github|docs?[-_](?:src|source|site)|user[-_]?guide|content)$/i;
export const PACKAGES_FOLDER: RegExp = /^(?:packages|crates|libs?|modules|components|gems|apps|src)$/;
/** Other people's code, test data, copies of the docs and translations. */
export const FOREIGN_FOLDER: RegExp =
  /^(?:node_modules|vendor(?:ed)?|third[-_]?party|external|deps|tests?|__\w+__|testdata|fixtures?|spec|examples?|samples?|templates?|playground|bench\w*|\.(?!github$).*|versioned[-_]docs|i18n|locales?|translations?|upcoming.*|unreleased.*|archived?-docs|(?:de|es|fr|it|ja|ko|pl|pt|ru|tr|uk|zh|cn|vi|fa|id)(?:[-_]\w{2,4})?)$/i;

const MAX_DEPTH = 6;
const DEFAULT_LISTINGS = 12;

/** The files in some folders. */
export async function listFolders(tree: FileTree, folders: readonly string[]): Promise<string[]> {
  const paths: string[][] = [];
  for (const folder of new Set(folders))
    paths.push((await tree.list(folder)).flatMap(({ name, isFolder }) => (isFolder ? [] : inside(folder, name))));
  return paths.flat();
}

/** Lists the likeliest folders first, as far as the tree allows. */
async function walk(tree: FileTree, homes: readonly string[], isOwnName: (name: string) => boolean): Promise<string[]> {
  const queue = new Map(homes.map((folder) => [folder, 0]));
  const [paths, listed]: [string[], Set<string>] = [[], new Set()];
  while (queue.size > 0 && listed.size < (tree.maxListings ?? DEFAULT_LISTINGS)) {
    const [folder = ""] = [...queue].reduce((best, next) => (next[1] < best[1] ? next : best));
    queue.delete(folder);
    listed.add(folder);
    const depth = folder ? folder.split("/").length : 0;
    const isInDocs = folder.split("/").some((segment) => DOCS_FOLDER.test(segment));
    for (const { name, isFolder } of await tree.list(folder)) {
      const path = inside(folder, name);
      if (!isFolder) paths.push(path);
      else if (listed.has(path) || FOREIGN_FOLDER.test(name) || depth >= MAX_DEPTH) continue;
      else if (hasNotesWord(name) || hasGuideWord(name) || isOwnName(name)) queue.set(path, 1);
      else if (DOCS_FOLDER.test(name) || (depth === 0 && PACKAGES_FOLDER.test(name))) queue.set(path, 2);
      else if (isInDocs) queue.set(path, /^(?:source|src|en|build)$/.test(name) ? 3 : 4 + depth);
      else if (tree.maxListings && (depth === 0 || PACKAGES_FOLDER.test(fileNameOf(folder)))) queue.set(path, 20);
    }
  }
  return paths;
}

/** The paths of a tree: all of them if it can give them at once, and else those in the folders where notes are kept. */
export async function listPaths(
  tree: FileTree,
  homes: readonly string[],
  isOwnName: (name: string) => boolean,
): Promise<string[]> {
  return (await tree.paths?.()) ?? walk(tree, homes, isOwnName);
}
