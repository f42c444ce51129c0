import * as v from "valibot";
import { rethrowIfUnexpected } from "../../../core/model/errors.ts";
import type { Listing, PublishedRelease } from "../../../core/model/listing.ts";
import { pluralize } from "../../../core/model/phrases.ts";
import type { Repository } from "../../../core/model/report.ts";
import type { Range } from "../../../core/versions/range.ts";
import {
  compareVersions,
  isInLine,
  parseVersion,
  type Version,
  versionIdentity,
} from "../../../core/versions/version.ts";
import { type Commit, splitMessage } from "../../../history/commits.ts";
import { Graph } from "../../../history/graph.ts";
import { toPublished } from "../../../history/listing.ts";
import { divide } from "../../../history/releases.ts";
import {
  type GitTag,
  inTagOrder,
  isStable,
  type ReleaseTag,
  releaseTags,
  withoutAliases,
} from "../../../history/tags.ts";
import { json } from "../../../io/http.ts";
import { versionsOf } from "../../discovery/coverage.ts";
import { lowerBound, mayBeInRange, type OnlineContext, type Query, upperBound } from "../../source.ts";
import { type GitHubAccess, gitHubAccess } from "./access.ts";

const PAGE_SIZE = 100;
/** Of tags, and again of commits. Without a token there are 60 requests an hour in all. */
const MAX_PAGES = { anonymous: 10, withToken: 50 };

const hash = v.pipe(v.string(), v.hexadecimal());
const signature = v.nullish(
  v.object({ name: v.nullish(v.string(), ""), email: v.nullish(v.string(), ""), date: v.nullish(v.string(), "") }),
  {},
);
const tagPage = v.array(v.object({ name: v.string(), commit: v.object({ sha: hash }) }));
const commitPage = v.object({
  total_commits: v.optional(v.number()),
  commits: v.array(
    v.object({
      sha: hash,
      parents: v.array(v.object({ sha: hash })),
      commit: v.object({ message: v.string(), author: signature, committer: signature }),
    }),
  ),
});

const toTags = (value: unknown): GitTag[] =>
  v.parse(tagPage, value).map(({ name, commit }) => ({ name, commit: commit.sha, date: "", isAnnotated: false }));

const toCommits = (value: unknown): Commit[] =>
  v.parse(commitPage, value).commits.map(({ sha, parents, commit: { message, author, committer } }) => ({
    hash: sha,
    parents: parents.map((parent) => parent.sha),
    author,
    date: committer.date,
    ...splitMessage(message),
    mergedBy: null,
  }));

async function readPages<Item>(
  url: string,
  parse: (value: unknown) => Item[],
  what: string,
  access: GitHubAccess,
  online: OnlineContext,
): Promise<Item[]> {
  const items: Item[] = [];
  for (let page = 1; page <= MAX_PAGES[access.hasToken ? "withToken" : "anonymous"]; page++) {
    online.progress(`Listing the ${what}: page ${page}`);
    const found = await online.http.get(`${url}?per_page=${PAGE_SIZE}&page=${page}`, {
      service: access.service,
      accept: "application/vnd.github+json",
      read: (reply) => (reply.status === 200 ? parse(json(reply)) : []),
    });
    items.push(...found);
    if (found.length < PAGE_SIZE) return items;
  }
  online.warn({
    code: "releases-cut-off",
    message: `Only the first ${items.length} ${what} were read. Give a shorter range${access.hasToken ? "" : ", set GITHUB_TOKEN"}, or clone the repository and name its folder.`,
  });
  return items;
}

/** The tags between which the range lies. The first release has none before it, and so cannot be compared. */
function endsOf(tags: readonly ReleaseTag[], range: Range | undefined): [ReleaseTag, ReleaseTag] | null {
  const [floor, ceiling] = [lowerBound(range), upperBound(range)];
  const isOpen = range?.kind === "semver" || (range?.kind === "between" && range.to === null);
  const head = ceiling
    ? tags.findLast(({ version }) => version && compareVersions(version, ceiling) <= 0)
    : ((isOpen ? undefined : tags.findLast(isStable)) ?? tags.at(-1));
  const lowest = floor === "latest" ? head?.version : floor;
  if (!head || !lowest) return null;
  const most = range?.kind === "between" ? 0 : -1;
  const below =
    lowest === "all" ? undefined : tags.findLast(({ version }) => version && compareVersions(version, lowest) <= most);
  const base = below ?? tags[0];
  return base && tags.indexOf(base) < tags.indexOf(head) ? [base, head] : null;
}

