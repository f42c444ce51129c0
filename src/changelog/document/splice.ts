import { isBlank } from "../../core/notes/lines.ts";
import type { Document } from "./document.ts";
import { headingStart, isUnderline } from "./rst.ts";

/** Lines to put at an index, in place of `remove` old ones. */
export interface Splice {
  at: number;
  remove?: number;
  lines: readonly string[];
}

/** Splices at one index keep their order. */
export function applySplices({ written }: Document, splices: readonly Splice[]): string {
  const parts: (readonly string[])[] = [];
  let done = 0;
  for (const { at, remove = 0, lines } of splices.toSorted((a, b) => a.at - b.at)) {
    parts.push(written.slice(done, at), lines);
    done = Math.max(done, at + remove);
  }
  return [...parts, written.slice(done)].flat().join("\n");
}

/** Inserts a block, with a blank line on either side unless there is one. */
export function setApart({ written }: Document, at: number, block: readonly string[]): Splice {
  const gap = (index: number): string[] => (isBlank(written[index]) ? [] : [""]);
  return { at, lines: [...gap(at - 1), ...block, ...gap(at)] };
}

const ANCHOR = /^ *<a (?:name|id)=[^<>]*>(?:<\/a>)? *$|^\.\. _[^:]+: *$/i;
const RULE = /^ {0,3}(?:-{3,}|\*{3,}|_{3,}) *$/;
const COMMENT = /^ *<!--.*--> *$/;
export const DEFINITION: RegExp = /^ {0,3}\[([^[\]]{1,200})\]: *<?([^\s<>]*)/;

/** Where the text before `end` stops. Anchors, rules and link definitions after it go with what follows. */
export function contentEnd(document: Document, start: number, end: number): number {
  const { lines, written } = document;
  const follows = (line: string, next: string | undefined): boolean =>
    isBlank(line) || ANCHOR.test(line) || DEFINITION.test(line) || (COMMENT.test(line) && !isBlank(next));
  let index = end;
  for (; index > start; index--) {
    if (isUnderline(document, index - 1)) break;
    // The reader may put a code fence on a blank line.
    const line = isBlank(written[index - 1]) ? "" : (lines[index - 1] ?? "");
    // Right under text, dashes underline a heading.
    if (!follows(line, lines[index]) && !(RULE.test(line) && isBlank(lines[index - 2]))) break;
  }
  return index;
}

/** The first line of a title, with the anchor that stands before it. */
export function titleStart(document: Document, title: number): number {
  const [{ written }, start] = [document, headingStart(document, title)];
  const above = isBlank(written[start - 1]) ? start - 2 : start - 1;
  return ANCHOR.test(written[above] ?? "") ? above : start;
}

/** The first line from `start` that is not blank, a link definition or in a comment. */
export function contentStart({ lines }: Document, start: number, end: number): number {
  let isInComment = false;
  for (let index = start; index < end; index++) {
    const line = lines[index] ?? "";
    isInComment ||= /^ *<!--/.test(line);
    if (!isInComment && !isBlank(line) && !DEFINITION.test(line)) return index;
    if (line.includes("-->")) isInComment = false;
  }
  return end;
}
