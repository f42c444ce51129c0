import { readdir, realpath } from "node:fs/promises";
import { join, sep } from "node:path";
import { pathToFileURL } from "node:url";
import { ChangelensError, rethrowIfUnexpected } from "../../core/model/errors.ts";
import type { Context } from "../../io/context.ts";
import { readBytes, systemCode, unreadable } from "../../io/files.ts";
import { isRepositoryRoot } from "../../io/folders.ts";
import type { FileTree } from "../discovery/tree.ts";

/** Listing a local folder is cheap, but the user may have named a very large one. */
const MAX_LISTINGS = 500;

/** A clone's tags, and its files at each. Without git, or with a broken repository, it has none. */
function cloneTags(root: string, context: Context): Pick<FileTree, "tags" | "at"> {
  // In a git hook these name the repository that is being committed to.
  const { GIT_DIR: _, GIT_WORK_TREE: __, ...env } = context.env;
  const git = async (...args: string[]): Promise<Buffer> => {
    const { Git } = await import("../../io/git.ts");
    const result = await new Git({ cwd: root, env, signal: context.signal })
      .attempt(args)
      .catch((error) => void rethrowIfUnexpected(error));
    return Buffer.from(result?.stdout ?? []);
  };
  return {
    tags: async () => String(await git("for-each-ref", "--format=%(refname:strip=2)", "refs/tags")).split("\n"),
    at: (tag) => ({
      paths: async () => String(await git("ls-tree", "-r", "-z", "--name-only", `refs/tags/${tag}`)).split("\0"),
      list: async () => [],
      read: (path) => git("cat-file", "blob", `refs/tags/${tag}:${path}`),
      url: () => null,
    }),
  };
}

/** A folder on this machine. `name` is what the user called it. */
export function folderTree(root: string, name: string, context: Context): FileTree {
  return {
    ...(isRepositoryRoot(root) && cloneTags(root, context)),
    maxListings: MAX_LISTINGS,
    async list(folder) {
      try {
        const entries = await readdir(join(root, folder), { withFileTypes: true });
        return entries.map((entry) => ({ name: entry.name, isFolder: entry.isDirectory() }));
      } catch (error) {
        if (/ENOENT|ENOTDIR/.test(systemCode(error) ?? "") || (folder && systemCode(error) === "EACCES")) return [];
        throw unreadable(join(name, folder), error);
      }
    },
    async read(path) {
      const [real, realRoot] = await Promise.all([
        realpath(join(root, path)).catch(() => join(root, path)),
        realpath(root),
      ]);
      if (real.startsWith(realRoot + sep)) return readBytes(real, join(name, path));
      throw new ChangelensError("unreadable", `${join(name, path)} is a link to a file outside its folder.`, {
        hint: "If you trust it, name that file itself.",
      });
    },
    url: (path) => pathToFileURL(join(root, path)).href,
  };
}
