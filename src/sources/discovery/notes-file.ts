import type { PublishedRelease } from "../../core/model/listing.ts";
import { lineUrl } from "../../core/model/repository.ts";
import { readChangelog, readLayout } from "../../core/notes/changelog.ts";
import { isInLine, isPrerelease, parseVersion, type Version } from "../../core/versions/version.ts";
import { mergeByVersion } from "../merge.ts";
import { folderOf, hasTextEnding, inside, mayHoldNotes } from "./names.ts";

/** A short file that only has a title, or says where the notes are. */
export const isStub = (text: string): boolean =>
  text.length < 2000 && /release|change ?log|changes|history|news|notes|moved|\.md\b/i.test(text);

/** The files that a stub links to or includes. A symbolic link reads as the path of its target. */
export function pathsIn(stub: string, path: string): string[] {
  const written = stub.match(/(?:https?:\/\/)?[\w.@/-]+/g) ?? [];
  // Beside the stub, a file without a telling name is rather a README or a licence.
  const others = written.filter((link) => hasTextEnding(link) && /\w\//.test(link));
  return [...written.filter(mayHoldNotes), ...others].flatMap((link) => {
    const inRepository = /^https?:.*\/(?:blob|tree|src)\/[^/]+\/(.+)/.exec(link)?.[1];
    if (inRepository || link.startsWith("http")) return inRepository ?? [];
    return [new URL(inside(folderOf(path), link), "file:///").pathname.slice(1), link];
  });
}

/** A file for one release need not repeat the version in its name, and its headings may hold other numbers. */
function asOneRelease(
  text: string,
  path: string,
  named: Version,
  found: PublishedRelease | undefined,
): PublishedRelease {
  const { lines, format, links, marks } = readLayout(text, { fileName: path });
  const titled = found?.notes[0]?.firstLine;
  const frontMatter = lines[0] === "---" ? lines.indexOf("---", 1) + 1 : 0;
  const start = titled ? (marks.find((mark) => mark.start === titled - 1)?.end ?? 0) : frontMatter;
  const version =
    named.numbers.length < 3 && !isPrerelease(named) ? [...named.numbers, 0, 0].slice(0, 3).join(".") : named.text;
  const release = found?.release ?? { version, tag: null, date: null, prerelease: isPrerelease(named), url: null };
  return { release, notes: [{ lines: lines.slice(start), firstLine: start + 1, format, links }] };
}

/** The releases in a file. `named` is the version or the series in its name. */
export function releasesInFile(text: string, path: string, url: string | null, named?: Version): PublishedRelease[] {
  let releases = readChangelog(text, { fileName: path });
  const own = releases.filter(({ release }) => named && isInLine(parseVersion(release.version) ?? named, named));
  const isOneRelease = own.length < 2 && releases.length < 5 && (own.length === 0 || own.length < releases.length);
  if (named && text.trim() && (named.numbers.length > 1 ? isOneRelease : releases.length === 0))
    releases = [asOneRelease(text, path, named, own[0])];
  // The summary of "3.0" and the notes of "3.0.0" are one release.
  releases = mergeByVersion([], releases, (first, second) => ({
    ...(second.release.version.length > first.release.version.length ? second : first),
    notes: [...first.notes, ...second.notes],
  }));
  if (!url?.startsWith("http")) return releases;
  return releases.map(({ release, notes, ...rest }) => ({
    ...rest,
    release: { ...release, changelogUrl: url, url: release.url ?? (notes[0] ? lineUrl(url, notes[0].firstLine) : url) },
    notes: notes.map((part) => ({ ...part, url })),
  }));
}

/** Whether the notes are a generated list of pull requests, to which written ones are preferred. */
export function isPullRequestList({ notes }: PublishedRelease): boolean {
  const lines = notes.flatMap(({ lines }) => lines).filter((line) => line.trim());
  const headings = lines.filter((line) => line.startsWith("#"));
  const isGenerated = (heading: string): boolean =>
    /pull requests|contributors|what's changed|commits|merged/i.test(heading);
  return headings.length > 0 && headings.every(isGenerated);
}
