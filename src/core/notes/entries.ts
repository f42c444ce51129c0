import type { Entry, Notes } from "../model/listing.ts";
import { stripMarkdown } from "../model/markup.ts";
import { type Block, readBlocks } from "./blocks.ts";
import { formats } from "./formats/index.ts";
import { BULLET, dedent, indentOf, outsideFences } from "./lines.ts";
import { resolveReferences } from "./links.ts";
import { tidy } from "./tidy.ts";
import { readTitle } from "./title.ts";

/** Ranks below the six of real headings. */
const BOLD_LEVEL = 7;
const PLAIN_LEVEL = 8;

const wordCount = (text: string): number => text.split(/\s+(?:[/&-] )?/).length;
const isBold = ({ text }: Block): boolean => text.length < 400 && /^\W{0,6}(\*\*|__)(?:(?!\1).)+\1\W{0,4}$/s.test(text);
const leadsOn = (block: Block): boolean => /[:：][*_]{0,3}$/.test(block.text.slice(-5));

/** Labels that were mended into headings keep the rank of labels. */
function headingLevel(block: Block): number {
  if (block.level < 6) return block.level;
  return isBold(block) ? BOLD_LEVEL : leadsOn(block) ? PLAIN_LEVEL : block.level;
}

/** The rank of a paragraph that serves as a heading: "**Bug fixes**", "BREAKING CHANGES:" or "Features". */
function labelLevel(block: Block, next: Block | undefined): number | null {
  if (block.kind !== "paragraph" || !next || next.kind === "heading" || block.text.length > 100) return null;
  if (block.end - block.start > 1 || /\]\(|https?:/.test(block.text)) return null;
  const text = stripMarkdown(block.text);
  const words = wordCount(text);
  if (isBold(block))
    return words <= (next.kind === "list" || leadsOn(block) ? 8 : 4) && !/[.!]$/.test(text) ? BOLD_LEVEL : null;
  if (next.kind === "list")
    return words <= (leadsOn(block) ? (/\bchanges (?:for|in|to)\b/i.test(text) ? 7 : 5) : 3) &&
      !/[.!]$|\d\.\d/.test(text)
      ? PLAIN_LEVEL
      : null;
  return next.kind === "paragraph" &&
    words <= 4 &&
    /^[A-Z][A-Za-z /&-]+:?$/.test(text) &&
    (leadsOn(block) || text === text.toUpperCase())
    ? PLAIN_LEVEL
    : null;
}

/** A heading that states a change, as "`open()` now returns a promise" does, and not a kind of change. */
function isStatement(text: string): boolean {
  return text.includes("`")
    ? wordCount(text) > 1
    : wordCount(text) > 3 && !/\b(?:changes|fixes|features|notes|improvements|contributors)\b/i.test(text);
}

function isOwnTitle(text: string, version: string): boolean {
  return (
    version !== "" &&
    text.includes(version) &&
    (!/[a-uw-z]/i.test(text.replace(version, "")) || readTitle(text)?.remark === "")
  );
}

/**
 * Markdown joins two lists that only a blank line parts, but a label that touches the first does not cover the second.
 * The index of the item after a list's only gap, else -1. Two items alone may just be spaced out.
 */
function loneGap({ children: items }: Block): number {
  const gaps = items.flatMap((item, index) => (index > 0 && item.start > (items[index - 1]?.end ?? 0) ? [index] : []));
  const [gap = -1] = gaps;
  return gaps.length === 1 && items.length > 2 && items[gap - 1]?.children.length === 1 ? gap : -1;
}

