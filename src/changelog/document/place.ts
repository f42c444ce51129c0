import { isBlank } from "../../core/notes/lines.ts";
import { isPlaceholder } from "../release/pending.ts";
import { defineUnreleased } from "./definitions.ts";
import type { Document, Unreleased } from "./document.ts";
import { type EntryType, entryTypes } from "./entry-types.ts";
import { type Body, type Part, readBody } from "./parts.ts";
import { contentEnd, contentStart, type Splice, setApart, titleStart } from "./splice.ts";
import { hasBlankLineAfterTitle, headingLike, Style } from "./style.ts";
import { linkOf } from "./title-link.ts";

/** An Unreleased heading like those of the releases, next to the newest. */
export function placeUnreleased(document: Document): Splice[] {
  const { links, releases, lines, written, isOldestFirst, marks, format } = document;
  const newest = releases[0];
  if (!newest && format === "rst") {
    const rule = written.some((line) => line.startsWith("---")) ? "~" : "-";
    return [setApart(document, contentEnd(document, 0, lines.length), ["Unreleased", rule.repeat(10)])];
  }
  if (!newest) {
    const level = Math.min(5, (marks.find(({ style }) => style === "heading")?.level ?? 1) + 1);
    return [setApart(document, contentEnd(document, 0, lines.length), [`${"#".repeat(level)} [Unreleased]`])];
  }
  const isBracketed = /^\[[^\]]*\](?![([])/.test(newest.mark.text);
  const lacksLink = isBracketed && linkOf(document, newest.mark)?.url !== undefined && !links.has("unreleased");
  const definition = lacksLink ? defineUnreleased(document) : undefined;
  const hasBrackets = isBracketed && (!lacksLink || definition);
  const title = headingLike(document, newest.mark, hasBrackets ? "[Unreleased]" : "Unreleased");
  const at = isOldestFirst
    ? contentEnd(document, newest.mark.end, newest.end)
    : titleStart(document, newest.mark.start);
  return [setApart(document, at, title), ...(definition ? [definition] : [])];
}

/** The line that says "Nothing yet", if that is all there is between two indexes. */
function findPlaceholder(document: Document, start: number, end: number): number | undefined {
  const index = contentStart(document, start, end);
  const isAlone = index < end && contentEnd(document, index, end) === index + 1;
  return isAlone && isPlaceholder(document.lines[index]?.replace(/^ *[-*+](?: +|$)/, "") ?? "") ? index : undefined;
}

function extendSection(document: Document, style: Style, part: Part, texts: readonly string[]): Splice {
  const last = part.blocks.at(-1);
  const placeholder = last && findPlaceholder(document, part.heading.end, last.end);
  if (placeholder !== undefined) return { at: placeholder, remove: 1, lines: style.items(texts) };
  // Code after a list belongs to its last item.
  const index = part.blocks.findLastIndex(({ kind }) => kind === "list");
  const list = part.blocks[index];
  if (list && part.blocks[index + 1]?.kind !== "figure")
    return { at: contentEnd(document, list.start + 1, list.end), lines: style.items(texts, list) };
  if (last) return setApart(document, last.end, style.items(texts));
  const at = part.heading.end;
  const needsGapBelow = !isBlank(document.lines[at]) && style.hasGapBetweenSections();
  return { at, lines: [...style.gapAfter(part), ...style.items(texts), ...(needsGapBelow ? [""] : [])] };
}

/** A new section goes before the first that Keep a Changelog puts after it. */
function insertSection(
  document: Document,
  { mark, end }: Unreleased,
  style: Style,
  later: Part | undefined,
  section: string[],
): Splice {
  const at = contentEnd(document, mark.end, later?.heading.start ?? end);
  const hasGapAbove = at === mark.end ? hasBlankLineAfterTitle(document) : style.hasGapBetweenSections();
  const needsGapBelow = !isBlank(document.lines[at]) && (!later || style.hasGapBetweenSections());
  return { at, lines: [...(hasGapAbove ? [""] : []), ...section, ...(needsGapBelow ? [""] : [])] };
}

function extendFlat(
  document: Document,
  unreleased: Unreleased,
  style: Style,
  body: Body,
  texts: readonly string[],
): Splice {
  const { mark, end, byline } = unreleased;
  const placeholder = findPlaceholder(document, byline === undefined ? mark.end : byline + 1, end);
  if (placeholder !== undefined) return { at: placeholder, remove: 1, lines: style.items(texts) };
  const [list, at] = [body.lists.at(-1), contentEnd(document, mark.end, end)];
  if (list && list.end >= at) return { at, lines: style.items(texts, list) };
  if (at === mark.end) return insertSection(document, unreleased, style, undefined, style.items(texts));
  return setApart(document, at, style.items(texts));
}

/** Whether new entries go into one list, since the file has no sections. */
export const isFlat = (document: Document, unreleased: Unreleased): boolean =>
  new Style(document, unreleased.mark.level, readBody(document, unreleased)).isFlat;

/** List items in the section of their type, which is made if it is missing. With no type they go into the one list. */
export function placeItems(
  document: Document,
  unreleased: Unreleased,
  type: EntryType | undefined,
  texts: readonly string[],
): Splice {
  const body = readBody(document, unreleased);
  const style = new Style(document, unreleased.mark.level, body);
  if (!type) return extendFlat(document, unreleased, style, body, texts);
  const ofType = body.parts.filter((part) => part.type === type);
  const part = ofType.find(({ name }) => name.toLowerCase() === type) ?? ofType[0];
  if (part) return extendSection(document, style, part, texts);

  const section = [...style.heading(type), ...style.items(texts)];
  const placeholder = findPlaceholder(document, unreleased.mark.end, unreleased.end);
  if (placeholder !== undefined) return { at: placeholder, remove: 1, lines: section };
  const later = body.parts.find((other) => other.type && entryTypes.indexOf(other.type) > entryTypes.indexOf(type));
  return insertSection(document, unreleased, style, later, section);
}
