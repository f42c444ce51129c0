import { type Dirent, existsSync, readdirSync } from "node:fs";
import { basename, join, resolve } from "node:path";
import { rethrowIfUnexpected } from "../../core/model/errors.ts";
import type { Config } from "../../io/config/index.ts";
import { readText } from "../../io/read-text.ts";
import { changelogsIn } from "../../sources/discovery/names.ts";
import { rankPaths } from "../../sources/discovery/rank.ts";
import { DOCS_FOLDER, FOREIGN_FOLDER } from "../../sources/discovery/tree.ts";
import { readDocument } from "./document.ts";

export const NEW_NAME = "CHANGELOG.md";
const DOCS = /^docs?$/i;
const MAX_DEPTH = 4;

function entriesOf(folder: string): Dirent[] {
  try {
    return readdirSync(folder, { withFileTypes: true });
  } catch {
    // A folder on the way up may be closed to us.
    return [];
  }
}

/** The paths of the files that are named like a changelog, best first. */
function candidatesIn(folder: string): string[] {
  const files = entriesOf(folder).flatMap((entry) => (entry.isDirectory() ? [] : entry.name));
  return changelogsIn(files).map((name) => join(folder, name));
}

function filesUnder(root: string, folder: string, depth = 1): string[] {
  return entriesOf(join(root, folder)).flatMap((entry) => {
    const path = `${folder}/${entry.name}`;
    if (!entry.isDirectory()) return path;
    return depth < MAX_DEPTH && !FOREIGN_FOLDER.test(entry.name) ? filesUnder(root, path, depth + 1) : [];
  });
}

/** The changelogs in a project's documentation, in the order in which `compare` tries them. */
function candidatesInDocs(folder: string): string[] {
  const docs = entriesOf(folder).filter((entry) => entry.isDirectory() && DOCS_FOLDER.test(entry.name));
  const paths = docs.flatMap(({ name }) => filesUnder(folder, name));
  const { series } = rankPaths(paths, { names: [], folders: [] });
  return series.flatMap(({ kind, files }) => (kind === "changelog" ? files.map(({ path }) => join(folder, path)) : []));
}

export const isDocsFolder = (folder: string): boolean => DOCS.test(basename(folder));

/** With `byAnyName`, a file such as history.md counts too, although it may be about something else. */
export function holdsChangelog(folder: string, { changelog }: Config, byAnyName: boolean): boolean {
  if (changelog) return existsSync(resolve(folder, changelog));
  return candidatesIn(folder).some((path) => byAnyName || /^change[-_ ]?log/i.test(basename(path)));
}

/** Tells a changelog from a page on how to release, and from one that only points to the real one. */
async function hasSections(path: string): Promise<boolean> {
  const text = await readText(path).catch((error: unknown) => void rethrowIfUnexpected(error));
  const { sections, unreleased } = readDocument(text ?? "", basename(path));
  return (
    sections.some(({ title }) => title.version.numbers.length > 1) ||
    unreleased.some(({ mark }) => /unreleased/i.test(mark.text))
  );
}

/** The path of the changelog of a project or package, which may not exist yet. */
export async function changelogOf(folder: string, { changelog }: Config): Promise<string> {
  if (changelog) return resolve(folder, changelog);
  const [own] = candidatesIn(folder);
  if (own && (await hasSections(own))) return own;
  for (const path of candidatesInDocs(folder)) if (await hasSections(path)) return path;
  return own ?? join(folder, NEW_NAME);
}
