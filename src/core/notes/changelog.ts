import { groupBy } from "../model/collections.ts";
import { ChangelensError } from "../model/errors.ts";
import type { Notes, NotesFormat, PublishedRelease } from "../model/listing.ts";
import { ALPHANUMERIC, stripMarkdown } from "../model/markup.ts";
import type { Release } from "../model/report.ts";
import { isPrerelease } from "../versions/version.ts";
import { findDate, settleDates, type WrittenDate } from "./dates.ts";
import { detectFormat, formats } from "./formats/index.ts";
import { BULLET, isBlank, nextFilled, toLines } from "./lines.ts";
import { linkLabel, type Mark, readOutline } from "./outline.ts";
import { findSections, type Section } from "./sections.ts";
import { saysUnreleased } from "./title.ts";
import { flagsBreak, tellsChange, titleNotes, wordsAfter } from "./title-words.ts";

const DATE_WORDS =
  /\b(?:release[ds]?|date|published|on|at|first|was|this|version|date de sortie|fecha|datum|veröffentlicht|am)\b|发布(?:日期|时间|于)?|日期/gi;
const HAS_WORDS = new RegExp(`[${ALPHANUMERIC}]`);
const RELEASED = /^\W*(?:\S+ ){0,3}(?:released?|published)\b/i;

interface Byline {
  date: WrittenDate | null;
  unreleased: boolean;
  /** The index of the line, if it holds nothing else and so is no entry. */
  consumed?: number;
}

