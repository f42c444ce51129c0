import type { Notes } from "../model/listing.ts";
import { stripMarkdown } from "../model/markup.ts";
import { compareNumbers, parseVersion, type Version } from "../versions/version.ts";
import { readLayout } from "./changelog.ts";

/** The words that a title may hold beside its versions and the project's name. */
const FILLER = new Set(
  `migration migrations migrating migrate upgrade upgrades upgrading update updating porting moving transition breaking
  guide guides notes note steps instructions checklist path overview changes change major version versions release
  series to from for in of the a an and or on your app apps application code welcome how what s new has changed x v
  md mdx rst adoc txt markdown index readme later earlier higher above latest`.split(/\s+/),
);
const NUMBER = /(?<![a-z\d.])v?(\d{1,4}(?:\.\d{1,4}){0,2})(?:\.?[x*])*(?:-?(?:alpha|beta|rc)[.\d]*)?(?![a-z\d])/gi;

export const wordsOf = (text: string): string[] => text.toLowerCase().match(/[a-z]+/g) ?? [];

/** The words of a title that are neither filler, a version nor the project's name. */
export function otherWords(title: string, names: readonly string[]): string[] {
  const own = new Set(names.flatMap((name) => [...wordsOf(name), wordsOf(name).join("")]));
  return wordsOf(title.replace(NUMBER, " ")).filter((word) => !FILLER.has(word) && !own.has(word));
}

/** "From 7" leads to 8, "from 0.22" to 0.23, and "from 7.1" to 7.2 or whatever follows it. */
function successor({ numbers: [major = 0, minor = 0] }: Version): Version | null {
  return parseVersion(major === 0 || minor > 0 ? `${major}.${minor + 1}` : String(major + 1));
}

/** The version that a title such as "Migrating to v9", "6.0 to 7.0" or "Migration from v7" leads to. */
export function targetOf(title: string): Version | null {
  const found = [...title.matchAll(NUMBER)].map((match) => ({
    version: parseVersion(match[1] ?? ""),
    isOrigin: /\bfrom\b(?!.*(?:\bto\b|\d))/i.test(title.slice(0, match.index)),
  }));
  const versions = found.flatMap(({ version, isOrigin }) => (version && !isOrigin ? version : []));
  const origin = found[0]?.version;
  return versions.sort(compareNumbers).at(-1) ?? (origin ? successor(origin) : null);
}

/** For a guide whose titles name no version: the highest major one that its text keeps coming back to. */
function mostDiscussed(lines: readonly string[], names: readonly string[]): Version | null {
  const own = new Set(names.flatMap(wordsOf));
  const counts = new Map<number, number>();
  for (const [, word = "", v, major] of lines
    .join("\n")
    .matchAll(/\b(?:([a-z]{2,20}) )?(v)?(\d{1,2})(?:\.[0x])*\b(?!\.\d)/gi)) {
    if (v || own.has(word.toLowerCase()) || /^version$/i.test(word))
      counts.set(Number(major), (counts.get(Number(major)) ?? 0) + 1);
  }
  const often = [...counts].filter(([, count]) => count >= Math.max(2, Math.max(...counts.values()) / 4));
  return often.length > 0 ? parseVersion(String(Math.max(...often.map(([major]) => major)))) : null;
}

/** A part that sends the reader to an older guide, or to the release notes. */
function onlyLinks(lines: readonly string[]): boolean {
  const [, ...body] = lines.filter((line) => /\w/.test(line));
  return body.length < 3 && body.every((line) => /\]\(|https?:|:doc:/.test(line) && !/^\s*[-*+] /.test(line));
}

export interface GuideFile {
  fileName: string;
  /** Those of the project and the package. */
  names: readonly string[];
  /** The version in its path. */
  named?: Version | undefined;
}

export interface ParsedGuide {
  title: string;
  parts: { target: Version; notes: Notes }[];
}

/** Divides an upgrade guide into its parts, one for each version that it leads to. */
export function readGuide(text: string, { fileName, names, named }: GuideFile): ParsedGuide {
  const { lines, format, links, marks } = readLayout(text, { fileName });
  const headings = marks.filter(({ style }) => style === "heading");
  const frontMatter = lines[0] === "---" ? lines.slice(0, lines.indexOf("---", 1) + 1) : [];
  const declared = frontMatter.find((line) => line.startsWith("title:"))?.slice(6);
  const title = stripMarkdown(declared ?? headings[0]?.text ?? "");

  const starts = headings.flatMap(({ text, start, level }) => {
    const words = stripMarkdown(text).replace(/\(?\d{4}-\d\d-\d\d\)?|\{#.*\}/, "");
    // "1. Update your code" is a step.
    const target = otherWords(words, names).length === 0 && !/^\d+[.)]? (?!to\b)[a-z]/i.test(words) && targetOf(words);
    return target ? { target, start, level } : [];
  });
  const fromTitle = otherWords(title, names).length <= (named ? 3 : 1) ? targetOf(title) : null;
  const whole = fromTitle ?? named ?? (starts.length === 0 ? mostDiscussed(lines, names) : null);
  // In a file for one version, a heading with another one refers to it, unless it has the rank of the title.
  const isPart = ({ level }: { level: number }): boolean =>
    !whole || (!named && level <= (headings[0]?.level ?? 1) + 1);
  const bounds = [
    ...(whole ? [{ target: whole, start: frontMatter.length, level: 0 }] : []),
    ...starts.filter(isPart),
  ].filter(
    ({ target }, index, all) => compareNumbers(target, all[index - 1]?.target ?? { ...target, numbers: [-1] }) !== 0,
  );
  const parts = bounds.map(({ target, start }, index) => ({
    target,
    notes: { lines: lines.slice(start, bounds[index + 1]?.start), firstLine: start + 1, format, links },
  }));
  return { title, parts: parts.filter(({ notes }) => !onlyLinks(notes.lines)) };
}
