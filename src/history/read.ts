import { ChangelensError } from "../core/model/errors.ts";
import type { Warning } from "../core/model/report.ts";
import { parseTag } from "../core/versions/tag.ts";
import { compareVersions } from "../core/versions/version.ts";
import { Git, type GitPlace } from "../io/git.ts";
import { repeatedPicks } from "./cherry-picks.ts";
import {
  type Commit,
  readCommits,
  readCommitsSince,
  readListedCommits,
  readNodes,
  readTouching,
  type Walk,
} from "./commits.ts";
import { Graph, type MergedNode } from "./graph.ts";
import { type End, resolveEnd, reversedRange, splitRange } from "./range.ts";
import { divide, type ReleaseCommits, type RollUp } from "./releases.ts";
import { inTagOrder, isStable, type ReleaseTag, readTags, releaseTags, type TagRules } from "./tags.ts";

export interface HistoryQuery {
  /** `A..B` as git means it, of refs or versions, with either end open. One release's tag alone is that release. */
  range?: string | undefined;
  /** Of the range, only the newest release or only what follows it. */
  only?: "latest" | "unreleased" | undefined;
  tags?: TagRules | undefined;
  /** Keep the commits that touch these, and the merges that brought them in. Every tag still closes its release. */
  paths?: readonly string[] | undefined;
  firstParent?: boolean | undefined;
  /** Give the commits of prereleases to the stable release that follows them. By default only if it is asked for alone. */
  rollUp?: RollUp | undefined;
}

export type HistoryRelease = ReleaseCommits<Commit>;

export interface History {
  /** Newest first. The commits after the last tag come first, if there are any, and their `tag` is null. */
  releases: HistoryRelease[];
  from: End | null;
  /** Null for HEAD. */
  to: End | null;
  /** All the repository's release tags, also those outside the range. */
  tags: ReleaseTag[];
  /** The highest that the range reaches or starts from, even if it is rolled up or not among `releases`. */
  latest: ReleaseTag | null;
  warnings: Warning[];
}

/** Git for reading history. A partial clone would otherwise fetch, by whatever command its configuration names. */
export function localGit({ cwd, env = process.env, signal }: GitPlace): Git {
  return new Git({ cwd, signal, env: { ...env, GIT_NO_LAZY_FETCH: "1", GIT_ALLOW_PROTOCOL: "none" } });
}

interface Plan extends Pick<History, "from" | "to"> {
  walk: Walk;
  /** Chooses one release, if no more is wanted. */
  pick?: (divisions: readonly ReleaseCommits<MergedNode>[]) => ReleaseCommits<MergedNode> | undefined;
}

const PICKS: Record<"latest" | "unreleased", Plan["pick"]> = {
  unreleased: ([unreleased]) => unreleased,
  latest([, latest]) {
    if (latest) return latest;
    throw new ChangelensError("no-releases", "There is no release yet: no version tag can be reached.", {
      hint: "Use --unreleased, or get the tags with `git fetch --tags`.",
    });
  },
};

async function readReleaseTags(git: Git, { range = "", tags: rules = {} }: HistoryQuery): Promise<ReleaseTag[]> {
  const all = await readTags(git);
  // "api@1.0.0..api@2.0.0" says which package is meant.
  const { from, to } = splitRange(range);
  const named = [to, from].find((end) => all.some(({ name }) => name === end) && /\d\.\d/.test(end ?? ""));
  return releaseTags(all, { ...rules, package: rules.package ?? parseTag(named ?? "")?.package ?? undefined });
}

async function plan(git: Git, query: HistoryQuery, tags: Promise<ReleaseTag[]>): Promise<Plan> {
  const written = splitRange(query.range ?? "");
  const resolve = async (end: string | null): Promise<End | null> => (end ? resolveEnd(git, end, await tags) : null);
  const [from, to] = [await resolve(written.from), await resolve(written.to)];
  const revisions = [to?.commit ?? "HEAD", ...(from ? [`^${from.commit}`] : [])];
  const isOneRelease = written.isSingle && to?.tag;
  const alone: Plan["pick"] = (divisions) => divisions.find(({ tag }) => tag?.commit === to?.commit);
  const pick = query.only ? PICKS[query.only] : isOneRelease ? alone : undefined;
  return { from, to, walk: { revisions, firstParent: query.firstParent }, pick };
}

/** Other tags on the commit at an end are in the range or not by their versions. */
function tagsWithin(tags: readonly ReleaseTag[], { from, to }: Plan): ReleaseTag[] {
  const isAbove = ({ version }: ReleaseTag, end: End): boolean =>
    Boolean(version && end.tag?.version && compareVersions(version, end.tag.version) > 0);
  return tags.filter(
    (tag) => (tag.commit !== from?.commit || isAbove(tag, from)) && (tag.commit !== to?.commit || !isAbove(tag, to)),
  );
}