/** All that GitHub generates for a release that has no pull requests. */
const ONLY_A_LINK = /^\s*$|^\W{0,4}full changelog\W{0,6}https?:\S+\s*$/i;

const isBare = ({ notes, supplement }: PublishedRelease): boolean =>
  !supplement && notes.every(({ lines }) => lines.every((line) => ONLY_A_LINK.test(line)));

function lacksNotes({ releases }: Listing, range: Range | undefined): boolean {
  const floor = lowerBound(range);
  const isWanted = ({ release }: PublishedRelease): boolean => {
    const version = parseVersion(release.version);
    if (!version || floor === "latest") return true;
    return (
      mayBeInRange(range, version) &&
      (range?.kind !== "between" || floor === "all" || compareVersions(version, floor) > 0)
    );
  };
  const wanted = releases.filter(isWanted);
  const isUnknown = (end: unknown): boolean =>
    typeof end === "object" && !versionsOf(releases).some((version) => isInLine(version, end as Version));
  return wanted.length > 0
    ? wanted.every(isBare)
    : releases.every(isBare) || [floor, upperBound(range)].some(isUnknown);
}

async function fromCommits(
  listing: Listing,
  repository: Repository,
  query: Query,
  online: OnlineContext,
): Promise<Listing> {
  const { origin, pathname } = new URL(repository.url);
  const access = await gitHubAccess(origin, online);
  const base = `${access.api}/repos${pathname}`;
  const all = await readPages(`${base}/tags`, toTags, "tags", access, online);
  const tags = inTagOrder(withoutAliases(releaseTags(all, { package: query.package })));
  const ends = query.versionsOnly ? null : endsOf(tags, query.range);
  const comparison = ends?.map(({ name }) => encodeURIComponent(name)).join("...");
  const commits = ends
    ? (await readPages(`${base}/compare/${comparison}`, toCommits, "commits", access, online)).reverse()
    : [];

  const dates = new Map(commits.map(({ hash, date }) => [hash, date]));
  const reached = tags
    .filter(({ commit }) => dates.has(commit))
    .map((tag) => ({ ...tag, date: dates.get(tag.commit) ?? "" }));
  // A list that was cut off ends before the last tag. What it holds past the others belongs to the next one.
  const [newest, next] = [
    commits[0],
    tags[tags.indexOf(tags.findLast(({ commit }) => dates.has(commit)) ?? (ends?.[0] as ReleaseTag)) + 1],
  ];
  if (ends && newest && !dates.has(ends[1].commit) && !reached.some(({ commit }) => commit === newest.hash))
    reached.push({ ...(reached.length > 0 && next ? next : ends[1]), commit: newest.hash, date: "" });
  const divisions = divide(commits, new Graph(commits), reached);
  for (const division of divisions) division.previous ??= ends?.[0] ?? null;
  const bare = tags.map((tag) => ({ tag, previous: null, commits: [] }));
  const byVersion = new Map<string, PublishedRelease>();
  for (const published of [...toPublished(bare, repository), ...toPublished(divisions, repository)]) {
    byVersion.set(versionIdentity(published.release.version), published);
  }
  for (const published of listing.releases) {
    const key = versionIdentity(published.release.version);
    const changes = isBare(published) ? byVersion.get(key)?.changes : undefined;
    byVersion.set(key, {
      ...published,
      changes: changes?.map((change) => ({ ...change, version: published.release.version })),
    });
  }
  if (ends && commits.length > 0) {
    online.warn({
      code: "from-history",
      message: `${listing.source.name} publishes no notes for this range, so the changes come from the ${pluralize(commits.length, "commit")} between ${ends[0].name} and ${ends[1].name}. Commits may not mention all that breaks.`,
    });
  }
  return { ...listing, releases: [...byVersion.values()] };
}

/** If a GitHub repository has no notes at all for the range, its releases come from its tags and the commits between. */
export async function withCommits(listing: Listing, query: Query, online: OnlineContext): Promise<Listing> {
  const { repository } = listing.source;
  if (repository?.forge !== "github" || !lacksNotes(listing, query.range)) return listing;
  if (query.versionsOnly && listing.releases.length > 0) return listing;
  try {
    return await fromCommits(listing, repository, query, online);
  } catch (error) {
    if (listing.releases.length === 0) throw error;
    online.warn({
      code: "notes-unavailable",
      message: `The commits of ${listing.source.name} were not read. ${rethrowIfUnexpected(error).message}`,
    });
    return listing;
  }
}
