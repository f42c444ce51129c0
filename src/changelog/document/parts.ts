import { classifyHeading } from "../../core/classify/headings.ts";
import { stripMarkdown } from "../../core/model/markup.ts";
import { type Block, readBlocks } from "../../core/notes/blocks.ts";
import type { Section } from "../../core/notes/sections.ts";
import { tidy } from "../../core/notes/tidy.ts";
import type { Document, Unreleased } from "./document.ts";
import type { EntryType } from "./entry-types.ts";
import { isGroupLabel, typeOfHeading } from "./headings.ts";
import { isUnderline } from "./rst.ts";

/** A heading of a release with what stands under it, such as "Fixed". Lines count from the top of the file. */
export interface Part {
  heading: Block;
  /** The heading's words. */
  name: string;
  type: EntryType | undefined;
  /** Up to the next heading of any rank. */
  blocks: Block[];
}

export interface Body {
  /** The parts of the highest rank. */
  parts: Part[];
  lists: Block[];
}

const LABEL_LEVEL = 7;
/** The rank of a list item that serves as a heading for the items nested in it. */
export const ITEM_LEVEL = 8;

function shifted(block: Block, by: number): Block {
  const children = block.children.map((child) => shifted(child, by));
  return { ...block, start: block.start + by, end: block.end + by, children };
}

/** The rank of a heading, or of a line such as "**Fixed**" or "BUG FIXES:" that serves as one. */
function rankOf(block: Block, line: string): number | undefined {
  const isHeading = block.kind === "heading";
  if (isHeading && (block.level < 6 || line.trimStart().startsWith("#"))) return block.level;
  if (/^ *</.test(line)) return undefined;
  const isLabel =
    block.kind === "paragraph" &&
    block.end - block.start === 1 &&
    /^(?:\*\*|__).{2,30}$|^[\w ]{3,24}:$/.test(block.text);
  return isHeading || (isLabel && classifyHeading(nameOf(block))) ? LABEL_LEVEL : undefined;
}

const nameOf = ({ text }: Block): string => stripMarkdown(text).replace(/ ?[:：]$/, "");

/** The groups of a list such as "* Features", with the entries nested under each. */
function groupsIn({ children: items }: Block): Part[] {
  const parts = items.flatMap(({ children: [lead, ...blocks] }): Part[] => {
    const name = lead?.kind === "paragraph" ? nameOf(lead) : "";
    if (!lead || !isGroupLabel(name) || (blocks[0] && blocks[0].kind !== "list")) return [];
    return [{ heading: { ...lead, level: ITEM_LEVEL }, name, type: typeOfHeading(name), blocks }];
  });
  // Among other entries, "Bug fixes" with nothing under it is an entry too.
  const isOutline = parts.length > 1 && parts.length === items.length;
  return isOutline || parts.some(({ blocks }) => blocks.length > 0) ? parts : [];
}

export function readBody(document: Document, { mark, end }: Section | Unreleased): Body {
  const { lines } = document;
  const blocks = readBlocks(tidy(lines.slice(mark.end, end))).map((block) => shifted(block, mark.end));
  const parts: Part[] = [];
  let [top, open]: [number, Part | undefined] = [Infinity, undefined];
  for (const block of blocks) {
    const level = rankOf(block, lines[block.start] ?? "");
    if (level === undefined) open?.blocks.push(block);
    else if (level > top) open = undefined;
    else {
      const name = nameOf(block);
      const below = isUnderline(document, block.end) ? block.end + 1 : block.end;
      [top, open] = [level, { heading: { ...block, level, end: below }, name, type: typeOfHeading(name), blocks: [] }];
      parts.push(open);
    }
  }
  const lists = blocks.filter(({ kind }) => kind === "list");
  return { parts: parts.length > 0 ? parts : lists.flatMap(groupsIn), lists };
}
