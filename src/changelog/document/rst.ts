// What is special to editing reStructuredText. The reader sees it as Markdown, line for line.
import type { NotesFormat } from "../../core/model/listing.ts";
import { CODE_SPAN } from "../../core/model/markup.ts";
import { ADORNMENT } from "../../core/notes/formats/rst.ts";
import { indentOf, isBlank } from "../../core/notes/lines.ts";

interface Text {
  format: NotesFormat;
  /** The lines as they are in the file. */
  written: readonly string[];
}

export const NEW_RST_CHANGELOG = "Changelog\n=========\n\nUnreleased\n----------\n";

/** The reader blanks the line under a title, which still belongs to it. */
export const isUnderline = ({ format, written }: Text, index: number): boolean =>
  format === "rst" && ADORNMENT.test(written[index] ?? "") && !isBlank(written[index - 1]);

/** The first line of the heading whose words are at `start`: its overline, if it has one. */
export function headingStart(text: Text, start: number): number {
  const { written } = text;
  const hasOverline = isUnderline(text, start + 1) && written[start - 1]?.trim() === written[start + 1]?.trim();
  return hasOverline ? start - 1 : start;
}

const INLINE = new RegExp(
  [
    // Roles and links that are reStructuredText already.
    ":[\\w:.+-]{1,40}:`[^`]{1,500}`|`[^`]{1,500}`__?(?!\\w)",
    `(?<code>${CODE_SPAN})(?<after>\\w)?`,
    String.raw`(?<!\\)\[(?<caption>(?:[^[\]\\]|\\.){1,300})\]\((?<url>[^()\s]{1,2000})\)`,
    String.raw`\\.|\|(?=\S)`,
  ].join("|"),
  "g",
);

function inlineRst(line: string): string {
  return line.replace(INLINE, (all: string, ...found: unknown[]) => {
    const { code, after, caption, url } = found.at(-1) as Record<string, string | undefined>;
    if (url) return `\`${caption?.replace(/[`<]/g, "")} <${url}>\`__`;
    // Markup must end at a word's end, and an escaped space is no space.
    if (code) return `\`\`${code.replace(/^`+ *| *`+$/g, "")}\`\`${after ? `\\ ${after}` : ""}`;
    return all === "|" ? "\\|" : all;
  });
}

/** Markdown as reStructuredText: code, links and nested lists. */
export function toRst(markdown: string): string {
  const lines: string[] = [];
  let [isInCode, isInList] = [false, false];
  const gap = (): void => {
    if (!isBlank(lines.at(-1))) lines.push("");
  };
  for (const line of markdown.split("\n")) {
    const margin = " ".repeat(indentOf(line));
    if (/^ *(?:```|~~~)/.test(line)) {
      isInCode = !isInCode;
      gap();
      if (isInCode) lines.push(`${margin}::`, "");
    } else if (isInCode) lines.push(line && `    ${line}`);
    else if (isBlank(line)) gap();
    else {
      const isItem = /^ *[-*+] /.test(line);
      if (isItem && !isInList) gap();
      isInList = isItem || (isInList && margin !== "");
      lines.push(inlineRst(line));
    }
  }
  return lines.join("\n").trimEnd();
}

/** A title as the reader gives it, back in reStructuredText. `[1.2.0]` refers to a target. */
export const titleToRst = (text: string): string =>
  toRst(text).replace(/\[([^[\]]{1,200})\]/g, (_, label: string) => `\`${label}\`_`);
