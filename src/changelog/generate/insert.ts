import { classifyHeading } from "../../core/classify/headings.ts";
import { groupBy } from "../../core/model/collections.ts";
import { ChangelensError } from "../../core/model/errors.ts";
import { stripMarkdown } from "../../core/model/markup.ts";
import { UNRELEASED } from "../../core/model/report.ts";
import { isBlank } from "../../core/notes/lines.ts";
import { type Mark, readOutline } from "../../core/notes/outline.ts";
import type { Section } from "../../core/notes/sections.ts";
import { compareVersions, isPrerelease, parseVersion, versionIdentity } from "../../core/versions/version.ts";
import { type Document, readDocument } from "../document/document.ts";
import { checkNoConflict } from "../document/safety.ts";
import { titleStart } from "../document/splice.ts";

export interface Addition {
  version: string;
  /** From its heading on, with no line end after it. */
  text: string;
}

const FOOT = /^\s*$|^ {0,3}\[[^\]]+\]:\s|^<!--.*-->\s*$/;

/** A Markdown changelog that releases are added to. Its own lines never change. */
export class ExistingChangelog {
  private readonly document: Document;
  private readonly lines: readonly string[];
  private readonly sections: Section[];
  private readonly headings: Mark[];
  /** The versions that it has, and for tags that are not versions, the first word of each heading. */
  private readonly known: Set<string>;

  constructor(text: string, name: string) {
    this.document = readDocument(text, name);
    const { lines, written, format, sections } = this.document;
    if (format !== "markdown" && (format !== "text" || sections.length > 0)) {
      throw new ChangelensError("unsafe-edit", `${name} is not Markdown, so releases cannot be added to it.`, {
        hint: "Name a Markdown file, or print the releases and copy them in.",
      });
    }
    checkNoConflict(this.document);
    this.lines = written;
    this.sections = sections;
    this.headings = readOutline(lines).marks.filter(({ style }) => style === "heading");
    const words = this.headings.map((mark) => stripMarkdown(mark.text).replace(/^\[|\]?(?:\s.*)?$/g, ""));
    this.known = new Set([
      ...sections.map(({ title }) => versionIdentity(title.version.text)),
      ...words.filter((word) => !parseVersion(word)),
      ...(this.unreleased ? [UNRELEASED] : []),
    ]);
  }

  has(version: string): boolean {
    return this.known.has(versionIdentity(version));
  }

  get versions(): string[] {
    return this.sections.map(({ title }) => title.version.text);
  }

  /** What stands under a version's heading, or under Unreleased. */
  notesOf(version: string): string {
    if (version === UNRELEASED) {
      const start = this.unreleased?.end ?? this.lines.length;
      return this.lines.slice(start, this.sections.find(({ mark }) => mark.start >= start)?.mark.start).join("\n");
    }
    return this.sections
      .filter(({ title }) => versionIdentity(title.version.text) === versionIdentity(version))
      .map(({ mark, end }) => this.lines.slice(mark.end, end).join("\n"))
      .join("\n");
  }

  /** Its highest version that is no prerelease. */
  get latest(): string | undefined {
    const versions = this.sections.map(({ title }) => title.version);
    return versions
      .filter((version) => !isPrerelease(version))
      .sort(compareVersions)
      .at(-1)?.text;
  }

  /** The level that most of its releases' headings have. */
  get level(): number {
    const titles = this.sections.map(({ mark }) => mark).filter(({ style }) => style === "heading");
    const [commonest] = [...groupBy(titles, ({ level }) => level)].sort(([, a], [, b]) => b.length - a.length);
    return commonest?.[0] ?? this.unreleased?.level ?? 2;
  }

  get bullet(): string {
    return this.lines.slice(this.sections[0]?.mark.start).find((line) => /^[-*+] \S/.test(line))?.[0] ?? "-";
  }

  /** The text with these releases, which are newest first, each in its place among the others. */
  with(additions: readonly Addition[]): string {
    const { isOldestFirst } = this.document;
    const direction = isOldestFirst ? -1 : 1;
    const [top, bottom] = [this.top(), this.bottom()];
    let next = 0;
    const placeOf = ({ version: written }: Addition): number => {
      const version = parseVersion(written);
      if (!version) return isOldestFirst ? bottom : top;
      const precedes = ({ title }: Section): boolean => direction * compareVersions(title.version, version) > 0;
      let section = this.sections[next];
      while (section && precedes(section)) section = this.sections[++next];
      return section ? this.startOf(section.mark) : bottom;
    };
    const places = groupBy(isOldestFirst ? additions.toReversed() : additions, placeOf);
    // The last line has no line end of its own, so an empty one stands for the end of the file.
    const lines = this.lines.at(-1) === "" || !places.has(this.lines.length) ? this.lines : [...this.lines, ""];
    return lines
      .flatMap((line, index) => {
        const added = places.get(index)?.map(({ text }) => text);
        if (!added) return line;
        const before = index > 0 && !isBlank(lines[index - 1]) ? [""] : [];
        return [...before, added.join("\n\n"), ...(isBlank(line) ? [] : [""]), line];
      })
      .join("\n");
  }

  private get unreleased(): Mark | undefined {
    return this.document.unreleased.find(({ planned }) => !planned)?.mark;
  }

  private startOf({ start }: Mark): number {
    return titleStart(this.document, start);
  }

  /** Where the newest release goes: under the title and any Unreleased section. */
  private top(): number {
    const { unreleased, level } = this;
    const first =
      this.sections[0]?.mark ??
      this.headings.find((mark) => mark.level === level && mark.start > (unreleased?.start ?? -1));
    return first ? this.startOf(first) : this.bottom();
  }

  /** After the last release, and before any closing section and the link definitions. */
  private bottom(): number {
    const last = this.sections.at(-1)?.mark ?? this.unreleased;
    const closing =
      last?.style === "heading" &&
      this.headings.find((mark) => mark.start > last.start && mark.level <= last.level && !classifyHeading(mark.text));
    if (closing) return this.startOf(closing);
    return this.lines.findLastIndex((line) => !FOOT.test(line)) + 1;
  }
}