/** A stretch of the notes as Markdown that stands alone. */
export function toMarkdownText(text: string, { format, links }: Notes): string {
  const withoutDefinitions = (part: string): string =>
    part.includes("]:") ? part.replace(/^ {0,3}\[[^[\]\n]{1,200}\]: +\S*[/#]\S*$/gm, "") : part;
  return outsideFences(text, (part) => resolveReferences(formats[format].inline(withoutDefinitions(part)), links));
}

class Splitter {
  readonly entries: Entry[] = [];
  private readonly notes: Notes;
  private readonly lines: readonly string[];
  private readonly version: string;
  private path: { level: number; text: string }[] = [];
  private headings: string[] = [];

  constructor(notes: Notes, version: string) {
    this.notes = notes;
    this.lines = tidy(notes.lines);
    this.version = version;
  }

  split(): Entry[] {
    const blocks = readBlocks(this.lines);
    for (let index = 0; index < blocks.length; ) index = this.take(blocks, index);
    return this.entries;
  }

  /** Deals with the block at `index` and those that belong to it, and gives the index of the next. */
  private take(blocks: readonly Block[], index: number): number {
    const [block, next] = [blocks[index], blocks[index + 1]];
    if (!block) return index + 1;
    const level = block.kind === "heading" ? headingLevel(block) : labelLevel(block, next);
    if (level !== null) return this.takeHeading(blocks, index, block, level);
    if (block.kind === "list") {
      return this.takeList(blocks, index, block);
    }

    const last = this.passageEnd(blocks, index);
    const [closing = block, list] = [blocks[last], blocks[last + 1]];
    const leadsList = list?.kind === "list" && leadsOn(closing);
    // A plain label is no stronger than a longer line that leads the next list.
    if (leadsList && blocks[index - 1]?.kind === "list") this.close(PLAIN_LEVEL);
    const passage = this.prose(block.start, closing.end);
    if (!leadsList) {
      this.entries.push(passage);
      return last + 1;
    }
    this.entries.push({ ...this.prose(block.start, list.end), group: { lead: passage, items: this.items(list) } });
    return last + 2;
  }

  private takeList(blocks: readonly Block[], index: number, list: Block): number {
    const last = this.figuresEnd(blocks, index);
    const [label, rank = 0] = [blocks[index - 1], this.path.at(-1)?.level];
    const gap = rank >= BOLD_LEVEL && label?.end === list.start ? loneGap(list) : -1;
    const take = (children: Block[], end: number | undefined): void => {
      for (const item of this.items({ ...list, children }, end)) this.entries.push(item);
    };
    if (gap > 0) {
      take(list.children.slice(0, gap), list.children[gap - 1]?.end);
      this.close(rank);
    }
    take(list.children.slice(Math.max(gap, 0)), blocks[last]?.end);
    return last + 1;
  }

  private takeHeading(blocks: readonly Block[], index: number, block: Block, level: number): number {
    const text = stripMarkdown(toMarkdownText(block.text, this.notes))
      .replace(/\s+/g, " ")
      .replace(/ ?[:：]{1,3}$/, "");
    this.close(level);
    // A release's body often opens with its own title.
    if (!text || isOwnTitle(text, this.version)) return index + 1;

    const next = blocks[index + 1];
    const isEmpty = !next || (next.kind === "heading" && next.level <= level);
    let last = index;
    if (
      block.kind === "heading" &&
      isStatement(text) &&
      next?.kind !== "list" &&
      (isEmpty || next?.kind !== "heading")
    ) {
      while (
        blocks[last + 1] &&
        !["heading", "list"].includes(blocks[last + 1]?.kind ?? "") &&
        labelLevel(blocks[last + 1] ?? block, blocks[last + 2]) === null
      )
        last++;
      const body = this.lines.slice(block.end, blocks[last]?.end).join("\n").trim();
      this.entries.push({
        ...this.entry(`**${block.text.replaceAll("**", "")}**\n\n${body}`, block.start, blocks[last]?.end ?? block.end),
      });
    }
    this.path.push({ level, text });
    this.headings = [...this.headings, text];
    return last + 1;
  }

  /** Ends the headings of this rank and below. */
  private close(level: number): void {
    this.path = this.path.filter((outer) => outer.level < level);
    this.headings = this.path.map((outer) => outer.text);
  }

  /** Code and tables belong to whatever stands before them. */
  private figuresEnd(blocks: readonly Block[], index: number): number {
    let last = index;
    while (blocks[last + 1]?.kind === "figure") last++;
    return last;
  }

  /** A paragraph goes on past a colon and to the end of a `<details>` that it opens. A bold one is a title to what follows. */
  private passageEnd(blocks: readonly Block[], index: number): number {
    const first = blocks[index];
    const isTitled = first !== undefined && isBold(first);
    let folded = false;
    for (let last = index; ; last++) {
      const [block, next] = [blocks[last], blocks[last + 1]];
      if (!block || !next || next.kind === "heading") return last;
      folded = (folded || block.text.startsWith("<details")) && !block.text.includes("</details>");
      const isFresh = next.kind === "list" || isBold(next) || labelLevel(next, blocks[last + 2]) !== null;
      const continues =
        !isFresh && (isTitled || leadsOn(block) || (block.kind === "figure" && /^[a-z]/.test(next.text)));
      if (!folded && !continues && next.kind !== "figure") return last;
    }
  }

  /** The items of a list. The last one runs to `end`, when code follows that its author did not indent. */
  private items(list: Block, end = list.end): Entry[] {
    const items: { block: Block; strays: Block[] }[] = [];
    for (const block of list.children) {
      const previous = items.at(-1);
      // One space is too little for CommonMark to nest an item, but under a label that is what was meant.
      const isStray = previous && this.indent(block) > this.indent(previous.block) && this.isLabel(previous.block);
      if (isStray) previous.strays.push(block);
      else items.push({ block, strays: [] });
    }
    return items
      .map(({ block, strays }, index) =>
        this.item(block, strays, index === items.length - 1 ? end : (strays.at(-1) ?? block).end),
      )
      .filter((entry) => entry.text);
  }

  private indent(block: Block): number {
    return indentOf(this.lines[block.start] ?? "");
  }

  private isLabel({ children: [lead, ...rest] }: Block): boolean {
    return lead !== undefined && rest.length === 0 && (leadsOn(lead) || isBold(lead) || wordCount(lead.text) <= 2);
  }

  private item(block: Block, strays: Block[], end: number): Entry {
    const first = this.lines[block.start] ?? "";
    const width = BULLET.exec(first)?.[0].length ?? 0;
    let text = first.slice(width);
    for (let index = block.start + 1; index < end; index++) text += `\n${dedent(this.lines[index] ?? "", width)}`;
    const entry = this.entry(text, block.start, end);

    const [lead, nested, ...rest] = block.children;
    const list = strays.length
      ? { ...block, children: strays, end }
      : nested?.kind === "list" && rest.length === 0
        ? nested
        : null;
    if (lead?.kind === "paragraph" && list)
      entry.group = { lead: this.entry(lead.text, lead.start, lead.end), items: this.items(list, end) };
    return entry;
  }

  private prose(start: number, end: number): Entry {
    const margin = Math.min(3, indentOf(this.lines[start] ?? ""));
    const text = this.lines.slice(start, end).map((line) => dedent(line, margin));
    return { ...this.entry(text.join("\n"), start, end), prose: true };
  }

  private entry(text: string, start: number, end: number): Entry {
    const { firstLine } = this.notes;
    return {
      text: toMarkdownText(text, this.notes).replace(/^\n+/, "").trimEnd(),
      headings: this.headings,
      line: firstLine === null ? null : firstLine + start,
      endLine: firstLine === null ? null : firstLine + end - 1,
    };
  }
}

/** Splits the notes of `version` into items and passages, each with the headings above it. */
export function splitNotes(notes: Notes, version: string): Entry[] {
  return new Splitter(notes, version).split();
}
