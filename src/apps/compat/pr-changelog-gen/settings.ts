import * as v from "valibot";
import { badOption } from "../../../core/model/errors.ts";
import type { PackageJson } from "../../../io/config/files.ts";
import { formatDate, parseIsoDate } from "../support/dates.ts";
import { checkSettings, compilePattern } from "../support/settings.ts";
import type { TitleMatcher } from "./types.ts";

export interface Matcher {
  pattern: RegExp;
  label: string | undefined;
}

export interface Settings {
  sloppy: boolean;
  /** Today, as the heading shows it. */
  date: string;
  labels: string[];
  matchers: Matcher[];
  includePrBody: boolean;
  outputFile: string;
  /** In milliseconds since 1970. */
  onlySince: number | undefined;
  groupByLabels: boolean;
  groupByMatchers: boolean;
  output: "file" | "stdout" | "none";
  excludedNumbers: Set<number>;
  excludedTitles: RegExp[];
}

export const DEFAULT_DATE_FORMAT = "MMMM d, yyyy";
export const DEFAULT_LABELS = "breaking,bug,feature,enhancement";
const DEFAULT_MATCHERS: TitleMatcher[] = [
  { label: "Features", regexp: "^feat(?:ure)?[:/(].", flags: "i" },
  { label: "Bug Fixes", regexp: "^(?:bug)?fix[:/(].", flags: "i" },
];

const flag = v.optional(v.boolean("true or false"));
const text = v.optional(v.string("a string"));
const PATTERNS = "a pattern, { regexp, flags, label } or a list of those";
const pattern = v.union(
  [v.string(), v.strictObject({ regexp: v.string(PATTERNS), flags: text, label: text }, PATTERNS)],
  PATTERNS,
);
const patterns = v.optional(v.union([v.array(pattern), pattern], PATTERNS));
const [LABELS, NUMBERS] = ["a list of strings", "a list of numbers"];
const ENTRIES = {
  sloppy: flag,
  dateFormat: text,
  validLabels: v.optional(v.union([v.string(), v.array(v.string(LABELS))], LABELS)),
  prTitleMatcher: patterns,
  includePrBody: flag,
  outputFile: text,
  onlySince: v.optional(v.union([v.string(), v.number(), v.literal(false)], "a date")),
  groupByLabels: flag,
  groupByMatchers: flag,
  outputToStdout: flag,
  noOutput: flag,
  excludePrs: v.optional(v.union([v.string(), v.array(v.union([v.string(), v.number()], NUMBERS))], NUMBERS)),
  excludePatterns: patterns,
};

const listOf = (value: string | (string | number)[]): string[] =>
  (typeof value === "string" ? value.split(",") : value).map((item) => String(item).trim()).filter(Boolean);

function matchersOf(value: v.InferOutput<typeof patterns>, name: string): Matcher[] {
  return [value ?? []].flat().map((item) => {
    const { regexp, flags, label }: TitleMatcher = typeof item === "string" ? { regexp: item } : item;
    return { pattern: compilePattern(regexp, flags, name), label };
  });
}

function pullRequestNumber(written: string): number {
  if (/^#?\d+$/.test(written)) return Number(written.replace("#", ""));
  throw badOption(`"${written}" is not the number of a pull request.`, "Write them as in --exclude-prs 12,15.");
}

/** Up to eight digits are a year or a day. From twelve, a Unix time counts milliseconds. */
function timeOf(written: string): number {
  const time = /^(?:0|\d{9,})$/.test(written)
    ? Number(written) * (written.length < 12 ? 1000 : 1)
    : parseIsoDate(written);
  if (!Number.isNaN(new Date(time).getTime())) return time;
  throw badOption(`Invalid date: ${written}`, "Write it as 2024-03-09, 2024-03-09T15:00:00+01:00 or 1709992800.");
}

function today(dateFormat: string): string {
  try {
    return formatDate(Date.now(), dateFormat);
  } catch (error) {
    const reason = (error as Error).message.replace(/; see: .*/, "");
    throw badOption(
      `The date format "${dateFormat}" cannot be used: ${reason}`,
      "Write it for date-fns, as in dd.MM.yyyy.",
    );
  }
}

/** The options, over the `pr-changelog-gen` key of package.json. */
export function resolveSettings(options: object, manifest: PackageJson): Settings {
  const stored = checkSettings(ENTRIES, manifest["pr-changelog-gen"] ?? {}, '"pr-changelog-gen" in package.json');
  const given = Object.fromEntries(
    Object.entries(options).filter(([, value]) => value !== undefined && value !== null),
  );
  const all = { ...stored, ...checkSettings(ENTRIES, given, "The options object") };
  return {
    sloppy: all.sloppy ?? false,
    date: today(all.dateFormat ?? DEFAULT_DATE_FORMAT),
    labels: listOf(all.validLabels ?? DEFAULT_LABELS),
    matchers: matchersOf(all.prTitleMatcher ?? DEFAULT_MATCHERS, "A title matcher"),
    includePrBody: all.includePrBody ?? true,
    outputFile: all.outputFile || "CHANGELOG.md",
    onlySince: all.onlySince || all.onlySince === 0 ? timeOf(String(all.onlySince)) : undefined,
    groupByLabels: all.groupByLabels ?? false,
    groupByMatchers: all.groupByMatchers ?? true,
    output: all.noOutput ? "none" : all.outputToStdout ? "stdout" : "file",
    excludedNumbers: new Set(listOf(all.excludePrs ?? []).map(pullRequestNumber)),
    excludedTitles: matchersOf(all.excludePatterns, "An exclude pattern").map(({ pattern }) => pattern),
  };
}
