import * as v from "valibot";
import {
  categories,
  type Forge,
  forges,
  type Grouping,
  groupings,
  type KindOfChange,
} from "../../core/model/report.ts";
import { authorEntries, type CommitConfig } from "./author.ts";
import { type Entry, entry, filled } from "./entry.ts";

/** What shapes a changelog from git history. Each key is also a flag of `changelens generate`, unless it says not. */
export interface HistoryConfig {
  /** Take only the tags that start with this, such as `api-v`. */
  tagPrefix?: string | undefined;
  /** Take only the tags that match this regular expression, versions or not. */
  tagPattern?: string | undefined;
  /** Take only the commits that touch these files or folders. */
  path?: string[] | undefined;
  /** Leave out the commits whose subject matches one of these regular expressions. */
  ignore?: string[] | undefined;
  firstParent?: boolean | undefined;
  /** Put the changes of prereleases under their final release. */
  rollUp?: boolean | undefined;
  groupBy?: Grouping | undefined;
  /** A regular expression for tickets. Its first group, if it has one, is the ticket. */
  issuePattern?: string | undefined;
  /** The address of a ticket, with `{id}` in it. */
  issueUrl?: string | undefined;
  /** The name of the git remote that links point to, or the repository's address. */
  remote?: string | undefined;
  /** What runs at that address, when its name does not tell. */
  forge?: Forge | undefined;
  /** Ask GitHub or GitLab for the titles, labels, authors and bodies of pull requests. */
  pullRequests?: boolean | undefined;
  /** The category that each label of a pull request stands for. It has no flag. */
  labels?: Record<string, KindOfChange> | undefined;
  /** Leave out the pull requests with one of these labels. */
  excludeLabel?: string[] | undefined;
}

export interface Config extends HistoryConfig {
  $schema?: string | undefined;
  template?: string | undefined;
  changelog?: string | undefined;
  folders?: string[] | undefined;
  commit?: CommitConfig | undefined;
}

export function isPattern(source: string): boolean {
  try {
    return Boolean(new RegExp(source));
  } catch {
    return false;
  }
}

const pattern = v.pipe(
  filled,
  v.check(isPattern, "It must be a regular expression. Put \\ before a character such as ( or ["),
);
const kinds = categories.filter((name) => name !== "credits" && name !== "thanks" && name !== "artifacts");

/** The keys that are also options of `generate`. */
export const historyEntries: { [Key in keyof Required<HistoryConfig>]: Entry<NonNullable<HistoryConfig[Key]>> } = {
  groupBy: entry(v.picklist(groupings), "What the changes of a release are grouped by. By default their category."),
  tagPrefix: entry(v.string(), "Take only the tags that start with this, such as api-v."),
  tagPattern: entry(pattern, "Take only the tags that match this regular expression, versions or not."),
  path: entry(v.array(filled), "Take only the commits that touch these files or folders."),
  ignore: entry(v.array(pattern), "Leave out the commits whose subject matches one of these regular expressions."),
  firstParent: entry(v.boolean(), "Follow only the first parent of each merge."),
  rollUp: entry(v.boolean(), "Put the changes of prereleases under their final release."),
  issuePattern: entry(pattern, "A regular expression for tickets. Its first group, if it has one, is the ticket."),
  issueUrl: entry(
    v.pipe(v.string(), v.regex(/^https?:\/\/.*\{id\}/, "It must be a web address that holds {id}")),
    "The address of a ticket, with {id} in it.",
  ),
  remote: entry(filled, "The name of the git remote that links point to, or the repository's address."),
  forge: entry(v.picklist(forges), "What runs at the repository's address, when its name does not tell."),
  pullRequests: entry(v.boolean(), "Ask GitHub or GitLab for the titles, labels, authors and bodies of pull requests."),
  labels: entry(v.record(v.string(), v.picklist(kinds)), "The category that each label of a pull request stands for."),
  excludeLabel: entry(v.array(filled), "Leave out the pull requests with one of these labels."),
};

export const configSchema: v.GenericSchema<Config> = v.strictObject({
  $schema: entry(v.string(), "The JSON schema of this file, for editors."),
  template: entry(filled, "keepachangelog, compact, github, appstore, or the path of a Handlebars or EJS file."),
  ...historyEntries,
  ...authorEntries,
});
