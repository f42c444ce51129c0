import { BULLET, dedent, fencedLines, indentOf, isBlank } from "./lines.ts";
import { convertSiteMarkup, END_OF_BLOCK } from "./site-markup.ts";
import { listTableRows } from "./tables.ts";

const WRAPPER = /^ {0,3}(?:<\/?(?:a|p|div|br|hr|ul|ol|section|center)\b[^<>]{0,300}> *)+$/i;
const HTML_HEADING = /^ {0,3}<h([1-6])\b[^<>]*>(.*)<\/h\d> *$/i;
const LABEL = /^(?:\*\*[^*]{2,50}\*\*:?|[A-Z][a-zA-Z]+(?: [a-zA-Z]+){0,2}:|[A-Z]{3,}(?: [A-Z]+){0,3}) *$/;
const SUMMARY = /<summary[^<>]*>(.{1,500})<\/summary>/i;

/** Blanks comments that start a line. */
function hideComments(lines: string[], fenced: Uint8Array): void {
  const lastEnd = lines.findLastIndex((line) => line.includes("-->"));
  for (let index = 0; index <= lastEnd; index++) {
    if (fenced[index] || !/^ *<!--/.test(lines[index] ?? "")) continue;
    while (!lines[index]?.includes("-->")) lines[index++] = "";
    const last = lines[index] ?? "";
    lines[index] = last.slice(last.indexOf("-->") + 3).trimStart();
  }
}

/** A `<details>` around a list folds away many entries: its summary is their heading. Any other is one entry. */
function unfoldLists(lines: string[], fenced: Uint8Array): void {
  let [start, hasList] = [-1, false];
  for (const [index, line] of lines.entries()) {
    if (fenced[index]) continue;
    if (/^ ?<details/i.test(line)) [start, hasList] = [index, false];
    hasList ||= BULLET.test(line);
    if (start < 0 || !line.includes("</details>")) continue;
    for (let inner = start; hasList && inner <= index; inner++) {
      const text = lines[inner] ?? "";
      if (fenced[inner]) continue;
      const summary = SUMMARY.exec(text.slice(0, 1000))?.[1];
      lines[inner] = summary ? `###### ${summary}` : text.replace(/<\/?details[^<>]*>/gi, "");
    }
    if (hasList && isBlank(lines[index])) lines[index] = END_OF_BLOCK;
    start = -1;
  }
}

function fromHtml(line: string): string {
  if (line.length > 5000) return line;
  if (WRAPPER.test(line)) return "";
  const [, level, title] = HTML_HEADING.exec(line) ?? [];
  return level ? `${"#".repeat(Number(level))} ${title}` : line.replace(/^ *<li>(.*)<\/li> *$/i, "- $1");
}

/** Mends what authors write but CommonMark would misread. Every line keeps its place. */
export function tidy(original: readonly string[]): string[] {
  const lines = [...original];
  convertSiteMarkup(lines);
  const fenced = fencedLines(lines);
  listTableRows(lines, fenced);
  if (lines.some((line) => line.includes("<"))) {
    hideComments(lines, fenced);
    unfoldLists(lines, fenced);
  }
  // A list indented as a whole under its heading would be code. `margin` is its indentation.
  let margin = 0;
  let inList = false;
  return lines.map((written, index) => {
    if (isBlank(written)) return "";
    const indent = indentOf(written);
    if (indent < margin) margin = indent;
    if (fenced[index]) return dedent(written, margin);
    if (BULLET.test(written)) {
      if (!inList) margin = indent;
      inList = true;
    } else if (indent === 0 && (isBlank(lines[index - 1]) || written[0] === "#")) inList = false;

    const line = dedent(written, margin);
    // With no blank line above it, a label would run on from the item or paragraph before.
    if (!isBlank(lines[index - 1]) && indent === 0 && LABEL.test(line) && BULLET.test(lines[index + 1] ?? ""))
      return `###### ${line}`;
    if (line[0] === "#") return line.replace(/^(#{2,6})(?=[^\s#\d])/, "$1 ");
    if (line[0] === "•") return `-${line.slice(1)}`;
    return indent < 4 && line.trimStart()[0] === "<" ? fromHtml(line) : line;
  });
}
