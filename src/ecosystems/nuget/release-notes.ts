import { readChangelog } from "../../core/notes/changelog.ts";
import { versionIdentity } from "../../core/versions/version.ts";

/** Set if the `releaseNotes` of a nuspec are only an address, perhaps after a few words. */
export const linkIn = (notes: string | undefined): string | undefined =>
  /^(?:(?:see|please|for|full|release|change)[^\n]{0,60}? )?(https?:\S+?)\.?(?: for [^\n]{0,40})?$/i.exec(
    notes ?? "",
  )?.[1];

/** One version's notes as Markdown. They are indented like the XML around them, and often hold all earlier versions too. */
export function notesOf(version: string, written: string | undefined): string {
  if (!written || linkIn(written)) return "";
  const [first = "", ...rest] = written.split("\n");
  const indents = rest.filter((line) => line.trim()).map((line) => line.length - line.trimStart().length);
  const indent = indents.reduce((least, next) => Math.min(least, next), Infinity);
  const lines = [first, ...rest.map((line) => line.slice(indent))];
  const releases = readChangelog(lines.join("\n"), {});
  if (releases.length > 0) {
    const own = releases.find(({ release }) => versionIdentity(release.version) === versionIdentity(version));
    return own?.notes.flatMap((part) => part.lines).join("\n") ?? "";
  }
  // Plain lines would run together into one paragraph.
  const isPlainList = lines.every((line) => /^(?:[A-Z]|\s*$)/.test(line));
  return lines.map((line) => (isPlainList && line.trim() ? `- ${line}` : line)).join("\n");
}
