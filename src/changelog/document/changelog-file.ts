import { type Dirent, existsSync, readdirSync } from "node:fs";
import { basename, join, resolve } from "node:path";
import { rethrowIfUnexpected } from "../../core/model/errors.ts";
import type { Config } from "../../io/config/index.ts";
import { readText } from "../../io/read-text.ts";
import { changelogsIn } from "../../sources/discovery/names.ts";
import { readDocument } from "./document.ts";

export const NEW_NAME = "CHANGELOG.md";
const DOCS = /^docs?$/i;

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
  const inDocs = entriesOf(folder)
    .filter((entry) => entry.isDirectory() && DOCS.test(entry.name))
    .flatMap(({ name }) => candidatesIn(join(folder, name)));
  if (own && (inDocs.length === 0 || (await hasSections(own)))) return own;
  for (const path of inDocs) if (await hasSections(path)) return path;
  return own ?? join(folder, NEW_NAME);
}
