import { fencedLines, isBlank } from "./lines.ts";

/** A line that may be the title of a release. */
export interface Mark {
  /** Index of its line, and of the line after it and its underline. */
  start: number;
  end: number;
  text: string;
  style: "heading" | "bold" | "plain" | "item";
  /** 1 to 6 for a heading, and deeper than those for the rest. */
  level: number;
}

export interface Outline {
  marks: Mark[];
  /** Link definitions, by lower-case label. */
  links: Map<string, string>;
}

const ATX = /^ {0,3}(#{1,6})(?: +|(?=[v[]?\d+\.\d))(.*)$/;
const HTML_HEADING = /^ {0,3}(?:<details[^<>]*> *)?<(?:h([1-6])|summary)\b[^<>]*>(.+)<\/(?:h\d|summary)>/i;
const UNDERLINE = /^ {0,3}(?:={2,}|-{2,}) *$/;
const DEFINITION = /^ {0,8}\[([^[\]]{1,200})\]: *(?:<([^<> ]+)>|(\S+))?(?: +["'(].*)? *$/;
const HAS_NUMBER = /\d\.\d|\bv\d|^(?:version|release) \d|unreleased|\$NEXT/i;
const LINE_LEVEL = 7;

export const linkLabel = (text: string): string => text.trim().replace(/\s+/g, " ").toLowerCase();

function readMark(lines: readonly string[], start: number): Mark | null {
  const line = lines[start] ?? "";
  const mark = (text: string, style: Mark["style"], level: number, end = start + 1): Mark => ({
    start,
    end,
    text,
    style,
    level,
  });
  if (line.length > 1000 || line.startsWith("    ")) return null;

  const atx = line.includes("#") && ATX.exec(line);
  if (atx) return mark(atx[2]?.replace(/ #+ *$/, "") ?? "", "heading", atx[1]?.length ?? 1);
  const html = line.includes("</") && HTML_HEADING.exec(line);
  if (html) return mark(html[2] ?? "", "heading", Number(html[1] ?? 6));

  const item = /^ {0,3}[-*+] /.test(line);
  const next = lines[start + 1] ?? "";
  if (!item && UNDERLINE.test(next)) return mark(line, "heading", next.includes("=") ? 1 : 2, start + 2);
  if (line[0] === " " && (item || line[1] === " ")) return null;
  if (!HAS_NUMBER.test(line.slice(0, 100))) return null;
  if (item) return mark(line.slice(2), "item", LINE_LEVEL);
  return mark(line, /^ ?(?:\*\*|__|<b>|<strong>)/.test(line) ? "bold" : "plain", LINE_LEVEL);
}

/** The index of the line that closes front matter or a comment that opens at `start`, else `start`. */
function skipHidden(lines: readonly string[], start: number, lastCommentEnd: number): number {
  const line = lines[start] ?? "";
  if (start === 0 && line === "---" && /^[\w-]+:/.test(lines[1] ?? "")) return Math.max(0, lines.indexOf("---", 1));
  if (!line.startsWith("<!--") || line.includes("-->") || start > lastCommentEnd) return start;
  let end = start;
  while (!lines[end]?.includes("-->")) end++;
  return end;
}

/**
 * Finds headings and link definitions in one cheap pass. A Markdown parser would do it too, but its pass over a
 * whole long file costs more than all the rest of a comparison.
 */
export function readOutline(lines: readonly string[]): Outline {
  const fenced = fencedLines(lines);
  const lastCommentEnd = lines.findLastIndex((line) => line.includes("-->"));
  const outline: Outline = { marks: [], links: new Map() };
  for (let index = 0; index < lines.length; index++) {
    const line = lines[index] ?? "";
    if (fenced[index] || isBlank(line)) continue;
    const hiddenEnd = skipHidden(lines, index, lastCommentEnd);
    if (hiddenEnd > index) {
      index = hiddenEnd;
      continue;
    }
    const definition = line.includes("]:") && DEFINITION.exec(line);
    if (definition) {
      const label = linkLabel(definition[1] ?? "");
      const url = definition[2] ?? definition[3] ?? /^ +(\S+)$/.exec(lines[index + 1] ?? "")?.[1];
      if (url && /[/#.:]/.test(url) && !outline.links.has(label)) outline.links.set(label, url);
      continue;
    }
    const mark = readMark(lines, index);
    if (!mark) continue;
    outline.marks.push(mark);
    index = mark.end - 1;
  }
  return outline;
}
