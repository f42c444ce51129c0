import type { Block } from "../../core/notes/blocks.ts";
import { isBlank, nextFilled } from "../../core/notes/lines.ts";
import type { Mark } from "../../core/notes/outline.ts";
import type { Document, Unreleased } from "./document.ts";
import type { EntryType } from "./entry-types.ts";
import { typeOfHeading } from "./headings.ts";
import { type Body, type Part, readBody } from "./parts.ts";

/** How far back a file's habits are looked for. Older releases show habits that it has given up. */
const RECENT_RELEASES = 20;

const ITEM = /^([ \t]*)([-*+•]|\d{1,9}[.)])([ \t]{1,4}(?=\S))?/;

/** A heading like the one at `start`, with other words. */
export function headingLike({ written }: Document, { start, end }: Mark | Block, text: string): string[] {
  const [line = "", underline = ""] = written.slice(start, end);
  if (end - start > 1) {
    const width = underline.trim().length === line.trim().length ? text.length : underline.trim().length;
    return [text, underline.trim().charAt(0).repeat(Math.max(width, 2))];
  }
  const hashes = /#+/.exec(line)?.[0] ?? "##";
  return [/ #+ *$/.test(line) ? `${hashes} ${text} ${hashes}` : `${hashes} ${text}`];
}

/** Whether a blank line follows the title of a release. */
export function hasBlankLineAfterTitle({ releases, lines }: Document): boolean {
  const model = releases.find(({ mark, end }) => nextFilled(lines, mark.end) < end);
  return !model || isBlank(lines[model.mark.end]);
}

/** The way that a file writes its sections and lists, learnt from Unreleased and the latest releases. */
export class Style {
  private readonly document: Document;
  private readonly unreleased: Unreleased;
  private readonly own: Body;
  private readonly bodies: Body[];
  private readonly parts: Part[];

  constructor(document: Document, unreleased: Unreleased, own: Body) {
    this.document = document;
    this.unreleased = unreleased;
    this.own = own;
    this.bodies = [own, ...document.releases.slice(0, RECENT_RELEASES).map((release) => readBody(document, release))];
    this.parts = this.bodies.flatMap(({ parts }) => parts).filter(({ heading }) => this.isWritable(heading));
  }

  /** The lines that open a new section, with the blank line after them if the file has one. */
  heading(type: EntryType): string[] {
    const twin = this.parts.find((part) => part.type === type);
    // Beside other sections it must have their rank, or one would fall under another.
    const sibling = this.parts.find((part) => this.own.parts.includes(part));
    const model = sibling ?? twin ?? this.parts.find((part) => part.type);
    const name = this.nameFor(type, twin, model);
    if (!model) return [`${"#".repeat(Math.min(6, this.unreleased.mark.level + 1))} ${name}`, ...this.gapAfter(model)];
    if (model.heading.level <= 6) return [...headingLike(this.document, model.heading, name), ...this.gapAfter(model)];
    const label = this.document.written[model.heading.start] ?? "";
    return [
      label.includes(model.name) ? label.replace(model.name, () => name) : `**${name}**`,
      ...this.gapAfter(model),
    ];
  }

  /** Whether a blank line stands between one section and the next. */
  hasGapBetweenSections(): boolean {
    const second = this.bodies.find(({ parts }) => parts.length > 1)?.parts[1]?.heading;
    const isAtx = second && second.level <= 6 && second.end - second.start === 1;
    return !isAtx || isBlank(this.document.lines[second.start - 1]);
  }

  /** The blank line, if any, between a heading and its list. */
  gapAfter(part: Part | undefined): string[] {
    const filled = [part, ...this.parts].find((model) => model?.blocks.length);
    const hasGap = filled ? isBlank(this.document.lines[filled.heading.end]) : hasBlankLineAfterTitle(this.document);
    return hasGap ? [""] : [];
  }

  /** Items to go on the end of `list`, or to make a new one. */
  items(texts: readonly string[], list?: Block): string[] {
    const bulletOf = (block: Block | undefined): string[] =>
      ITEM.exec(this.document.written[block?.children.at(-1)?.start ?? -1] ?? "") ?? [];
    const model =
      list ?? this.bodies.flatMap(({ lists }) => lists).find((other) => /^[-*+]/.test(bulletOf(other)[2] ?? ""));
    const [, indent = "", bullet = "-", space = " "] = bulletOf(model);
    const last = list?.children.at(-1);
    const isLoose = last && last !== list?.children[0] && isBlank(this.document.lines[last.start - 1]);
    return texts.flatMap((text, index) => {
      const opening = indent + bullet.replace(/\d+/, (number) => String(Number(number) + index + 1)) + space;
      const margin = opening.replace(/[^\t]/g, " ");
      const lines = text.split("\n").map((line, at) => (at === 0 ? opening + line : line && margin + line));
      return isLoose ? ["", ...lines] : lines;
    });
  }

  private isWritable({ start }: Block): boolean {
    return !/^ *</.test(this.document.lines[start] ?? "");
  }

  private nameFor(type: EntryType, twin: Part | undefined, model: Part | undefined): string {
    if (twin) {
      const isHeading = twin.heading.level <= 6 && (model?.heading.level ?? 0) <= 6;
      return isHeading ? twin.heading.text : twin.name;
    }
    const isShouted = model && /^[A-Z ]{4,}$/.test(model.name) && typeOfHeading(model.name);
    return isShouted ? type.toUpperCase() : type.charAt(0).toUpperCase() + type.slice(1);
  }
}
