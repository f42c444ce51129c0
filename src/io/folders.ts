import { existsSync, readdirSync, realpathSync } from "node:fs";
import { homedir, tmpdir } from "node:os";
import { dirname, join, relative } from "node:path";

/** Whether a folder is the top of a git repository, which may be a bare one. */
export const isRepositoryRoot = (folder: string): boolean =>
  existsSync(join(folder, ".git")) || ["HEAD", "objects", "refs"].every((name) => existsSync(join(folder, name)));

/** An absolute folder and those above it, up to the top of its repository or else of the file system. */
export function foldersAbove(folder: string): string[] {
  const isTop = isRepositoryRoot(folder) || dirname(folder) === folder;
  return isTop ? [folder] : [folder, ...foldersAbove(dirname(folder))];
}

/** The same, but outside a repository only the folder itself: a file in a shared one such as /tmp could be anyone's. */
export function foldersInRepository(folder: string): string[] {
  const folders = foldersAbove(folder);
  return folders.some(isRepositoryRoot) ? folders : [folder];
}

/** The home folder and the temporary one, where loose files belong to none of the folders beside them. */
export function isHomeOrTemp(folder: string): boolean {
  return [homedir(), tmpdir()].some((path) => existsSync(path) && relative(realpathSync(path), folder) === "");
}

/** The names in a folder; none if it cannot be listed. */
export function namesIn(folder: string): string[] {
  try {
    return readdirSync(folder);
  } catch {
    return [];
  }
}

/** Those of `names` that a folder holds, spelt as it does. Letter case is ignored, as on Windows and macOS. */
export function filesNamed(folder: string, names: readonly string[]): string[] {
  let listing: string[];
  try {
    listing = readdirSync(folder).sort();
  } catch {
    // A folder may let us through without letting us list it.
    return names.filter((name) => existsSync(join(folder, name)));
  }
  return names.flatMap((name) => findIgnoringCase(listing, name) ?? []);
}

/** How a listing spells a name: exactly, or else in another letter case. */
export function findIgnoringCase(listing: readonly string[], name: string): string | undefined {
  const lowerCase = name.toLowerCase();
  return listing.includes(name) ? name : listing.find((other) => other.toLowerCase() === lowerCase);
}
