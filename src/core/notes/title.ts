import { ALPHANUMERIC, stripMarkdown } from "../model/markup.ts";
import { isLine, parseVersion, VERSION_PATTERN, type Version } from "../versions/version.ts";
import { findDate, hasMonth, type WrittenDate } from "./dates.ts";

/** A line read as the title of a release. Whether it is one depends on the rest of the file. */
export interface Title {
  version: Version;
  /** Further versions that share the section, as in "1.2.2, 1.1.2". */
  also: string[];
  /** The words before the version, unless they only announce one, as "Version" and "Changes in" do. */
  name: string | null;
  /** Whether the name is joined to the version as in a tag: `name@1.2.3`. */
  tagged: boolean;
  /** Whether a word such as "Version", or a `v`, announces the version. */
  announced: boolean;
  date: WrittenDate | null;
  /** Whether it holds a date, part of one, or a word in place of one. */
  dated: boolean;
  /** The words after the version, less the date and decoration. */
  remark: string;
  /** Whether the remark runs on from the version like a sentence: "2.0 migration notes". */
  runsOn: boolean;
  yanked: boolean;
  unreleased: boolean;
}

const VERSION = new RegExp(
  String.raw`(?<![a-z\d.#$%])(v(?:er)?\.? ?|r(?=\d+\.\d))?(${VERSION_PATTERN})(?![\d%])`,
  "gi",
);
const ALSO = new RegExp(String.raw`^\]? ?(?:,|/|&|and|\+) ?\[?v?(?=\d+\.\d)(${VERSION_PATTERN})`, "i");
const ANNOUNCEMENTS = [
  "(?:(?:summary|overview|list) of )?(?:(?:noteworthy|notable|major|important|user[- ]visible|significant) )?",
  "(?:changes?|change ?log|news|release notes?|what(?:'|’)?s new|new|history)(?: (?:in|for|with|of|to))?",
].join("");
const OPENING = new RegExp(`^(?:${ANNOUNCEMENTS}|announcing|released?|releasing)(?![\\w-]):? ?`, "i");
const CLOSING =
  /(?:^| )(?:version|release|released|ver|rel|tag|revision|versión|versão|versione|версия|版本|バージョン|버전)[.:]?$/i;
/** Words that make a heading about a version, and not the title of one. */
const TOPIC =
  /\b(?:migrat\w+|upgrad\w+|updat\w+|from|since|before|prior|after|until|between|older|earlier|previous|pre|vs|to|in|for|on|of|with|and|support\w*|requires?|drop\w*|add\w*|fix\w*|remov\w+|bump\w*|deprecat\w+|breaking|step|section|than|see|using|use)\b/i;
const NOT_OUT =
  /\b(?:unreleased|not (?:yet )?released(?: yet)?|tb[ad]|upcoming|in (?:development|progress)|under development|wip|pending|forthcoming|to be released|next release|development version)\b|\b(?:\d{4}|y{4}|x{4}|20[x?]{2})[-/.](?:\d\d|[xm?]{2})[-/.][xd?]{2}(?!\w)|\?{4}-\?\?-\?\?|\bxx [a-z]{3} \d{4}/i;