/** A change that was cherry-picked stays only in the first release that has it. `earlier` are of releases before these. */
function withoutRepeats(releases: HistoryRelease[], earlier: readonly Commit[] = []): HistoryRelease[] {
  const repeats = repeatedPicks([...releases.flatMap(({ commits }) => commits), ...earlier]);
  if (repeats.size === 0) return releases;
  return releases.map((release) => ({ ...release, commits: release.commits.filter((commit) => !repeats.has(commit)) }));
}

/** The commits of older releases that may be copies or origins of these: none is committed before it was written. */
async function readRivals(
  git: Git,
  walk: Walk,
  commits: readonly Commit[],
  older: readonly ReleaseCommits<MergedNode>[],
): Promise<Commit[]> {
  if (commits.length === 0 || older.length === 0) return [];
  const since = commits.reduce(
    (time, { authorDate = "" }) => Math.min(time, Date.parse(authorDate) || time),
    Date.now(),
  );
  const hashes = new Set(older.flatMap((release) => release.commits.map(({ hash }) => hash)));
  return (await readCommitsSince(git, walk, since)).filter(({ hash }) => hashes.has(hash));
}

async function readReleases(
  git: Git,
  planned: Plan,
  pendingTags: Promise<ReleaseTag[]>,
  query: HistoryQuery,
): Promise<Pick<History, "releases" | "latest">> {
  const { walk, pick, from, to } = planned;
  const isAlone = pick && query.only !== "unreleased" && (!to?.tag || isStable(to.tag));
  const rollUp = query.rollUp ?? isAlone;
  const split = async <Item extends MergedNode>(
    items: Item[],
  ): Promise<[ReleaseCommits<Item>[], ReleaseTag | null]> => {
    const graph = new Graph(items);
    const reached = tagsWithin(await pendingTags, planned).filter(
      ({ commit }) => graph.has(commit) || commit === from?.commit,
    );
    return [divide(items, graph, reached, rollUp), inTagOrder(reached).at(-1) ?? from?.tag ?? null];
  };
  if (!pick) {
    const [releases, latest] = await split(await readCommits(git, walk));
    return { releases: withoutRepeats(releases), latest };
  }
  // For one release of a long history, the shape is read first, and then only that release's messages.
  const [divisions, latest] = await split(await readNodes(git, walk));
  const chosen = pick(divisions);
  if (!chosen) return { releases: [], latest };
  const listed = await readListedCommits(
    git,
    chosen.commits.map(({ hash }) => hash),
  );
  const commits = listed.map((commit, place) => ({ ...commit, mergedBy: chosen.commits[place]?.mergedBy ?? null }));
  const rivals = await readRivals(git, walk, commits, divisions.slice(divisions.indexOf(chosen) + 1));
  return { releases: withoutRepeats([{ ...chosen, commits }], rivals), latest };
}

function keepTouching(commits: readonly Commit[], touching: ReadonlySet<string>): Commit[] {
  const byHash = new Map(commits.map((commit) => [commit.hash, commit]));
  const kept = new Set<Commit>();
  for (const commit of commits.filter(({ hash }) => touching.has(hash))) {
    for (let next: Commit | undefined = commit; next && !kept.has(next); next = byHash.get(next.mergedBy ?? "")) {
      kept.add(next);
    }
  }
  return commits.filter((commit) => kept.has(commit));
}

export async function shallowWarnings(git: Git): Promise<Warning[]> {
  if ((await git.run(["rev-parse", "--is-shallow-repository"])).trim() !== "true") return [];
  const message =
    "This is a shallow clone, so older commits and releases are missing. Run `git fetch --unshallow --tags`, or set `fetch-depth: 0` for actions/checkout.";
  return [{ code: "shallow-clone", message }];
}

/** The commits of a repository by release, as git has them. The number of git processes does not grow with them. */
export async function readHistory(git: Git, query: HistoryQuery = {}): Promise<History> {
  const { paths = [] } = query;
  const pendingTags = readReleaseTags(git, query);
  const pendingPlan = plan(git, query, pendingTags);
  const [{ releases, latest }, touching, warnings, tags, { from, to }] = await Promise.all([
    pendingPlan.then((planned) => readReleases(git, planned, pendingTags, query)),
    pendingPlan.then(({ walk }) => (paths.length > 0 ? readTouching(git, walk, paths) : null)),
    pendingPlan.then(() => shallowWarnings(git)),
    pendingTags,
    pendingPlan,
  ]).catch(async (error: unknown) => {
    // To git log, a branch without commits is only a bad revision.
    if (error instanceof ChangelensError && error.code === "git-failed") await git.resolve("HEAD");
    throw error;
  });

  const isEmpty = !query.only && releases.every(({ commits }) => commits.length === 0);
  if (isEmpty && from && to && from.commit !== to.commit) throw reversedRange(from, to);
  for (const release of releases) {
    if (touching) release.commits = keepTouching(release.commits, touching);
    release.previous ??= from?.tag ?? null;
  }
  return {
    releases: releases.filter(({ tag, commits }) => tag || commits.length > 0),
    from,
    to,
    tags,
    latest,
    warnings,
  };
}
