import * as v from "valibot";
import type { Repository } from "../../../core/model/report.ts";
import { parseRepository, type RepositoryLocation } from "../../../core/model/repository.ts";
import type { FolderEntry } from "../../discovery/tree.ts";
import { dayOf } from "../../service.ts";
import type { ForgeRelease } from "../read-repository.ts";

// Strict about the one field that we cannot do without, and forgiving about the rest.
const text = v.fallback(v.nullish(v.string(), null), null);
const flag = v.fallback(v.boolean(), false);
const release = v.object({
  tag_name: v.string(),
  name: text,
  body: text,
  draft: flag,
  prerelease: flag,
  published_at: text,
  created_at: text,
  html_url: text,
});

/** A reply of "list releases", less the drafts. */
export function parseReleases(value: unknown): ForgeRelease[] {
  return v
    .parse(v.array(release), value)
    .filter(({ draft }) => !draft)
    .map((item) => ({
      tag: item.tag_name,
      title: item.name,
      body: item.body ?? "",
      prerelease: item.prerelease,
      date: dayOf(item.published_at ?? item.created_at),
      url: item.html_url?.startsWith("http") ? item.html_url : null,
    }));
}

export const isPublic = (repository: unknown): boolean => v.is(v.object({ private: v.literal(false) }), repository);

/** Empty if the path is that of a file, a link or a submodule. */
export function parseFolder(value: unknown): FolderEntry[] {
  if (v.is(v.object({ type: v.picklist(["file", "symlink", "submodule"]) }), value)) return [];
  const entries = v.parse(v.array(v.object({ name: v.string(), type: v.string() })), value);
  return entries.map(({ name, type }) => ({ name, isFolder: type === "dir" }));
}

export const parseNames = (value: unknown): string[] =>
  v.parse(v.array(v.object({ name: v.string() })), value).map(({ name }) => name);

const tree = v.object({ tree: v.array(v.object({ path: v.string(), type: v.string() })), truncated: flag });

/** The paths of the files; null if the tree is too large for GitHub to list whole. */
export function parseTree(value: unknown): string[] | null {
  const { tree: entries, truncated } = v.parse(tree, value);
  return truncated ? null : entries.flatMap(({ path, type }) => (type === "blob" ? path : []));
}

export function parseTagRefs(value: unknown): string[] {
  return v.parse(v.array(v.object({ ref: v.string() })), value).map(({ ref }) => ref.replace(/^refs\/tags\//, ""));
}

/** The repository that releases say they belong to, which is its name today. */
export function repositoryOf(
  releases: readonly ForgeRelease[],
): (Repository & Pick<RepositoryLocation, "path">) | null {
  const address = releases.find(({ url }) => url?.includes("/releases/"))?.url;
  return address ? parseRepository(address) : null;
}