const YANKED = /\b(?:yanked|withdrawn|retracted|unpublished)\b/i;
const FILLER =
  /\b(?:released?|date|on|at|final|stable|lts|release notes|change ?log|changes|notes)\b|:[a-z_]+:|\{#[^{}]*\}|https?:\S+/gi;
const SYMBOLS = new RegExp(`[^${ALPHANUMERIC} ]`, "g");
const SYMBOLS_IN_NAME = new RegExp(`:[a-z_]+:|[^${ALPHANUMERIC}@/.'’+_ -]`, "g");
const MAX_LENGTH = 1000;

const squeeze = (text: string): string => text.replace(/\s+/g, " ").trim();
const cut = (text: string, { index, length }: WrittenDate): string =>
  `${text.slice(0, index)} - ${text.slice(index + length)}`;

export const saysUnreleased = (text: string): boolean => NOT_OUT.test(text);

/** Headings such as "Unreleased", "main" or "name (development version)", which end the release above them. */
export function isUnreleasedTitle(line: string): boolean {
  if (line.length > MAX_LENGTH) return false;
  const text = stripMarkdown(line).replace(/^[^\w{]+/, "");
  return /^(?:\S+ \(?)?(?:unreleased|development version)\b|^(?:upcoming|next(?: release| version)?|vnext|head|master|main|dev|tbd|\{\{\$NEXT\}\})\W*$/i.test(
    text,
  );
}

function readName(before: string): Pick<Title, "name" | "tagged" | "announced"> | null {
  if (!/[^\s[-]/.test(before)) return { name: null, tagged: false, announced: false };
  const words = squeeze(before.replace(SYMBOLS_IN_NAME, " ")).replace(/^[-/.+_ ]+/, "");
  const trimmed = words.replace(/[-@/_ ]+$/, "");
  const name = trimmed.replace(OPENING, "").replace(CLOSING, "").trim();
  if (
    name.length > 60 ||
    name.split(" ").length > 4 ||
    (name.includes(" ") ? TOPIC.test(name) : /^(?:from|since|before|pre|to|step)$/i.test(name))
  ) {
    return null;
  }
  return { name: name || null, tagged: /\S@$/.test(before), announced: name !== trimmed };
}

function readAlso(after: string): { also: string[]; rest: string } {
  const also: string[] = [];
  let rest = after;
  for (let match = ALSO.exec(rest); match?.[1]; match = ALSO.exec(rest)) {
    also.push(match[1]);
    rest = rest.slice(match[0].length);
  }
  return { also, rest };
}

function readAround(text: string, date: WrittenDate | null): Title | null {
  const matches = [...text.matchAll(VERSION)];
  // In "Log4j 2 2.1.0" the lone number belongs to the name.
  const match = matches.find(([, prefix, number = ""]) => prefix || /^\d+\./.test(number)) ?? matches[0];
  const version = match && parseVersion(match[2] ?? "");
  const named = version && readName(text.slice(0, match.index));
  if (!version || !named) return null;

  const { also, rest } = readAlso(text.slice(match.index + match[0].length));
  const unreleased = NOT_OUT.test(rest);
  return {
    ...named,
    version,
    also,
    announced: named.announced || Boolean(match[1]),
    date: unreleased ? null : date,
    dated: Boolean(date) || unreleased || hasMonth(rest),
    remark: squeeze(rest.replace(NOT_OUT, "").replace(YANKED, "").replace(FILLER, " ").replace(SYMBOLS, " ")),
    runsOn:
      /^(?:'s)? +[a-zà-ÿа-я]|^\+/.test(rest) && !/^ +(?:released?|final|stable|is out|beta|alpha|rc)\b/.test(rest),
    yanked: YANKED.test(rest),
    unreleased,
  };
}

export function readTitle(line: string): Title | null {
  if (line.length > MAX_LENGTH || !/\d/.test(line)) return null;
  const text = stripMarkdown(line)
    .replace(/\]\[[^[\]]{0,200}\]/, "]")
    .replaceAll("`", "")
    // "6.5.{10,11}" lists versions as a shell would.
    .replace(
      /(\d[\d.]{0,20}\.)\{([\d,]+)\}/,
      (_, stem: string, ends: string) => stem + ends.replaceAll(",", `, ${stem}`),
    )
    // "Changes from 1.1 to 1.2" are those of 1.2.
    .replace(
      /\b(changes) (?:from|between|in) (?:\S+ ){0,2}v?\d[\w.*-]*(?: [[(][^[\]()]{1,30}[\])])? (?:to|and(?<!\bin .*)) /i,
      "$1 in ",
    );

  // The date goes first, because 2024-03-09 and 09.03.2024 also look like versions.
  const date = findDate(text);
  if (!date) return readAround(text, null);
  const rest = cut(text, date);
  const title = readAround(rest, date);
  // A line with a span of dates, "5.4.x (2024-07-19 - 2025-01-20)", points at releases listed elsewhere.
  if (title && isLine(title.version) && findDate(rest)) return null;
  const written = text.slice(date.index, date.index + date.length);
  if (!/^\d{4}\.\d\d?\.\d\d?$|^\d{8}$/.test(written) || (title && !findDate(rest) && title.version.numbers.length > 1))
    return title;
  // What looked like the date is a calendar version.
  const start = date.index + date.length;
  const later = findDate(text.slice(start));
  return readAround(later ? text.slice(0, start) + cut(text.slice(start), later) : text, later);
}
