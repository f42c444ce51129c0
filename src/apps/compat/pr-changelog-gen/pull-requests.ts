import compare from "semver/functions/compare.js";
import parse from "semver/functions/parse.js";
import { readCommits, readListedCommits, readNodes } from "../../../history/commits.ts";
import { type GitTag, readTags } from "../../../history/tags.ts";
import type { Git } from "../../../io/git.ts";
import type { Merged } from "../../../sources/forges/pull-requests/merged.ts";

/** Lists the pull requests that were merged after a time, in milliseconds since 1970. */
type List = (since: number) => Promise<Merged[]>;

/** Allows for a committer's clock that runs ahead. */
const DAY = 24 * 60 * 60 * 1000;

async function lastVersionTag(git: Git): Promise<GitTag | undefined> {
  const stable = (await readTags(git)).filter(({ name }) => parse(name)?.prerelease.length === 0);
  return stable.sort((a, b) => compare(a.name, b.name)).at(-1);
}

/**
 * The pull requests that the highest stable version does not hold. Git knows that better than the clock does, so the
 * date decides only for a pull request whose commit is not here.
 */
export async function sinceLastVersion(git: Git, list: List): Promise<Merged[]> {
  const tag = await lastVersionTag(git);
  if (!tag) return list(0);
  const [tagged, later, earlier] = await Promise.all([
    readListedCommits(git, [tag.commit]),
    readCommits(git, { revisions: ["HEAD", `^${tag.commit}`], firstParent: true }),
    readNodes(git, { revisions: [tag.commit] }),
  ]);
  const times = [...tagged, ...later].map(({ date }) => Date.parse(date) || 0);
  const [taggedAt = 0] = times;
  const [released, unreleased] = [earlier, later].map((commits) => new Set(commits.map(({ hash }) => hash)));
  const merged = await list(times.reduce((first, time) => Math.min(first, time)) - DAY);
  return merged.filter(({ commit, time }) => unreleased?.has(commit) || (time > taggedAt && !released?.has(commit)));
}
