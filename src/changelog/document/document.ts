import { classifyHeading } from "../../core/classify/headings.ts";
import { ChangelensError } from "../../core/model/errors.ts";
import type { Notes } from "../../core/model/listing.ts";
import { stripMarkdown } from "../../core/model/markup.ts";
import { type Layout, readChangelog, readLayout } from "../../core/notes/changelog.ts";
import { isBlank } from "../../core/notes/lines.ts";
import type { Mark } from "../../core/notes/outline.ts";
import type { Section } from "../../core/notes/sections.ts";
import { isUnreleasedTitle } from "../../core/notes/title.ts";
import { compareVersions, isLine, type Version, versionOrder } from "../../core/versions/version.ts";
import { withoutLevel } from "./heading-level.ts";
import { isUnderline } from "./rst.ts";

/** The section that gathers the changes for the next release. */
export interface Unreleased {
  mark: Mark;
  /** Index of the line after its last. */
  end: number;
  /** The version in a heading such as "2.0.0 (unreleased)". */
  planned?: Version;
  /** Index of a line that says "Unreleased" under such a heading, in place of a date. */
  byline?: number | undefined;
}

/** What the reader finds in a changelog, by line, so that it can be edited in place. */
export interface Document extends Layout {
  name: string;
  /** The lines as they are in the file. `lines` has the same as the reader sees them. */
  written: readonly string[];
  /** Those that are out, newest first as the file has them. */
  releases: readonly Section[];
  isOldestFirst: boolean;
  /** A sound file has one at most. */
  unreleased: readonly Unreleased[];
}

const isPlanned = ({ title }: Section): boolean =>
  title.unreleased || (!title.date && /[-.](?:dev|snapshot)$/i.test(title.version.text));

/** The sections that the reader takes for unreleased by a line under their title, each with that line's index. */
function findBylines(text: string, { sections, lines, format }: Layout): Map<Mark, number> {
  const undated = sections.filter(({ title }) => !title.date && !title.unreleased);
  const releases = undated.length > 0 ? readChangelog(text, { format }) : [];
  const pending = new Map(
    releases.flatMap(({ release, notes }) => (release.unreleased ? [[release.version, notes]] : [])),
  );
  const bylines = new Map<Mark, number>();
  for (const { mark, title, end } of undated.filter(({ title }) => pending.has(title.version.text))) {
    // The reader leaves that line out of the notes.
    const notes = pending.get(title.version.text)?.find(({ firstLine }) => firstLine === mark.start + 1);
    const isLeftOut = (line: string, index: number): boolean =>
      !isBlank(line) && isBlank(notes?.lines[mark.end - mark.start + index] ?? "");
    const index = lines.slice(mark.end, end).findIndex(isLeftOut);
    if (index >= 0) bylines.set(mark, mark.end + index);
  }
  return bylines;
}

function runsOldestFirst(sections: readonly Section[]): boolean {
  const versions = sections.map(({ title }) => title.version);
  const steps = versions.slice(1).map((version, index) => compareVersions(version, versions[index] ?? version));
  return steps.filter((step) => step > 0).length > steps.length / 2;
}

/** Where Unreleased stands says more about a file's direction than a few versions do. */
function growsDownwards(released: readonly Section[], unreleased: Unreleased | undefined): boolean {
  const [first] = released;
  if (!first || (unreleased && unreleased.mark.start < first.mark.start)) return false;
  return released.length === 1 ? unreleased !== undefined : runsOldestFirst(released);
}

/** An Unreleased section runs to the next release, or to a heading of its own rank that names no kind of change. */
function endOf(title: Mark, marks: readonly Mark[], starts: ReadonlySet<Mark>): number | undefined {
  const isPeer = (mark: Mark): boolean => mark.level <= title.level && !classifyHeading(stripMarkdown(mark.text));
  return marks.find((mark) => mark.start > title.start && (starts.has(mark) || isPeer(mark)))?.start;
}

function findUnreleased(marks: readonly Mark[], sections: readonly Section[], length: number): Unreleased[] {
  const starts = new Set(sections.map(({ mark }) => mark));
  const released = sections.filter((section) => !isPlanned(section));
  const [first] = released;
  const titles = marks.filter((mark) => {
    if (mark.style !== "heading" || starts.has(mark) || !isUnreleasedTitle(withoutLevel(mark.text))) return false;
    // Inside a release, "Main" or "Next" is a topic.
    return !first || mark.start < first.mark.start || (mark.level <= first.mark.level && /unreleased/i.test(mark.text));
  });
  const found: Unreleased[] = [];
  // Two are enough to refuse the file.
  for (const mark of titles) {
    if (found.length > 1 || mark.start < (found[0]?.end ?? 0)) continue;
    found.push({ mark, end: endOf(mark, marks, starts) ?? length });
  }
  if (found.length > 0) return found;

  const newestFirst = runsOldestFirst(sections) ? sections.toReversed() : sections;
  const out = newestFirst.findIndex((section) => !isPlanned(section));
  const next = newestFirst[(out < 0 ? newestFirst.length : out) - 1];
  return next ? [{ mark: next.mark, end: next.end, planned: next.title.version }] : [];
}

/** `text` has `\n` line ends. */
export function readDocument(text: string, name: string): Document {
  const layout = readLayout(text, { fileName: name });
  const written = text.split("\n");
  for (const mark of layout.marks) if (isUnderline({ format: layout.format, written }, mark.end)) mark.end++;
  const bylines = findBylines(text, layout);
  const sections = layout.sections.map((section) =>
    bylines.has(section.mark) ? { ...section, title: { ...section.title, unreleased: true } } : section,
  );
  const unreleased = findUnreleased(layout.marks, sections, layout.lines.length).map((section) => ({
    ...section,
    byline: bylines.get(section.mark),
  }));
  const released = sections.filter((section) => !isPlanned(section));
  const isOldestFirst = growsDownwards(released, unreleased[0]);
  const releases = isOldestFirst ? released.toReversed() : released;
  return { ...layout, sections, name, written, releases, isOldestFirst, unreleased };
}

/** The releases by version, highest first. A section for a whole line, such as 3.x, is left out. */
export function byVersion({ releases }: Document): Section[] {
  const order = versionOrder(releases.map(({ title }) => title.version));
  return releases.filter(({ title }) => !isLine(title.version)).sort((a, b) => order(b.title.version, a.title.version));
}

/** The lines under a title, for the reader to split into entries. */
export function notesOf({ lines, format, links }: Document, section: Unreleased | Section): Notes {
  const { mark, end } = section;
  const byline = "byline" in section ? section.byline : undefined;
  const body = lines.slice(mark.end, end).map((line, index) => (mark.end + index === byline ? "" : line));
  return { lines: body, firstLine: mark.end + 1, format, links };
}

export function unsafeEdit({ name }: Document, reason: string, hint: string): ChangelensError {
  return new ChangelensError("unsafe-edit", `${name} cannot be edited safely: ${reason}.`, { hint });
}
