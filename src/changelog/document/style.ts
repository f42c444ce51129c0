import { classifyHeading } from "../../core/classify/headings.ts";
import type { Block } from "../../core/notes/blocks.ts";
import { isBlank, nextFilled } from "../../core/notes/lines.ts";
import type { Mark } from "../../core/notes/outline.ts";
import type { Document } from "./document.ts";
import { typeOfHeading } from "./headings.ts";
import { type Body, ITEM_LEVEL, type Part, readBody } from "./parts.ts";
import { headingStart, titleToRst, toRst } from "./rst.ts";

/** How far back a file's habits are looked for. Older releases show habits that it has given up. */
const RECENT_RELEASES = 20;
/** This many releases in a row without sections show that the file does without them. */
const FLAT_RELEASES = 3;

const ITEM = /^([ \t]*)([-*+•]|\d{1,9}[.)])([ \t]{1,4}(?=\S))?/;
/** "Refactor" and "Tests" are about the project's own workings too, but hold only some of that work. */
const ANY_MAINTENANCE = /chore|internal|maint|housekeeping|misc|under the hood/i;

/** A heading like the one at `start`, with other words. */
export function headingLike(document: Document, { start, end }: Mark | Block, words: string): string[] {
  const [line = "", underline = ""] = document.written.slice(start, end);
  if (end - start > 1) {
    const isRst = document.format === "rst";
    const text = isRst ? titleToRst(words) : words;
    const width = underline.trim().length === line.trim().length ? text.length : underline.trim().length;
    const rule = underline
      .trim()
      .charAt(0)
      .repeat(isRst ? Math.max(width, text.length, 3) : Math.max(width, 2));
    return headingStart(document, start) < start ? [rule, text, rule] : [text, rule];
  }
  const hashes = /#+/.exec(line)?.[0] ?? "##";
  return [/ #+ *$/.test(line) ? `${hashes} ${words} ${hashes}` : `${hashes} ${words}`];
}

/** Whether a blank line follows the title of a release. */
export function hasBlankLineAfterTitle({ releases, lines }: Document): boolean {
  const model = releases.find(({ mark, end }) => nextFilled(lines, mark.end) < end);
  return !model || isBlank(lines[model.mark.end]);
}

const isNested = (part: Part | undefined): boolean => part?.heading.level === ITEM_LEVEL;

/** The way that a file writes its sections and lists, learnt from the section at hand and the latest releases. */
export class Style {
  private readonly document: Document;
  private readonly level: number;
  private readonly own: Body;
  private readonly bodies: Body[];
  private readonly parts: Part[];

  /** `level` is that of the release's own heading, and `own` is what it has so far. */
  constructor(document: Document, level: number, own: Body = { parts: [], lists: [] }) {
    this.document = document;
    this.level = level;
    this.own = own;
    this.bodies = [own, ...document.releases.slice(0, RECENT_RELEASES).map((release) => readBody(document, release))];
    const parts = this.bodies.flatMap((body) => body.parts).filter(({ heading }) => this.isWritable(heading));
    this.parts = parts.filter((part) => isNested(part) === isNested(parts[0]));
  }

  /** Whether a release is one list, with no sections. */
  get isFlat(): boolean {
    if (this.own.parts.length > 0) return false;
    // There is no telling which underline a section would have.
    if (this.document.format === "rst" && !this.parts.some(({ type }) => type)) return true;
    const latest = this.bodies.filter(({ lists }) => lists.length > 0).slice(0, FLAT_RELEASES);
    return latest.length === FLAT_RELEASES && latest.every(({ parts }) => parts.length === 0);
  }

  /** Whether Changed comes before Fixed, as Keep a Changelog has it. */
  get putsChangedFirst(): boolean {
    const orders = this.bodies.map(({ parts }) =>
      parts.flatMap(({ type }) => (type === "changed" || type === "fixed" ? type : [])),
    );
    return orders.find((types) => new Set(types).size > 1)?.[0] === "changed";
  }

  /** The file's own section for what we would put under `title`, such as "Bug Fixes" for "Fixed". */
  twinOf(title: string): Part | undefined {
    const [type, rule] = [typeOfHeading(title), classifyHeading(title)];
    const isAlike = (name: string): boolean =>
      rule !== undefined &&
      // A longer name says something of its own release.
      name.split(" ").length <= 3 &&
      classifyHeading(name)?.id === rule.id &&
      (rule.tone !== "internal" || ANY_MAINTENANCE.test(name));
    return this.parts.find((part) => (type ? part.type === type : isAlike(part.name)));
  }

  /** The lines that open a new section, with the blank line after them if the file has one. */
  heading(title: string): string[] {
    const twin = this.twinOf(title);
    // Beside other sections it must have their rank, or one would fall under another.
    const sibling = this.parts.find((part) => this.own.parts.includes(part));
    const model = sibling ?? this.parts.find((part) => part.type) ?? twin;
    const name = this.nameFor(title, twin, model);
    if (!model) return [`${"#".repeat(Math.min(6, this.level + 1))} ${name}`, ...this.gapAfter(model)];
    if (model.heading.level <= 6) return [...headingLike(this.document, model.heading, name), ...this.gapAfter(model)];
    const label = this.document.written[model.heading.start] ?? "";
    return [
      label.includes(model.name) ? label.replace(model.name, () => name) : `**${name}**`,
      ...this.gapAfter(model),
    ];
  }

  /** Whether a blank line stands between one section and the next. */
  hasGapBetweenSections(): boolean {
    const second = this.bodies.find(({ parts }) => parts.length > 1)?.parts[1];
    if (!second) return true;
    const { level, start, end } = second.heading;
    const mayTouch = isNested(second) || (level <= 6 && end - start === 1);
    return !mayTouch || isBlank(this.document.lines[start - 1]);
  }

  /** The blank line, if any, between a heading and its list. */
  gapAfter(part: Part | undefined): string[] {
    const filled = [part, ...this.parts].find((model) => model?.blocks.length);
    const hasGap = filled ? isBlank(this.document.lines[filled.heading.end]) : hasBlankLineAfterTitle(this.document);
    return hasGap ? [""] : [];
  }

  /** Items, from Markdown, to go on the end of `list` or to make a new one. */
  items(texts: readonly string[], list?: Block): string[] {
    const { written, lines, format } = this.document;
    const bulletOf = (block: Block | undefined): string[] =>
      ITEM.exec(written[block?.children.at(-1)?.start ?? -1] ?? "") ?? [];
    const isInItem = isNested(this.parts[0]) && !this.isFlat;
    const lists = isInItem ? this.parts.flatMap(({ blocks }) => blocks) : this.bodies.flatMap((body) => body.lists);
    const model = list ?? lists.find((other) => /^[-*+]/.test(bulletOf(other)[2] ?? ""));
    const [, indent = isInItem ? "  " : "", bullet = "-", space = " "] = bulletOf(model);
    const last = list?.children.at(-1);
    const isLoose = last && last !== list?.children[0] && isBlank(lines[last.start - 1]);
    return texts.flatMap((text, index) => {
      const opening = indent + bullet.replace(/\d+/, (number) => String(Number(number) + index + 1)) + space;
      const margin = opening.replace(/[^\t]/g, " ");
      const own = (format === "rst" ? toRst(text) : text).split("\n");
      const item = own.map((line, at) => (at === 0 ? opening + line : line && margin + line));
      return isLoose ? ["", ...item] : item;
    });
  }

  private isWritable({ start }: Block): boolean {
    return !/^ *</.test(this.document.lines[start] ?? "");
  }

  private nameFor(title: string, twin: Part | undefined, model: Part | undefined): string {
    if (twin) {
      const isHeading = twin.heading.level <= 6 && (model?.heading.level ?? 0) <= 6;
      return isHeading ? twin.heading.text : twin.name;
    }
    const isShouted = model && /^[A-Z ]{4,}$/.test(model.name) && typeOfHeading(model.name);
    return isShouted ? title.toUpperCase() : title.charAt(0).toUpperCase() + title.slice(1);
  }
}