/** Reads a date that stands under the title, as in "_2024-03-09_" or "Released on 9 March 2024". */
function readByline({ mark, end }: Section, lines: readonly string[]): Byline | null {
  for (let index = nextFilled(lines, mark.end), tries = 0; index < end && tries < 3; tries++) {
    const line = lines[index] ?? "";
    if (/^ *(?:```|~~~)/.test(line)) return null;
    if (/^ *<!--/.test(line) && !line.includes("-->")) {
      // What is commented out, often a template for the next release, says nothing of this one.
      while (index < end && !lines[index]?.includes("-->")) index++;
      index = nextFilled(lines, index + 1);
      continue;
    }
    const text = stripMarkdown(line.slice(0, 1000)).slice(0, 300);
    const date = /\d\d/.test(text) ? findDate(text) : null;
    if (date) {
      const rest = (text.slice(0, date.index) + text.slice(date.index + date.length)).replace(DATE_WORDS, "");
      if (line.length <= 300 && !HAS_WORDS.test(rest))
        return { date, unreleased: false, ...(!BULLET.test(line) && { consumed: index }) };
      if (tries === 0 && /^\W*(?:full )?(?:changelog|diff|commits|compare)\W*$/i.test(rest))
        return { date, unreleased: false };
      if (date.index < 3 ? tries === 0 && !BULLET.test(line) : RELEASED.test(text) && date.index < 50)
        return { date, unreleased: false };
    }
    if (
      text.length < 30 &&
      /^\W*(?:release date\W+)?(?:unreleased|in development|not\b|tb[ad])/i.test(text) &&
      saysUnreleased(text)
    ) {
      return { date: null, unreleased: true, consumed: index };
    }
    if (/^\s*(?:[-*+] |#)/.test(line)) return null;
    index = nextFilled(lines, index + 1);
  }
  return null;
}

function titleUrl(text: string, links: Notes["links"]): string | null {
  const [, label = "", inline, reference] = /\[([^[\]]*\d[^[\]]*)\](?:\(([^()\s]+)|\[([^[\]]*)\])?/.exec(text) ?? [];
  const url = inline ?? links.get(linkLabel(reference || label));
  return url && /^https?:\/\//.test(url) ? url : null;
}

/** Names are packages when the file has several; one name throughout is only the project's own. */
function coversPackages(sections: readonly Section[]): boolean {
  const named = sections.filter(({ title }) => title.name && !title.name.includes(" "));
  const names = [...groupBy(named, ({ title }) => title.name?.toLowerCase()).values()];
  if (names.length < 2) return false;
  if (named.some(({ title }) => title.tagged)) return true;
  // A renamed project changes its name once; packages take turns.
  const changes = named.filter(
    ({ title }, index) => index > 0 && title.name?.toLowerCase() !== named[index - 1]?.title.name?.toLowerCase(),
  );
  return changes.length >= names.length && names.filter((group) => group.length > 1).length > 1;
}

/** The notes of a section. In "- 1.0.1: Fix a crash" they start in the title, and the lines below may run on from it. */
function notesOf({ mark, title, end }: Section, byline: Byline | null | undefined, layout: Layout): Notes[] {
  const { lines, format, links } = layout;
  const words = title.remark || flagsBreak(mark.text) ? wordsAfter(mark.text, title.version.text) : "";
  const startsInTitle = mark.style === "item" || (mark.style !== "heading" && title.remark.split(" ").length > 3);
  const body = lines.slice(mark.start, end).fill("", 0, mark.end - mark.start);
  if (startsInTitle) body[0] = words;
  if (byline?.consumed !== undefined) body[byline.consumed - mark.start] = "";
  const notes: Notes[] = body.every(isBlank) ? [] : [{ lines: body, firstLine: mark.start + 1, format, links }];
  const isEntry = !startsInTitle && words !== "" && tellsChange(words, notes.length === 0);
  return isEntry ? [titleNotes(words, mark.start + 1, links), ...notes] : notes;
}

export interface ReadOptions {
  /** Its ending helps to tell the format. */
  fileName?: string | undefined;
  format?: NotesFormat | undefined;
}

export interface Layout extends Pick<Notes, "lines" | "format" | "links"> {
  /** Every heading, and every line that may be a title. */
  marks: Mark[];
  sections: Section[];
}

/** Callers without types reach this far. */
function checkInput(text: string, { format }: ReadOptions): void {
  if (typeof text !== "string") {
    throw new ChangelensError("bad-option", "A changelog must be given as a string.", {
      hint: 'Read the file with the encoding "utf8".',
    });
  }
  if (format === undefined || Object.hasOwn(formats, format)) return;
  throw new ChangelensError("bad-option", `There is no changelog format "${format}".`, {
    hint: `Use one of: ${Object.keys(formats).join(", ")}.`,
  });
}

/** Where the releases of a changelog stand. */
export function readLayout(text: string, options: ReadOptions = {}): Layout {
  checkInput(text, options);
  const original = toLines(text);
  const format = options.format ?? detectFormat(original, options.fileName);
  const lines = formats[format].blocks(original);
  const { marks, links } = readOutline(lines);
  for (const mark of marks) mark.text = formats[format].inline(mark.text);
  return { lines, format, links, marks, sections: findSections(marks, lines) };
}

/** The releases of a changelog, in the file's order, with their notes unparsed. */
export function readChangelog(text: string, options: ReadOptions = {}): PublishedRelease[] {
  const layout = readLayout(text, options);
  const { lines, links, sections } = layout;
  const bylines = sections.map((section) => (section.title.date ? null : readByline(section, lines)));
  const dates = settleDates(sections.map(({ title }, index) => title.date ?? bylines[index]?.date ?? null));
  const hasPackages = coversPackages(sections);
  const isOfMonorepo = hasPackages || layout.marks.some(({ text }) => /^(?:Patch|Minor) Changes$/.test(text));

  const releases = new Map<string, PublishedRelease>();
  for (const [index, section] of sections.entries()) {
    const { mark, title } = section;
    const byline = bylines[index];
    const release: Release = {
      version: title.version.text,
      tag: null,
      date: dates[index] ?? null,
      prerelease: isPrerelease(title.version),
      url: titleUrl(mark.text, links),
      ...(hasPackages && title.name && { package: title.name }),
      ...(title.yanked && { yanked: true }),
      ...((title.unreleased || byline?.unreleased) && { unreleased: true }),
    };
    const notes = notesOf(section, byline, layout);

    const key = `${release.package}@${release.version}`;
    const twin = releases.get(key);
    if (!twin) releases.set(key, { release, notes, ...(isOfMonorepo && notes.length === 0 && { isLockstep: true }) });
    else {
      twin.notes.push(...notes);
      twin.release.date ??= release.date;
      twin.release.url ??= release.url;
    }
  }
  return [...releases.values()];
}

/** The body of a forge's release, as notes. */
export function readReleaseBody(body: string): Notes[] {
  if (isBlank(body)) return [];
  const lines = toLines(body);
  return [
    { lines, firstLine: null, format: "markdown", links: body.includes("]:") ? readOutline(lines).links : new Map() },
  ];
}
