import { groupBy } from "./collections.ts";

/** The categories, in the order of a report. */
export const categories = [
  "breaking",
  "security",
  "deprecations",
  "features",
  "fixes",
  "performance",
  "documentation",
  "dependencies",
  "other",
  "credits",
  "thanks",
  "artifacts",
] as const;

export type Category = (typeof categories)[number];

/** The categories that a commit can have. */
export type KindOfChange = Exclude<Category, "credits" | "thanks" | "artifacts">;

/** What the changes of one release can be grouped by. */
export const groupings = ["category", "scope", "ticket", "author", "none"] as const;

export type Grouping = (typeof groupings)[number];

/** The version of the commits after the last tag. */
export const UNRELEASED = "unreleased";

export interface Release {
  /** As written, less a `v` or a package prefix. */
  version: string;
  tag: string | null;
  /** `YYYY-MM-DD`. */
  date: string | null;
  prerelease: boolean;
  url: string | null;
  /** Set when one changelog covers several packages. */
  package?: string;
  /** The changelog file that the lines of this release's changes refer to. */
  changelogUrl?: string;
  /** Withdrawn by its authors. */
  yanked?: true;
  /** Numbered, but not out yet. */
  unreleased?: true;
}

export interface Breaking {
  /** `marked`: the author says so. `implied`: the wording does. */
  kind: "marked" | "implied";
  rule: string;
}

export interface Author {
  name: string;
  /** On the forge, without the `@`. */
  handle?: string;
}

export interface Issue {
  /** As it is shown, such as `#12` or `PROJ-4`. */
  id: string;
  url: string | null;
  /** Set when the commit says that it fixes or closes the issue. */
  closes?: true;
}

export interface PullRequest {
  /** As it is shown, such as `#12`, or `!12` on GitLab. */
  id: string;
  url: string | null;
  /** These two are set when the forge was asked. The body is other people's Markdown. */
  labels?: string[];
  body?: string;
}

/** Where a change from git history comes from. */
export interface ChangeCommit {
  hash: string;
  /** The committer's, in ISO 8601. */
  date: string;
  /** The type of a conventional commit, such as `feat`. */
  type?: string;
  /** The author, then the co-authors. */
  authors: Author[];
  pullRequest?: PullRequest;
  issues?: Issue[];
}

export interface Change {
  version: string;
  /** Set when one changelog covers several packages. */
  package?: string;
  category: Category;
  /** The author's nearest heading, as plain text. */
  heading: string | null;
  /** The part of the project that the change is about, when a heading or a commit names one. */
  scope?: string;
  /** Markdown that stands alone. It is other people's text: sanitise it before showing it as HTML. */
  text: string;
  breaking: Breaking | null;
  /** The rule that chose the category, or null if none did. */
  rule: string | null;
  /** In the changelog file, counted from 1; null if the change is not from a file. */
  line: number | null;
  endLine: number | null;
  /** Where it is written, if not in its release's `changelogUrl`. Its lines are then null. */
  url?: string;
  /** Set when the change is not flagged as breaking, but is worded like those that are. */
  possiblyBreaking?: true;
  /** The words that weighed most for that. */
  cues?: string[];
  /** Set when the change is from git history. */
  commit?: ChangeCommit;
}

export type WarningCode =
  | "notes-missing"
  | "major-without-breaks"
  | "notes-unavailable"
  | "releases-cut-off"
  | "releases-capped"
  | "unknown-version"
  | "range-empty"
  | "prereleases-left-out"
  | "tags-skipped"
  | "changelog-skipped"
  | "deprecated"
  | "yanked"
  | "from-tarball"
  | "from-installed"
  | "stale-cache"
  | "cache-unwritable"
  | "repository-moved"
  | "encoding-guessed"
  | "from-history"
  | "shallow-clone"
  | "pull-requests-unavailable"
  | "path-unused"
  | "lockfile"
  | "branches-skipped"
  | "mentions-incomplete"
  | "type-check"
  | "advisories-unavailable"
  | "advisories-skipped";

export interface Warning {
  code: WarningCode;
  message: string;
}

export const forges = ["github", "gitlab", "gitea", "bitbucket", "azure"] as const;

export type Forge = (typeof forges)[number];

/** Where `#123`, `@user`, commit hashes and relative links in the notes point. */
export interface Repository {
  forge: Forge;
  url: string;
}

/** Each is also the prefix of its packages as a source of `compare`. */
export type EcosystemId = "npm" | "pypi" | "crates" | "gem" | "go" | "composer" | "actions" | "maven" | "nuget";

export interface Source {
  kind: "file" | "git" | Exclude<Forge, "azure"> | EcosystemId;
  name: string;
  url: string | null;
  repository?: Repository;
}

/** An upgrade or migration guide. */
export interface Guide {
  title: string;
  url: string;
}

/** The worst first. */
export const severities = ["malicious", "critical", "high", "moderate", "low"] as const;

/** A published vulnerability, and what going from one version to another does about it. */
export interface Advisory {
  id: string;
  aliases: string[];
  summary: string;
  /** Null if the record gives none. */
  severity: (typeof severities)[number] | null;
  url: string;
  status: "fixed" | "remains" | "introduced";
}

export interface Changelog {
  /** Newest first. */
  releases: Release[];
  /** By category, then newest first. */
  changes: Change[];
}

export interface Report extends Changelog {
  schema: 1;
  source: Source;
  /** `from` is left out of the report and `to` is in it; null is an open end. */
  range: { from: string | null; to: string | null };
  warnings: Warning[];
  /** Set when the range crosses a major version and the project has guides. */
  guides?: Guide[];
  /** The files of a repository, folder or tarball that were read. One from a tag is written `TAG:PATH`. */
  files?: string[];
  /** Set for a package from a registry, if they were looked up. */
  advisories?: Advisory[];
  /** Set when the changes were narrowed to these categories. */
  only?: Category[];
  /** Set when the report is laid out by release, as a changelog is: what each release's changes are grouped by. */
  groupBy?: Grouping;
}

/** The rule of a change that is a step of an upgrade guide. */
export const GUIDE_RULE = "upgrade-guide";

/** In the text of such a step, what stands before a note that tells of the same change. */
export const MERGED_NOTE = "\n\nIn the release notes: ";

/** Whether the new version is malicious, or has a flaw that the old one lacks. */
export const isThreat = ({ status, severity }: Advisory): boolean =>
  status === "introduced" || (status === "remains" && severity === "malicious");

/** Tells releases apart, and finds the release of a change. */
export function releaseKey(item: Release | Change): string {
  return item.package ? `${item.package}@${item.version}` : item.version;
}

export function sortByCategory(changes: readonly Change[]): Change[] {
  const groups = groupBy(changes, (change) => change.category);
  return categories.flatMap((category) => groups.get(category) ?? []);
}

/** A whole changelog as a report. */
export function reportOf({ releases, changes }: Changelog, repository?: Repository | null): Report {
  const source: Source = { kind: "file", name: "Changelog", url: null, ...(repository && { repository }) };
  return { schema: 1, source, range: { from: null, to: null }, releases, changes, warnings: [] };
}
