import { readdir, realpath } from "node:fs/promises";
import { basename, join, sep } from "node:path";
import { pathToFileURL } from "node:url";
import { ChangelensError } from "../../core/model/errors.ts";
import type { Listing } from "../../core/model/listing.ts";
import type { Context } from "../../io/context.ts";
import { readBytes, systemCode, unreadable } from "../../io/files.ts";
import { ChangelogFinder, type FileTree } from "../discovery/changelog-files.ts";
import { readManifest, safeFolder } from "../manifest.ts";
import { unscoped } from "../packages.ts";
import type { Query } from "../source.ts";
import { localListing } from "./project.ts";

function folderTree(root: string, name: string): FileTree {
  return {
    async list(folder) {
      try {
        const entries = await readdir(join(root, folder), { withFileTypes: true });
        return entries.map((entry) => ({ name: entry.name, isFolder: entry.isDirectory() }));
      } catch (error) {
        if (/ENOENT|ENOTDIR/.test(systemCode(error) ?? "")) return [];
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

export async function readFolder(root: string, name: string, query: Query, context: Context): Promise<Listing> {
  const own = query.package && safeFolder(`packages/${unscoped(query.package)}`);
  const { path, releases, guides } = await new ChangelogFinder(folderTree(root, name), query.range, context).find(
    own ? [own, ""] : [""],
  );
  if (path === null) {
    const { readLocalHistory } = await import("./history.ts");
    const history = await readLocalHistory(root, name, query, context);
    if (history) return history;
    throw new ChangelensError("no-releases", `${name} holds no changelog with releases.`, {
      hint: "CHANGELOG, CHANGES, HISTORY, NEWS, RELEASE_NOTES, RELEASES and WHATSNEW were looked for, also in docs. Name the file itself if it is another.",
    });
  }
  const home = own && path.startsWith(own) ? own : "";
  const manifest = await readManifest(join(root, home));
  return {
    ...localListing({ name: basename(root), path: path.slice(home ? home.length + 1 : 0), releases, manifest }, query),
    guides,
  };
}
