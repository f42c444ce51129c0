import { fencedLines, isBlank, toLines } from "../../core/notes/lines.ts";
import type { Mark } from "../../core/notes/outline.ts";
import { type Document, readDocument, unsafeEdit } from "./document.ts";

const FORMAT_NAMES = { asciidoc: "AsciiDoc", rdoc: "RDoc" };

/** The index of the first line of a merge conflict, or -1. */
export function findConflict({ lines }: Document): number {
  const fenced = fencedLines(lines);
  return lines.findIndex((line, index) => /^(?:<{7}|>{7}) /.test(line) && !fenced[index]);
}

/** What is wrong with the place of the Unreleased section, and the index of its line. */
export function findStrayUnreleased(document: Document): { index: number; problem: string } | undefined {
  const [[first, second], [newest]] = [document.unreleased, document.releases];
  if (second) return { index: second.mark.start, problem: "a second Unreleased section" };
  if (!first || !newest) return undefined;
  const standsBelow = first.mark.start > newest.mark.start;
  if (standsBelow === document.isOldestFirst) return undefined;
  return { index: first.mark.start, problem: "an Unreleased section among the releases" };
}

export function checkNoConflict(document: Document): void {
  const index = findConflict(document);
  if (index >= 0)
    throw unsafeEdit(document, `line ${index + 1} is part of a merge conflict`, "Resolve the conflict first.");
}

/** Whether a title has `#` before it or a line under it. The reader also makes headings of lines that are none. */
export const isPlainHeading = ({ written }: Document, { style, start, end }: Mark): boolean =>
  style === "heading" && (end - start > 1 || /^ *#/.test(written[start] ?? ""));

function checkFormat(document: Document): void {
  const { format, releases } = document;
  if (format === "asciidoc" || format === "rdoc")
    throw unsafeEdit(
      document,
      `it is ${FORMAT_NAMES[format]}`,
      "Only Markdown and reStructuredText are edited. Change this one by hand.",
    );
  const mark = releases[0]?.mark;
  if (mark && !isPlainHeading(document, mark)) {
    const [kind, form] =
      format === "rst" ? ["underlined", "underlined titles"] : ["Markdown", 'headings such as "## 1.2.0"'];
    const reason = `the release on line ${mark.start + 1} has no ${kind} heading`;
    throw unsafeEdit(document, reason, `Give the releases ${form}, or change it by hand.`);
  }
}

function checkOnePackage(document: Document): void {
  const names = new Set(document.releases.filter(({ title }) => title.tagged).map(({ title }) => title.name));
  const [newest] = document.releases;
  if (names.size < 2 || !newest?.title.tagged) return;
  throw unsafeEdit(
    document,
    "it covers several packages",
    "Give each package its own file. Then choose one with --package.",
  );
}

/** Reads a changelog that is about to be changed, and refuses one in which a change could go astray. */
export function readEditable(text: string, name: string): Document {
  const read = readDocument(text, name);
  checkNoConflict(read);
  checkFormat(read);
  checkOnePackage(read);
  const stray = findStrayUnreleased(read);
  if (stray) {
    const hint = "Gather what is not released in one section, next to the newest release.";
    throw unsafeEdit(read, `line ${stray.index + 1} starts ${stray.problem}`, hint);
  }
  return read.format === "rst" ? read : { ...read, format: "markdown", lines: toLines(text) };
}

/** Each release's title and notes, less what an edit may put around them. */
function fingerprints({ releases, lines, unreleased }: Document): string[] {
  return releases.map(({ mark, end }) => {
    const next = unreleased.find((section) => section.mark.start > mark.start)?.mark.start ?? end;
    const body = lines.slice(mark.start, Math.min(end, next));
    return body.filter((line) => !isBlank(line) && !/^ *(?:\[[^\]]+\]:|<a |<!--|[-*_]{3})/.test(line)).join("\n");
  });
}

/** Whether the reader finds every old release as it was, and `added` new ones. */
export function keepsReleases(before: Document, after: Document, added = 0): boolean {
  const [old, now] = [fingerprints(before), fingerprints(after).slice(added)];
  return after.releases.length === old.length + added && old.every((release, index) => release === now[index]);
}
