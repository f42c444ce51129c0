import { escapeMarkdown } from "../core/model/markup.ts";

/** Changes plain text that is outside code spans. It gives Markdown. */
export type Prose = (text: string) => string;

const CODE = /(?<!`)(`{1,3})(?!`)[^\n]{1,500}?(?<!`)\1(?!`)/g;
const BLOCK_START = /^(?:#(?=#*(?: |$))|[-+](?=[ -]|$)|[>=|]|(\d+)([.)])(?= |$))/;
const ITEM = /^ {0,7}(?:[-*+]|\d{1,3}[.)]) +(?=\S)/;
const FENCE = /^ *(`{3,}|~{3,})[\w+#-]*$/;

/** One line of a commit as Markdown. It stays text, but for the code spans that its author put in backticks. */
export function lineToMarkdown(line: string, prose: Prose = escapeMarkdown): string {
  let markdown = "";
  let done = 0;
  for (let code = CODE.exec(line); code; code = CODE.exec(line)) {
    markdown += prose(line.slice(done, code.index)) + code[0];
    done = CODE.lastIndex;
  }
  markdown += prose(line.slice(done));
  if (!BLOCK_START.test(markdown)) return markdown;
  return markdown.replace(BLOCK_START, (all, digits, mark) => (digits ? `${digits}\\${mark}` : `\\${all}`));
}

/** The note on a breaking change as Markdown. Its paragraphs, lists and blocks of code are kept. */
export function noteToMarkdown(note: string, prose?: Prose): string {
  const lines: string[] = [];
  let fence: string | undefined;
  let isIndentedCode = false;
  let inList = false;
  for (const line of note.split("\n")) {
    const mark = FENCE.exec(line)?.[1];
    const item = ITEM.exec(line)?.[0] ?? "";
    const followsBlank = lines.at(-1) === "";
    isIndentedCode = !inList && /^(?: {4}|\t)/.test(line) && (followsBlank || isIndentedCode);
    if (mark && (!fence || mark.startsWith(fence))) {
      fence = fence ? undefined : mark;
      lines.push(line.trim());
    } else if (fence || isIndentedCode) lines.push(line);
    else {
      inList = item !== "" || (inList && !(followsBlank && /^\S/.test(line)));
      const text = lineToMarkdown(line.slice(item.length).trim(), prose);
      lines.push(item || (inList && text) ? (item || "  ") + text : text);
    }
  }
  return [...lines, ...(fence ? [fence] : [])].join("\n");
}
