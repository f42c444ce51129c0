import { classifyHeading } from "../../core/classify/headings.ts";
import { groupBy } from "../../core/model/collections.ts";
import { ChangelensError } from "../../core/model/errors.ts";
import { stripMarkdown } from "../../core/model/markup.ts";
import { UNRELEASED } from "../../core/model/report.ts";

import { type Mark, readOutline } from "../../core/notes/outline.ts";
import type { Section } from "../../core/notes/sections.ts";
import {
  compareVersions,
  isPrerelease,
  parseVersion,
  type Version,
  versionIdentity,
} from "../../core/versions/version.ts";
import { expectedLinks } from "../document/addresses.ts";
import { defineReleases, footSplices, type ReleaseLink } from "../document/definitions.ts";
import { type Document, readDocument } from "../document/document.ts";
import { checkNoConflict, isPlainHeading } from "../document/safety.ts";
import { applySplices, type Splice, setApart, titleStart } from "../document/splice.ts";

export interface Addition {
  version: string;
  /** From its heading on, with no line end after it. */
  text: string;
  /** What its heading needs defined at the foot. */
  link?: ReleaseLink | undefined;
}

const FOOT = /^\s*$|^ {0,3}\[[^\]]+\]:\s|^<!--.*-->\s*$|^\.\. _/;

/**
 * The index in a list at which the fewest versions are on the wrong side of a new one. A backport may stand above
 * higher versions, so the first lower one is not always the place. `direction` is 1 for newest first.
 */
function placeAmong(sections: readonly Section[], version: Version, direction: number): number {
  let [place, score, best] = [0, 0, 0];
  for (const [index, { title }] of sections.entries()) {
    score += direction * compareVersions(title.version, version) > 0 ? 1 : -1;
    if (score > best) [place, best] = [index + 1, score];
  }
  return place;
}

/** A changelog that releases are added to. Its own entries never change. */
export class ExistingChangelog {
  readonly document: Document;
  private readonly lines: readonly string[];
  private readonly sections: Section[];
  private readonly headings: Mark[];
  /** The versions that it has, and for tags that are not versions, the first word of each heading. */
  private readonly known: Set<string>;

  constructor(text: string, name: string) {
    this.document = readDocument(text, name);
    const { lines, written, format, sections } = this.document;
    const isRst = format === "rst" && this.model !== undefined;
    if (format !== "markdown" && !isRst && (format !== "text" || sections.length > 0)) {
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

  /** The heading of its latest release, if new ones can be written like it. */
  get model(): Mark | undefined {
    const mark = this.document.releases[0]?.mark;
    return mark && isPlainHeading(this.document, mark) ? mark : undefined;
  }

  /** The level of its latest releases' headings. */
  get level(): number {
    return (
      this.document.releases.find(({ mark }) => mark.style === "heading")?.mark.level ?? this.unreleased?.level ?? 2
    );
  }

  get bullet(): string {
    return this.lines.slice(this.sections[0]?.mark.start).find((line) => /^[-*+] \S/.test(line))?.[0] ?? "-";
  }

  /** The text with these releases, which are newest first, each in its place. The Unreleased link moves on to `next`. */
  with(additions: readonly Addition[], next?: string): string {
    const { document } = this;
    const { isOldestFirst } = document;
    const direction = isOldestFirst ? -1 : 1;
    const [top, bottom] = [this.top(), this.bottom()];

    const placeOf = ({ version: written }: Addition): number => {
      const version = parseVersion(written);
      if (!version) return isOldestFirst ? bottom : top;
      const section = this.sections[placeAmong(this.sections, version, direction)];
      return section ? this.startOf(section.mark) : bottom;
    };
    const places = groupBy(isOldestFirst ? additions.toReversed() : additions, placeOf);
    // The last line has no line end of its own, so an empty one stands for the end of the file.
    const lines = this.lines.at(-1) === "" || !places.has(this.lines.length) ? this.lines : [...this.lines, ""];
    const edited = { ...document, written: lines };
    const blocks = [...places].map(([at, added]) => setApart(edited, at, [added.map(({ text }) => text).join("\n\n")]));
    const links = additions.flatMap(({ link }) => link ?? []);
    return applySplices(edited, [...blocks, ...defineReleases(document, links), ...this.movedLink(next)]);
  }

  private movedLink(next: string | undefined): Splice[] {
    const [unreleased] = this.document.unreleased;
    if (!next || !unreleased || unreleased.planned) return [];
    return footSplices(this.document, unreleased, undefined, expectedLinks(this.document, unreleased, next));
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
