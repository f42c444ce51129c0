import {
  ADDS_ONLY,
  DEPRECATES,
  EXPLANATION,
  IS_GONE,
  NOT_A_STEP,
  OFFERS_TOOL,
  SAYS_BREAKING,
} from "../classify/guide-rules.ts";
import { scopeIn } from "../classify/headings.ts";
import { isPointer } from "../classify/pointer.ts";
import { readStatement } from "../classify/statement.ts";
import type { Entry, Notes } from "../model/listing.ts";
import { stripMarkdown } from "../model/markup.ts";
import { type Change, GUIDE_RULE } from "../model/report.ts";
import { lineUrl } from "../model/repository.ts";
import { type Block, readBlocks } from "../notes/blocks.ts";
import { splitNotes, toMarkdownText } from "../notes/entries.ts";
import { targetOf } from "../notes/guide-parts.ts";
import { END_OF_BLOCK } from "../notes/site-markup.ts";
import { tidy } from "../notes/tidy.ts";

interface Section {
  /** As Markdown, and as plain text. */
  written: string;
  title: string;
  level: number;
  /** The index of its heading's line, and of the line after its last sub-section. */
  start: number;
  end: number;
  /** What stands before its first sub-section. */
  blocks: Block[];
  children: Section[];
}

type Step = Pick<Entry, "text" | "line" | "headings"> & { title: string };

const LINK_ONLY = /^\[[^\]]*\]\(#[^)]*\)\W*(?:$|\n)/;
const BEFORE_AND_AFTER = /^ *```\w*\n[^`]*```[^`]{0,80}```/m;
const NAMES_A_GROUP =
  /\b(?:changes|others?|misc\w*|advanced|removals|deprecations|removed(?! .*`)(?: \w+){0,3}|general)\W*$|^changes (?:to|in|for)\b|^(?:version|platform) support$|^upgrad(?:e|ing)$/i;

