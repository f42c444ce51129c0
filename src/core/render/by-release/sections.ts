import { headingFor, MAINTENANCE } from "../../classify/category-headings.ts";
import { groupBy } from "../../model/collections.ts";
import {
  type Category,
  type Change,
  type Grouping,
  type Release,
  type Report,
  releaseKey,
  UNRELEASED,
} from "../../model/report.ts";
import { parseVersion, type Significance, significance } from "../../versions/version.ts";
import { scopeOf } from "../outline.ts";
import { oneLine } from "../printable.ts";

export interface Group {
  /** Plain text; null where the changes are not grouped. */
  title: string | null;
  url: string | null;
  /** Set when all its changes have this category, and the title says so. */
  category: Category | null;
  changes: Change[];
}

/** One release of a changelog. */
export interface ReleaseSection {
  release: Release;
  /** The version, or "Unreleased". */
  title: string;
  groups: Group[];
}

/** Under "Breaking changes" a guess would be read back as the authors' own word. Under this it stays implied. */
const IMPLIED = "Compatibility changes";

const isImplied = ({ breaking }: Change): boolean => breaking?.kind === "implied";

function byCategory(changes: readonly Change[], release: Significance): Group[] {
  const titleOf = (change: Change): string => (isImplied(change) ? IMPLIED : headingFor(change, release));
  const groups = [...groupBy(changes, titleOf)].map(([title, members]) => ({
    title: oneLine(title),
    url: null,
    category: members[0]?.category ?? null,
    changes: members,
  }));
  const lateness = ({ title, category }: Group): number => {
    if (category === "breaking") return title === IMPLIED ? -1 : -2;
    return category === "credits" ? 2 : Number(title === MAINTENANCE);
  };
  return groups.sort((a, b) => lateness(a) - lateness(b));
}

interface Key {
  name: string;
  url?: string | null;
}

const KEYS: Record<"scope" | "ticket" | "author", { of(change: Change): Key[]; rest: string }> = {
  scope: { of: ({ scope }) => (scope ? [{ name: scope }] : []), rest: "General" },
  ticket: { of: ({ commit }) => commit?.issues?.map(({ id, url }) => ({ name: id, url })) ?? [], rest: "No ticket" },
  author: { of: ({ commit }) => commit?.authors.slice(0, 1) ?? [], rest: "Unknown author" },
};

/** By the alphabet in any locale, with PROJ-9 before PROJ-10. */
const sortKey = (name: string): string => name.toLowerCase().replace(/\d+/g, (digits) => digits.padStart(12, "0"));

function byKey(changes: readonly Change[], { of, rest }: (typeof KEYS)["scope"]): Group[] {
  const keyed = changes.flatMap((change) => of(change).map((key) => ({ key, change })));
  const groups = [...groupBy(keyed, ({ key }) => sortKey(key.name))]
    .sort(([a], [b]) => (a < b ? -1 : 1))
    .map(([, members]): Group => {
      const { name = "", url = null } = members[0]?.key ?? {};
      return { title: oneLine(name), url, category: null, changes: members.map(({ change }) => change) };
    });
  return [
    ...groups,
    { title: rest, url: null, category: null, changes: changes.filter((change) => of(change).length === 0) },
  ];
}

function newestFirst(changes: readonly Change[]): Change[] {
  const time = ({ commit }: Change): number => Date.parse(commit?.date ?? "") || 0;
  return changes.toSorted((a, b) => Number(!a.breaking) - Number(!b.breaking) || time(b) - time(a));
}

function groupsOf(changes: readonly Change[], grouping: Grouping, { version }: Release): Group[] {
  const parsed = parseVersion(version);
  const release = parsed ? significance(parsed) : "minor";
  if (grouping === "category") return byCategory(changes, release);
  const work = changes.filter(({ category }) => category !== "credits");
  const credits = changes.filter(({ category }) => category === "credits");
  const groups =
    grouping === "none"
      ? [{ title: null, url: null, category: null, changes: newestFirst(work) }]
      : byKey(work, KEYS[grouping]);
  return [...groups.filter((group) => group.changes.length > 0), ...byCategory(credits, release)];
}

/** A report laid out by release, newest first. */
export function releaseSections(report: Report): ReleaseSection[] {
  const changes = groupBy(report.changes, releaseKey);
  return report.releases.map((release) => ({
    release,
    title: release.version === UNRELEASED ? "Unreleased" : oneLine(releaseKey(release)),
    groups: groupsOf(changes.get(releaseKey(release)) ?? [], report.groupBy ?? "category", release),
  }));
}

/** What a change needs before its text: its category where no heading gives it, and its scope. */
export function labelsOf(
  change: Change,
  group: Group,
  grouping: Grouping | undefined,
): Record<"kind" | "scope", string> {
  const { category, heading, commit } = change;
  const own = grouping === "scope" && group.title !== null ? undefined : commit ? change.scope : scopeOf(change);
  // "Maintenance" does not tell a test from a refactoring.
  const type = heading === MAINTENANCE ? commit?.type : undefined;
  const scope = oneLine((type && own ? `${type}(${own})` : (type ?? own)) ?? "");
  if (group.category || type || isImplied(change) || (category === "other" && !heading)) return { kind: "", scope };
  return { kind: category === "breaking" ? "Breaking" : oneLine(headingFor(change, "minor")), scope };
}
