import MarkdownIt, { type Token } from "markdown-it";
import { ChangelensError } from "../model/errors.ts";
import { limits } from "../model/limits.ts";
import { isBlank } from "./lines.ts";

export interface Block {
  kind: "heading" | "paragraph" | "list" | "item" | "quote" | "figure";
  /** Index of its first line, and of the line after its last with text. */
  start: number;
  end: number;
  /** Of a heading. */
  level: number;
  /** The text of a heading or a paragraph. */
  text: string;
  children: Block[];
}

const KINDS: Record<string, Block["kind"]> = {
  heading_open: "heading",
  paragraph_open: "paragraph",
  bullet_list_open: "list",
  ordered_list_open: "list",
  list_item_open: "item",
  blockquote_open: "quote",
  table_open: "figure",
  fence: "figure",
  code_block: "figure",
};

// A list and its item are two of markdown-it's levels. Past its limit it drops text, so ours must come first.
const parser = new MarkdownIt({ maxNesting: 2 * limits.nesting + 10 });

const HEADING_LINE = /^(#{1,6}) +(\S[^#]*(?:#[^#\s][^#]*)*)$/;
const ITEM_LINE = /^([-*+]) (?:[A-Za-z(@]|`(?!``)|\*\*[^*\s]|\[(?![^\]]*\]:))/;

/** Generated notes are nothing but headings and one-line items, which need no parser. Null for anything else. */
function readSimpleBlocks(lines: readonly string[]): Block[] | null {
  const blocks: Block[] = [];
  let bullet = "";
  for (let start = 0; start < lines.length; start++) {
    const [line = "", end, last] = [lines[start], start + 1, blocks.at(-1)];
    if (!line) continue;
    const heading = line[0] === "#" && line.length < 1000 && HEADING_LINE.exec(line);
    if (heading) {
      blocks.push({
        kind: "heading",
        start,
        end,
        level: heading[1]?.length ?? 1,
        text: heading[2]?.trim() ?? "",
        children: [],
      });
      continue;
    }
    if (!ITEM_LINE.test(line)) return null;
    const paragraph: Block = { kind: "paragraph", start, end, level: 0, text: line.slice(2).trim(), children: [] };
    const item: Block = { kind: "item", start, end, level: 0, text: "", children: [paragraph] };
    if (last?.kind === "list" && line[0] === bullet) {
      last.children.push(item);
      last.end = end;
    } else blocks.push({ kind: "list", start, end, level: 0, text: "", children: [item] });
    bullet = line.charAt(0);
  }
  return blocks;
}

/** The block structure of Markdown. Inline markup is left for the renderers. */
export function readBlocks(lines: readonly string[]): Block[] {
  return readSimpleBlocks(lines) ?? parseBlocks(lines);
}

export function parseBlocks(lines: readonly string[]): Block[] {
  const tokens: Token[] = [];
  parser.block.parse(lines.join("\n"), parser, {}, tokens);
  const root: Block[] = [];
  const open: (Block | undefined)[] = [];
  let depth = 0;
  for (const token of tokens) {
    if (token.tag === "li" || token.tag === "blockquote") depth += token.nesting;
    if (depth > limits.nesting) {
      throw new ChangelensError("too-deep", `The notes nest lists or quotes more than ${limits.nesting} levels deep.`, {
        hint: "Check that this is a changelog, or choose a range without this release.",
      });
    }
    const [kind, parent] = [KINDS[token.type], open.at(-1)];
    if (token.nesting < 0) open.pop();
    else if (token.type === "inline" && parent) parent.text = token.content;
    else if (kind && token.map) {
      let [start, end] = token.map;
      while (end > start + 1 && isBlank(lines[end - 1])) end--;
      const block = { kind, start, end, level: kind === "heading" ? Number(token.tag[1]) : 0, text: "", children: [] };
      (parent?.children ?? root).push(block);
      if (token.nesting > 0) open.push(block);
    } else if (token.nesting > 0) open.push(undefined);
  }
  return root;
}
