import { ChangelensError } from "../model/errors.ts";

export const BULLET: RegExp = /^( *)([-*+]|\d{1,3}[.)])( +|$)/;

export const isBlank = (line: string | undefined): boolean => !line || line.trim() === "";

export const indentOf = (line: string): number => line.length - line.trimStart().length;

export const dedent = (line: string, width: number): string => line.slice(Math.min(width, indentOf(line)));

function expandTabs(line: string): string {
  if (/^ {0,3}#{1,6}[ \t]/.test(line)) return line.replaceAll("\t", " ");
  return line.replace(/^[ \t]*(?:[-*+]\t[ \t]*)?/, (start) => {
    let expanded = "";
    for (const character of start) expanded += character === "\t" ? " ".repeat(4 - (expanded.length % 4)) : character;
    return expanded;
  });
}

// biome-ignore lint/suspicious/noControlCharactersInRegex: removing them is the point
const UNSEEN = /\x1b\[[\d;]{0,40}m|[\x00-\x08\x0b\x0c\x0e-\x1f\x7f-\x9f\ufeff]/g;

/** Memory goes by the line, so a limit on bytes alone would let short lines exhaust it. */
const MAX_LINES = 1_000_000;

function split(text: string, lineEnd: string | RegExp): string[] {
  // After the last line end comes one more, empty, part.
  const lines = text.split(lineEnd, MAX_LINES + 2);
  if (lines.length - (lines.at(-1) ? 0 : 1) <= MAX_LINES) return lines;
  throw new ChangelensError("too-large", "The notes are longer than the limit of a million lines.", {
    hint: "Check that this is a changelog, or cut it down to the releases that you need.",
  });
}

/** Splits text into lines that are alike however it was saved: line ends, tabs, non-breaking spaces, colour codes. */
export function toLines(text: string): string[] {
  if (!/[^ -~\n]/.test(text)) return split(text, "\n");
  const plain = text.replace(UNSEEN, "").replace(/[\u00a0\u202f\u2028\u2029]/g, " ");
  const lines = split(plain, plain.includes("\r") ? /\r\n?|\n/ : "\n");
  return text.includes("\t") ? lines.map((line) => (line.includes("\t") ? expandTabs(line) : line)) : lines;
}

/** The index of the next line with text, or `lines.length`. */
export function nextFilled(lines: readonly string[], start: number): number {
  let index = start;
  while (index < lines.length && isBlank(lines[index])) index++;
  return index;
}

const FENCE = /^ *(?:(?:[-*+]|\d{1,3}[.)]) +)?(`{3,}(?=[^`]*$)|~{3,}(?=[^~]*$))(.*)$/;
// A fence left open by mistake would otherwise swallow every release down to the next fence.
const DATED_HEADING = /^#{1,3} .{0,40}\d\.\d.{0,200}\b(?:19|20)\d\d-\d\d-\d\d/;

function fenceEnd(lines: readonly string[], start: number, mark: string, isMarkdown: boolean): number {
  let heading = -1;
  for (let index = start + 1; index < lines.length; index++) {
    const line = lines[index] ?? "";
    if (heading < 0 && !isMarkdown && line[0] === "#" && DATED_HEADING.test(line)) heading = index;
    if (!line.includes(mark)) continue;
    const trimmed = line.trim();
    if (!trimmed.startsWith(mark)) continue;
    if (/^(?:`+|~+)$/.test(trimmed)) return heading >= 0 && fencesAfter(lines, index) % 2 ? heading - 1 : index;
    if (heading >= 0) return heading - 1;
  }
  return heading - 1;
}

/** Fence marks in the next stretch of lines that come before another dated heading. */
function fencesAfter(lines: readonly string[], start: number): number {
  let marks = 0;
  for (let index = start + 1; index < lines.length && !DATED_HEADING.test(lines[index] ?? ""); index++) {
    if (FENCE.test(lines[index] ?? "")) marks++;
  }
  return marks;
}

/** Marks the lines of fenced code, with their fences. A fence that never closes is taken for text. */
export function fencedLines(lines: readonly string[]): Uint8Array {
  const fenced = new Uint8Array(lines.length);
  // Once a mark is known never to close, later ones as long are not followed to the end again.
  const unclosed = { "`": Infinity, "~": Infinity };
  for (let index = 0; index < lines.length; index++) {
    const line = lines[index] ?? "";
    const [, mark, info = ""] = line.includes("```") || line.includes("~~~") ? (FENCE.exec(line) ?? []) : [];
    const kind = mark?.[0] === "`" ? "`" : "~";
    if (!mark || mark.length >= unclosed[kind]) continue;
    const end = fenceEnd(lines, index, mark, /^ *(?:md|markdown|diff)/i.test(info));
    if (end < 0) unclosed[kind] = mark.length;
    else {
      fenced.fill(1, index, end + 1);
      index = end;
    }
  }
  return fenced;
}

/** Changes the stretches of Markdown that are outside fenced code. */
export function outsideFences(text: string, change: (part: string) => string): string {
  if (!text.includes("```") && !text.includes("~~~")) return change(text);
  const lines = text.split("\n");
  const fenced = fencedLines(lines);
  const parts: string[] = [];
  for (let start = 0, end = 1; start < lines.length; end++) {
    if (end < lines.length && fenced[end] === fenced[start]) continue;
    const part = lines.slice(start, end).join("\n");
    parts.push(fenced[start] ? part : change(part));
    start = end;
  }
  return parts.join("\n");
}
