import { findDate } from "../../core/notes/dates.ts";
import { isBlank, nextFilled } from "../../core/notes/lines.ts";
import type { Mark } from "../../core/notes/outline.ts";
import type { Section } from "../../core/notes/sections.ts";
import { parseVersion, type Version } from "../../core/versions/version.ts";
import { dateLike } from "./dates.ts";
import type { Document } from "./document.ts";
import { headingStart } from "./rst.ts";
import type { Splice } from "./splice.ts";
import { headingLike } from "./style.ts";
import { linkOf, TITLE_LINK } from "./title-link.ts";

export interface NewRelease {
  version: string;
  /** `YYYY-MM-DD`. */
  date: string;
  url: string | undefined;
}

export interface NewTitle {
  lines: string[];
  /** What it needs defined at the foot. */
  label: string | undefined;
}

/** A code name or a note belongs to its own release, so such a title is no model for the next. */
const isModel = ({ mark, title }: Section): boolean =>
  mark.style === "heading" &&
  !title.remark &&
  !title.yanked &&
  title.also.length === 0 &&
  (title.date !== null || !title.dated) &&
  !/<a |\{#|\b(?:lts|final|stable)\b/i.test(mark.text) &&
  mark.text.includes(title.version.text);

/** The date on a line of its own under a title, as in "_2024-03-09_", for the new date. */
function bylineLike({ lines, written }: Document, { mark, end }: Section, date: string): string[] | undefined {
  const index = nextFilled(lines, mark.end);
  const line = index < end ? (written[index] ?? "") : "";
  const found = line.length < 60 ? findDate(line) : null;
  if (!found) return undefined;
  const [before, after] = [line.slice(0, found.index), line.slice(found.index + found.length)];
  if (
    !/^[>_*`( ]*(?:(?:released?(?: on| date)?|date)[:_* ]+)?$/i.test(before) ||
    /[a-z\d]/i.test(after) ||
    before === "* "
  )
    return undefined;
  const byline = before + dateLike(line.slice(found.index, found.index + found.length), date) + after;
  return isBlank(lines[mark.end]) ? ["", byline] : [byline];
}

/** The text of a model's title with the new version and date. */
function retitle(
  { mark, title }: Section,
  { version, date, url }: NewRelease,
  isLinked: boolean,
): { text: string; isDated: boolean } {
  // Marks stand in for the parts that look alike: an address holds a version, and so may a date.
  const [ADDRESS, DATE] = ["\ue000", "\ue001"];
  let text = mark.text.trim().replace(TITLE_LINK, (all, caption: string, inline?: string) => {
    // With no address to define, the brackets would be a broken link.
    if (inline === undefined) return isLinked && !url ? caption : all;
    return url ? `[${caption}](${ADDRESS})` : caption;
  });
  const found = title.date && findDate(text.replace(title.version.text, (old) => "_".repeat(old.length)));
  const model = found ? text.slice(found.index, found.index + found.length) : "";
  if (found) text = text.slice(0, found.index) + DATE + text.slice(found.index + found.length);
  text = text.replaceAll(title.version.text, version).replace(DATE, dateLike(model, date));
  return { text: text.replace(ADDRESS, () => url ?? ""), isDated: Boolean(found) };
}

/** A heading with its line changed. In reStructuredText the underline must keep up with it. */
export function retitled(document: Document, mark: Mark, change: (line: string) => string): Splice {
  const [line = "", ...below] = document.written.slice(mark.start, mark.end);
  const at = headingStart(document, mark.start);
  const isRuled = document.format === "rst" && change(line) !== line;
  const lines = isRuled
    ? headingLike(document, mark, change(mark.text))
    : [...document.written.slice(at, mark.start), change(line), ...below];
  return { at, remove: mark.end - at, lines };
}

const isPatch = (version: Version | null): boolean => Boolean(version?.numbers[2]);

/** A title without its words and numbers. */
const formOf = ({ mark }: Section): string => `${mark.level}${mark.text.replace(/\([^()]*\)|[\w.\s-]+/g, "")}`;

/** Some files set patch releases apart by a lower or smaller title. This is the last one of the new release's kind. */
function lastOfKind(recent: readonly Section[], version: string): Section | undefined {
  const wanted = isPatch(parseVersion(version));
  const index = recent.findIndex(({ title }) => isPatch(title.version) === wanted);
  const [newest, alike] = [recent[0], recent[index]];
  if (!newest || !alike || formOf(newest) === formOf(alike)) return undefined;
  // Otherwise the file has only changed its style since.
  const before = recent.slice(index).find(({ title }) => isPatch(title.version) !== wanted);
  return before && formOf(before) === formOf(newest) ? alike : undefined;
}

/** This many releases in a row without a date show that the file gives none. */
const UNDATED_RELEASES = 3;

function isUndated({ releases, lines }: Document): boolean {
  const hasDate = ({ title, mark, end }: Section): boolean => {
    const below = lines[Math.min(nextFilled(lines, mark.end), end - 1)] ?? "";
    return title.dated || title.date !== null || findDate(below.slice(0, 80)) !== null;
  };
  return releases.length >= UNDATED_RELEASES && !releases.slice(0, UNDATED_RELEASES).some(hasDate);
}

/** The heading of a new release, written as the latest ones are, or else as `fallback` is. */
export function releaseTitle(document: Document, fallback: Mark, release: NewRelease): NewTitle {
  const { version, date, url } = release;
  const models = document.releases.slice(0, 20).filter(isModel);
  const alike = lastOfKind(models, version);
  const model = alike ?? models[0];
  const shape = (alike ?? document.releases[0])?.mark ?? fallback;
  if (!model) {
    const isInline = linkOf(document, shape)?.isInline;
    const hasBrackets = TITLE_LINK.test(shape.text) && (!isInline || url);
    const text = hasBrackets ? `[${version}]${isInline ? `(${url})` : ""}` : version;
    return {
      lines: headingLike(document, shape, `${text} - ${date}`),
      label: hasBrackets && !isInline ? version : undefined,
    };
  }

  const link = linkOf(document, model.mark);
  const { text, isDated } = retitle(model, release, link?.url !== undefined);
  const byline = isDated || isUndated(document) ? [] : bylineLike(document, model, date);
  const lines = [...headingLike(document, shape, byline ? text : `${text} - ${date}`), ...(byline ?? [])];
  const [, caption, , reference] = TITLE_LINK.exec(text) ?? [];
  const bare = link?.url ? /\S*/.exec(text)?.[0] : undefined;
  return { lines, label: link?.isInline ? undefined : reference || caption || bare };
}