/** Guides fold steps away in `<details>`, which the page does for us. */
function withoutFolds(lines: readonly string[]): string[] {
  const unfolded = lines.map((line) =>
    line.replace(/<\/?details[^<>]*>|<summary>.{0,30}(?:click|expand).{0,30}<\/summary>/gi, ""),
  );
  return tidy(unfolded).map((line) => (line === END_OF_BLOCK ? "" : line.replace(/^###### (?=.*[:*]$)/, "")));
}

function readSections(notes: Notes): Section {
  const root: Section = {
    written: "",
    title: "",
    level: 0,
    start: 0,
    end: notes.lines.length,
    blocks: [],
    children: [],
  };
  const open = [root];
  for (const block of readBlocks(notes.lines)) {
    if (block.kind !== "heading") {
      open.at(-1)?.blocks.push(block);
      continue;
    }
    for (let last = open.at(-1); last && last.level >= block.level; last = open.at(-1)) {
      last.end = block.start;
      open.pop();
    }
    const written = toMarkdownText(block.text, notes)
      .replace(/<a [^<>]*> *<\/a>|\*\*|^\d+[.)] /g, "")
      .trim();
    const section = {
      ...root,
      written,
      title: stripMarkdown(written).replace(/^[^\w`"<@$.-]+/, ""),
      level: block.level,
      start: block.start,
      blocks: [],
      children: [],
    };
    open.at(-1)?.children.push(section);
    open.push(section);
  }
  return root;
}

const statesChange = ({ title }: Section): boolean => SAYS_BREAKING.test(title) && !NAMES_A_GROUP.test(title);

const isGuideTitle = (section: Section): boolean =>
  !NOT_A_STEP.test(section.title) &&
  !/\bstep\b/i.test(section.title) &&
  (/\b(?:migration|upgrade) (?:guide|notes)\b/i.test(section.title) ||
    (targetOf(section.title) !== null &&
      (section.start < 10 || /migrat|upgrad/i.test(section.title)) &&
      !statesChange(section)));

/** The sub-sections that are steps themselves. The others only explain the step above them, and stay in it. */
function ownSteps(section: Section): Section[] {
  const { children } = section;
  const others = children.filter(({ title }) => !EXPLANATION.test(title));
  const isOneStep =
    statesChange(section) && (others.length * 2 < children.length || (others.length < 4 && !others.some(statesChange)));
  return isOneStep || !others[0] ? [] : children.slice(children.indexOf(others[0]));
}

/** Bare names, and the cells of a table, make sense only together. */
const standsAlone = ({ children: [first] }: Block): boolean =>
  first?.kind === "paragraph" && (first.text.replace(/`[^`]*`|\]\([^)]*\)/g, "").match(/[a-z]{2,}/gi)?.length ?? 0) > 1;

class StepReader {
  readonly steps: Step[] = [];
  private readonly notes: Notes;

  constructor(notes: Notes) {
    this.notes = notes;
  }

  /** `isWary` holds under a title such as "What's new", where only a title that tells of a break counts. */
  read(section: Section, above: readonly string[], isWary: boolean): void {
    const { title, children } = section;
    const isTitle = !title || (above.length === 0 && isGuideTitle(section));
    const isSkipped =
      !isTitle &&
      (NOT_A_STEP.test(title) || isWary) &&
      !statesChange(section) &&
      !(isWary && NAMES_A_GROUP.test(title));
    const headings = isTitle || isSkipped ? above : [...above, title];
    const separate = isTitle || isSkipped ? children : ownSteps(section);
    if (!isSkipped) this.readBody(section, separate[0]?.start ?? section.end, headings, isTitle, separate.length > 0);
    for (const child of separate) this.read(child, headings, isSkipped);
  }

  private readBody(
    section: Section,
    end: number,
    headings: readonly string[],
    isTitle: boolean,
    isGroup: boolean,
  ): void {
    const { written, title, start, blocks } = section;
    const first = blocks[0]?.start ?? section.children[0]?.start ?? end;
    const lines = this.notes.lines.slice(first, end);
    const lists = blocks.filter(({ kind }) => kind === "list");
    const listed = lists.reduce((sum, list) => sum + list.end - list.start, 0);
    const paragraphs = blocks.filter(({ kind }) => kind === "paragraph");
    const prose = paragraphs.reduce((sum, block) => sum + block.end - block.start, 0);
    const items = lists.flatMap(({ children }) => children);
    const isList =
      items.filter(standsAlone).length > items.length / 2 &&
      !statesChange(section) &&
      listed >= prose * (NAMES_A_GROUP.test(title) ? 0.5 : 2);
    if (isList || (isTitle && isGroup) || (isTitle && lists.length > 0)) {
      const entries = splitNotes({ ...this.notes, lines, firstLine: (this.notes.firstLine ?? 1) + first }, "");
      for (const entry of entries) this.readEntry(entry, headings, isTitle && isGroup);
      return;
    }
    const body = toMarkdownText(lines.join("\n"), this.notes).trim();
    if (!statesChange(section) && OFFERS_TOOL.test(paragraphs[0]?.text ?? "")) return;
    // What leads up to other steps is no step, unless its title says what changed.
    if (
      statesChange(section)
        ? isGroup && body.length < 200
        : isGroup || !(SAYS_BREAKING.test(body) || BEFORE_AND_AFTER.test(body))
    )
      return;
    const line = (this.notes.firstLine ?? 1) + start;
    this.steps.push({
      title,
      text: isTitle ? body : `**${written}**\n\n${body}`.trim(),
      line,
      headings: headings.slice(0, -1),
    });
  }

  /** Under a title that says "Removed", an item may be a bare name. Anywhere else it must tell of a change. */
  private readEntry(entry: Entry, headings: readonly string[], isIntro: boolean): void {
    const { text, line, prose, group } = entry;
    const statement = readStatement(text);
    if (LINK_ONLY.test(text) || isPointer(statement) || ADDS_ONLY.test(statement.subject)) return;
    if (prose && group?.items.every((item) => SAYS_BREAKING.test(item.text) || LINK_ONLY.test(item.text))) {
      for (const item of group.items) this.readEntry(item, headings, isIntro);
      return;
    }
    if ((prose || isIntro) && !text.includes("`")) return;
    if (
      prose &&
      (isIntro ||
        (!group &&
          /^(?:for (?:example|instance|more)|note\b|see\b|this\b|however|in (?:other|particular)|also\b)/i.test(text)))
    )
      return;
    if (entry.headings.some((heading) => NOT_A_STEP.test(heading))) return;
    const all = [...headings, ...entry.headings];
    const isAnnounced = !prose && (SAYS_BREAKING.test(all.join(" ")) || (text.includes("`") && !isIntro));
    if (isAnnounced || SAYS_BREAKING.test(text))
      this.steps.push({ title: statement.opening, text, line, headings: all });
  }
}

function isDeprecation({ title, headings }: Step): boolean {
  const telling = [title.split(/\. /, 1)[0] ?? "", ...headings.toReversed()].find(
    (text) => DEPRECATES.test(text) || IS_GONE.test(text),
  );
  return telling !== undefined && !IS_GONE.test(telling);
}

/** The steps of one part of an upgrade guide, as changes of the release that it leads to. */
export function guideSteps(part: Notes, version: string): Change[] {
  const notes = { ...part, lines: withoutFolds(part.lines) };
  const reader = new StepReader(notes);
  reader.read(readSections(notes), [], false);
  return reader.steps.map((step) => {
    const scope = scopeIn(step.headings.filter((heading) => !SAYS_BREAKING.test(heading)));
    const breaking = isDeprecation(step) ? null : ({ kind: "marked", rule: GUIDE_RULE } as const);
    return {
      version,
      category: breaking ? "breaking" : "deprecations",
      heading: step.headings.at(-1) ?? null,
      ...(scope && { scope }),
      text: step.text,
      breaking,
      rule: GUIDE_RULE,
      line: null,
      endLine: null,
      ...(part.url && { url: lineUrl(part.url, step.line) }),
    };
  });
}
