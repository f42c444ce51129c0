import { basename, join } from "node:path";
import { ChangelensError } from "../../core/model/errors.ts";
import type { Listing } from "../../core/model/listing.ts";
import type { Context } from "../../io/context.ts";
import { discover } from "../discovery/index.ts";
import { readManifest, safeFolder } from "../manifest.ts";
import { unscoped } from "../packages.ts";
import type { Query } from "../source.ts";
import { localListing } from "./project.ts";
import { folderTree } from "./tree.ts";

export async function readFolder(root: string, name: string, query: Query, context: Context): Promise<Listing> {
  const own = query.package && safeFolder(`packages/${unscoped(query.package)}`);
  const top = await readManifest(root);
  const names = [query.package ?? top.name, basename(root), top.repository?.path].filter(
    (known) => known !== undefined,
  );
  const request = { ...query, names, folders: own ? [own] : [] };
  const { source, releases, ...found } = await discover(folderTree(root, name, context), request, context);
  if (!source) {
    const { readLocalHistory } = await import("./history.ts");
    const history = await readLocalHistory(root, name, query, context);
    if (history) return { ...history, ...found };
    throw new ChangelensError("no-releases", `${name} holds no changelog with releases.`, {
      hint: "CHANGELOG, CHANGES, HISTORY, NEWS, RELEASE_NOTES, RELEASES and WHATSNEW were looked for, also in the docs. Name another file with --notes.",
    });
  }
  const { path, home } = source;
  const manifest = home ? await readManifest(join(root, home)) : top;
  const paths = path.slice(home ? home.length + 1 : 0);
  return { ...localListing({ name: basename(root), path: paths, releases, manifest }, query), ...found };
}
