import type { GuidePart } from "../../core/model/listing.ts";
import { readGuide } from "../../core/notes/guide-parts.ts";
import { parseVersion, type Version } from "../../core/versions/version.ts";
import type { Coverage } from "./coverage.ts";
import type { FileReader, Snapshot } from "./file-reader.ts";
import { fileNameOf, hasGuideWord, nameRank } from "./names.ts";
import type { NotesFile } from "./rank.ts";

/** Of guides without a version in their name, which must be read to tell what they cover. */
const MAX_UNNAMED = 3;

export interface FoundGuides {
  parts: GuidePart[];
  /** The versions that the guides lead to, in the range or not. */
  targets: Version[];
}

/** A name such as `upgrading/v6` may give the version that a guide starts from. */
function mayLeadInto({ path, versions }: NotesFile, coverage: Coverage): boolean {
  const mayNameStart = !hasGuideWord(fileNameOf(path)) && !/to/i.test(fileNameOf(path));
  const next = versions.flatMap(({ numbers: [major = 0] }) => (mayNameStart && parseVersion(String(major + 1))) || []);
  return [...versions, ...next].some((version) => coverage.reaches(version));
}

/** Reads the guides that may concern the range, and keeps their parts that do. */
export async function readGuides(
  snapshot: Snapshot,
  files: readonly NotesFile[],
  names: readonly string[],
  coverage: Coverage,
  reader: FileReader,
): Promise<FoundGuides> {
  const depth = ({ path }: NotesFile): number => path.split("/").length;
  const named = files.filter((file) => mayLeadInto(file, coverage));
  const unnamed = files.filter(({ versions }) => versions.length === 0).sort((a, b) => depth(a) - depth(b));
  const found: FoundGuides = {
    parts: [],
    targets: files.flatMap((file) => (named.includes(file) ? [] : file.versions.slice(0, 1))),
  };
  const byPath = new Map<string, string>();
  for (const { path, versions } of [...named, ...unnamed.slice(0, MAX_UNNAMED)]) {
    const inName = versions.find((version) => coverage.reaches(version)) ?? versions[0];
    const { title, parts } = readGuide(await reader.read(snapshot, path), { fileName: path, names, named: inName });
    if (nameRank(path) >= 0 && !hasGuideWord(title)) continue;
    for (const { target, notes } of parts) {
      found.targets.push(target);
      // Sites keep copies of a guide, in the repository's root and for each version of the docs.
      const key = `${target.numbers.join(".").replace(/(?:\.0)+$/, "")} ${versions.length > 0 ? fileNameOf(path) : ""}`;
      const isCopy =
        (byPath.get(key) ?? path) !== path ||
        (versions.length === 0 && [...byPath].some(([other, at]) => other.startsWith(key) && at !== path));
      if (isCopy || !coverage.reaches(target)) continue;
      byPath.set(key, path);
      found.parts.push({
        target,
        title: fileNameOf(path),
        notes: { ...notes, url: snapshot.tree.url(path) ?? undefined },
      });
    }
  }
  return found;
}
