import type { Dirent } from "node:fs";
import { readdir, realpath, stat } from "node:fs/promises";
import { basename, dirname, join, sep } from "node:path";
import ignore, { type Ignore } from "ignore";
import { ChangelensError, rethrowIfUnexpected } from "../core/model/errors.ts";
import type { Context } from "./context.ts";
import { filesNamed, findIgnoringCase } from "./folders.ts";
import { Git } from "./git.ts";
import { readText, textOf } from "./read-text.ts";

/** A project as it is on disk, or as it was in a commit. Paths have forward slashes and start at its root. */
export interface ProjectFiles {
  /** Null for a file that is not there. The letter case of its name does not matter. */
  read(path: string): Promise<string | null>;
  /** Every file that is not ignored. */
  paths(): Promise<string[]>;
  /** A file's name in a message. */
  label(path: string): string;
}

/** Other people's code, even where nobody has told git to ignore it. */
const FOREIGN = /(?:^|\/)(?:node_modules|site-packages|__pycache__|\.git|\.yarn|\.venv|\.tox)(?:\/|$)/;

const ownPaths = (listing: string): string[] =>
  [...new Set(listing.split("\0"))].filter((path) => path && !FOREIGN.test(path)).sort();

/** Outside a repository `.gitignore` files still say what is not the project's own. */
async function walk(root: string, folder: string, outer: readonly [string, Ignore][]): Promise<string[]> {
  const entries: Dirent[] = await readdir(join(root, folder), { withFileTypes: true }).catch(() => []);
  const own = await readText(join(root, folder, ".gitignore")).catch(() => "");
  const rules: [string, Ignore][] = [...outer, [folder, ignore({ allowRelativePaths: true }).add(own)]];
  const isIgnored = (path: string): boolean =>
    rules
      .map(([base, patterns]) => patterns.test(path.slice(base.length)))
      .findLast(({ ignored, unignored }) => ignored || unignored)?.ignored ?? false;
  const found: string[][] = [];
  for (const entry of entries) {
    const path = `${folder}${entry.name}${entry.isDirectory() ? "/" : ""}`;
    if (!FOREIGN.test(path) && !isIgnored(path))
      found.push(entry.isDirectory() ? await walk(root, path, rules) : [path]);
  }
  return found.flat();
}

async function listFolder(root: string, { env, signal }: Context): Promise<string[]> {
  const listing = await new Git({ cwd: root, env, signal })
    .run(["ls-files", "-z", "--cached", "--others", "--exclude-standard"])
    .catch((error: unknown) => void rethrowIfUnexpected(error));
  // Git lists nothing in a folder that an outer repository ignores as a whole.
  return listing ? ownPaths(listing) : (await walk(root, "", [])).sort();
}

/** Whether a file is still inside a folder once links are followed. */
export async function liesIn(folder: string, path: string): Promise<boolean> {
  const [outer, inner] = await Promise.all([realpath(folder), realpath(path)]);
  return inner.startsWith(join(outer, sep));
}

async function findFile(path: string): Promise<string | undefined> {
  const isFile = async (file: string): Promise<boolean> => (await stat(file).catch(() => null))?.isFile() ?? false;
  if (await isFile(path)) return path;
  const [other] = filesNamed(dirname(path), [basename(path)]).map((name) => join(dirname(path), name));
  return other && (await isFile(other)) ? other : undefined;
}

export function filesOnDisk(root: string, context: Context): ProjectFiles {
  let paths: Promise<string[]> | undefined;
  return {
    async read(path) {
      const file = await findFile(join(root, path));
      if (!file) return null;
      // What a pull request's link leads to must not end up in a comment on it.
      if (await liesIn(root, file)) return readText(file, path);
      throw new ChangelensError("unreadable", `${path} is a link to a file outside the project.`, {
        hint: "Run this in the folder that holds the file itself.",
      });
    },
    paths: () => (paths ??= listFolder(root, context)),
    label: (path) => path,
  };
}

/** `ref` is what the user called the commit. */
export function filesInCommit(git: Git, commit: string, ref: string): ProjectFiles {
  let listing: Promise<string[]> | undefined;
  const paths = (): Promise<string[]> =>
    (listing ??= git.run(["ls-tree", "-r", "-z", "--name-only", commit]).then(ownPaths));
  const label = (path: string): string => `${path} at ${ref}`;
  return {
    async read(path) {
      const file = findIgnoringCase(await paths(), path);
      const bytes = file ? await git.fileAt(commit, file) : null;
      return bytes && textOf(bytes, label(path));
    },
    paths,
    label,
  };
}
