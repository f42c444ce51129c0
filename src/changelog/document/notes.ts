import { ChangelensError } from "../../core/model/errors.ts";
import { formatList } from "../../core/model/phrases.ts";
import { readChangelog } from "../../core/notes/changelog.ts";
import { splitNotes } from "../../core/notes/entries.ts";
import { formats } from "../../core/notes/formats/index.ts";
import { outsideFences } from "../../core/notes/lines.ts";
import { resolveReferences } from "../../core/notes/links.ts";
import { linkLabel } from "../../core/notes/outline.ts";
import type { Section } from "../../core/notes/sections.ts";
import { parseTag } from "../../core/versions/tag.ts";
import { compareNumbers, versionIdentity } from "../../core/versions/version.ts";
import { byVersion, type Document, notesOf, type Unreleased } from "./document.ts";
import { contentEnd, contentStart, DEFINITION } from "./splice.ts";

/** The release that a version or a tag names, or else the highest. */
export function findRelease(document: Document, wanted = "latest"): Section {
  const releases = byVersion(document);
  const identity = versionIdentity(parseTag(wanted)?.version.text ?? wanted);
  const found =
    wanted === "latest"
      ? releases[0]
      : document.sections.find(({ title }) => versionIdentity(title.version.text) === identity);
  if (found) return found;
  if (releases.length === 0)
    throw new ChangelensError("no-releases", `${document.name} has no releases yet.`, {
      hint: "Make one with `changelens release`.",
    });
  throw new ChangelensError("unknown-version", `${document.name} has no release ${wanted}.`, {
    hint: `It has ${formatList(releases.map(({ title }) => title.version.text))}.`,
  });
}

/** The lines of a section as the reader takes them: without its title, and without a date that stands under it. */
function bodyOf(document: Document, { mark, end }: Section | Unreleased): readonly string[] {
  const { written, lines, format } = document;
  const notes = readChangelog(written.join("\n"), { format })
    .flatMap((release) => release.notes)
    .find(({ firstLine }) => firstLine === mark.start + 1);
  const last = contentEnd(document, mark.end, end);
  if (!notes) return lines.slice(contentStart(document, mark.end, last), last);
  // The reader evens out tabs and spaces, which Markdown that is passed on should keep.
  const own = (line: string, index: number): string =>
    format === "markdown" && line === lines[mark.start + index] ? (written[mark.start + index] ?? "") : line;
  return notes.lines.slice(0, last - mark.start).map(own);
}

/** A section as Markdown that stands alone: links that are defined at the foot are written out. */
export function notesText(document: Document, section: Section | Unreleased): string {
  const { format, links } = document;
  const isKept = (line: string): boolean => !links.has(linkLabel(DEFINITION.exec(line)?.[1] ?? ""));
  const standAlone = (part: string): string =>
    resolveReferences(formats[format].inline(part.split("\n").filter(isKept).join("\n")), links);
  return outsideFences(bodyOf(document, section).join("\n"), standAlone)
    .replace(/^\s*\n/, "")
    .trimEnd();
}

/** A final release's notes, and then those of its prereleases that it does not repeat, since users skip those. */
export function releaseNotes(document: Document, release: Section): string {
  const { version, name } = release.title;
  const entriesOf = (section: Section): string[] =>
    splitNotes(notesOf(document, section), section.title.version.text).map(({ text }) => text);
  const told = new Set(entriesOf(release));
  const leadsToIt = ({ title }: Section): boolean =>
    version.stage === "final" &&
    title.version.stage === "pre" &&
    title.name === name &&
    compareNumbers(title.version, version) === 0;
  const earlier = byVersion(document)
    .filter((section) => leadsToIt(section) && entriesOf(section).some((text) => !told.has(text)))
    .map((section) => {
      const level = section.mark.style === "heading" ? Math.min(6, section.mark.level) : 2;
      return `${"#".repeat(level)} ${section.title.version.text}\n\n${notesText(document, section)}`;
    });
  return [notesText(document, release), ...earlier].filter(Boolean).join("\n\n");
}
