import * as v from "valibot";
import { ChangelensError } from "../../../core/model/errors.ts";
import { isPattern } from "../../../io/config/schema.ts";
import { ORDERS } from "./command.ts";

export type Values = Record<string, unknown>;

type Text = "latestVersion" | "handlebarsSetup" | `${"commit" | "issue" | "merge" | "compare"}Url`;
type Pattern = `${"issue" | "breaking" | "merge" | "commit" | "ignoreCommit" | "tag"}Pattern`;
type Bound = "startingVersion" | "startingDate" | "startingCommit" | "endingVersion";
type Switch =
  | "unreleased"
  | "unreleasedOnly"
  | "releaseSummary"
  | "hideEmptyReleases"
  | "hideCredit"
  | "prepend"
  | "stdout"
  | "stripTagPrefix";

/** The flags and the keys of the configuration, which have the same names. */
export interface Options extends Partial<Record<Text | Pattern | Bound, string> & Record<Switch, boolean>> {
  output: string;
  template: string;
  remote: string;
  package?: boolean | string;
  commitLimit: number | false;
  backfillLimit: number | false;
  tagPrefix: string;
  autodetectMonorepoDisabled: boolean;
  includeBranch?: string[];
  sortCommits: (typeof ORDERS)[number];
  appendGitLog: string;
  appendGitTag: string;
  plugins: string[];
  replaceText?: Record<string, string>;
}

// Each message says what is needed.
const string = v.string("a string");
const text = v.optional(string);
const regex = v.pipe(string, v.check(isPattern, "a valid regular expression"));
const pattern = v.optional(regex);
const toggle = v.optional(v.boolean("true or false"));
const names = v.union([v.array(string), v.pipe(string, v.transform(splitNames))], "a list of names");
const limit = v.pipe(
  v.unknown(),
  v.transform(String),
  v.regex(/^(?:\d+|false)$/, "a whole number or false"),
  v.transform((written): number | false => written !== "false" && Number(written)),
);

function splitNames(list: string): string[] {
  return list.split(",").flatMap((name) => name.trim() || []);
}

/** Other keys are kept, since templates can read them. */
const schema = v.looseObject({
  output: v.optional(string, "CHANGELOG.md"),
  config: v.optional(string, ".auto-changelog"),
  template: v.optional(string, "compact"),
  remote: v.optional(string, "origin"),
  package: v.optional(v.union([v.boolean(), string], "true, false or a file")),
  latestVersion: text,
  unreleased: toggle,
  commitLimit: v.optional(limit, 3),
  backfillLimit: v.optional(limit, 3),
  commitUrl: text,
  issueUrl: text,
  mergeUrl: text,
  compareUrl: text,
  issuePattern: pattern,
  breakingPattern: pattern,
  mergePattern: pattern,
  commitPattern: pattern,
  ignoreCommitPattern: pattern,
  tagPattern: pattern,
  tagPrefix: v.optional(string, ""),
  stripTagPrefix: toggle,
  autodetectMonorepoDisabled: v.optional(v.boolean("true or false"), true),
  startingVersion: text,
  startingDate: v.optional(v.pipe(string, v.regex(/^(?:\d{4}(?:-\d\d){0,2})?$/, "a date such as 2024-03-09"))),
  startingCommit: text,
  endingVersion: text,
  includeBranch: v.optional(names),
  sortCommits: v.optional(v.picklist(ORDERS, `one of ${ORDERS.join(", ")}`), "relevance"),
  releaseSummary: toggle,
  unreleasedOnly: toggle,
  hideEmptyReleases: toggle,
  hideCredit: toggle,
  handlebarsSetup: text,
  appendGitLog: v.optional(string, ""),
  appendGitTag: v.optional(string, ""),
  prepend: toggle,
  stdout: toggle,
  plugins: v.optional(names, []),
  unsafeConfig: toggle,
  replaceText: v.optional(v.record(regex, string, "an object of patterns and their replacements")),
});

export const unknownKeys = (options: Options): string[] =>
  Object.keys(options).filter((key) => key !== "$schema" && !Object.hasOwn(schema.entries, key));

export function checkOptions(configured: Values, flags: Values): Options {
  const given = Object.entries({ ...configured, ...flags }).filter(([, value]) => value !== null);
  const result = v.safeParse(schema, Object.fromEntries(given));
  if (result.success) return result.output;
  const [{ path, message, input }] = result.issues;
  const key = String(path?.[0]?.key);
  const isFlag = key in flags;
  const name = isFlag ? `--${key.replace(/[A-Z]/g, "-$&").toLowerCase()}` : `"${key}" in the configuration`;
  throw new ChangelensError(isFlag ? "bad-option" : "bad-config", `${name} needs ${message}.`, {
    hint: `It was given ${JSON.stringify(input).slice(0, 200)}.`,
  });
}

export const wordsOf = (line: string): string[] => line.split(/\s+/).filter(Boolean);
