import { findDate } from "../../core/notes/dates.ts";
import { isBlank, nextFilled } from "../../core/notes/lines.ts";
import type { Mark } from "../../core/notes/outline.ts";
import type { Section } from "../../core/notes/sections.ts";
import { parseVersion } from "../../core/versions/version.ts";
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
  if (!/^[>_*`( ]*(?:released?(?: on| date)?[:_* ]+)?$/i.test(before) || /[a-z\d]/i.test(after) || before === "* ")
    return undefined;
  const byline = before + dateLike(line.slice(found.index, found.index + found.length), date) + after;
  return isBlank(lines[mark.end]) ? ["", byline] : [byline];
}

/** The text of a model's title with the new version and date. */
function retitle({ mark, title }: Section, { version, date, url }: NewRelease): { text: string; isDated: boolean } {
  // Marks stand in for the parts that look alike: an address holds a version, and so may a date.
  const [ADDRESS, DATE] = ["\ue000", "\ue001"];
  let text = mark.text.trim().replace(TITLE_LINK, (all, caption: string, inline?: string) => {
    if (inline === undefined) return all;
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

/** Some files give a patch release a lower heading than the others. */
function shapeFor({ releases }: Document, version: string): Mark | undefined {
  const recent = releases.slice(0, 5).filter(({ mark }) => mark.style === "heading");
  const isPatch = Boolean(parseVersion(version)?.numbers[2]);
  const alike = recent.find(({ title }) => Boolean(title.version.numbers[2]) === isPatch);
  const others = recent.filter(({ title }) => Boolean(title.version.numbers[2]) !== isPatch);
  const isHabit =
    alike && others.every(({ mark }) => (isPatch ? mark.level < alike.mark.level : mark.level > alike.mark.level));
  return (isHabit ? alike : releases[0])?.mark;
}

/** The heading of a new release, written as the latest ones are, or else as `fallback` is. */
export function releaseTitle(document: Document, fallback: Mark, release: NewRelease): NewTitle {
  const { version, date, url } = release;
  const model = document.releases.slice(0, 20).find(isModel);
  const shape = shapeFor(document, version) ?? fallback;
  if (!model) {
    const isInline = linkOf(document, shape)?.isInline;
    const hasBrackets = TITLE_LINK.test(shape.text) && (!isInline || url);
    const text = hasBrackets ? `[${version}]${isInline ? `(${url})` : ""}` : version;
    return {
      lines: headingLike(document, shape, `${text} - ${date}`),
      label: hasBrackets && !isInline ? version : undefined,
    };
  }

  const { text, isDated } = retitle(model, release);
  const byline = isDated ? [] : bylineLike(document, model, date);
  const lines = [...headingLike(document, shape, byline ? text : `${text} - ${date}`), ...(byline ?? [])];
  const link = linkOf(document, model.mark);
  const [, caption, , reference] = TITLE_LINK.exec(text) ?? [];
  const bare = link?.url ? /\S*/.exec(text)?.[0] : undefined;
  return { lines, label: link?.isInline ? undefined : reference || caption || bare };
}
