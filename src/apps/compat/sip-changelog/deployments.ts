import { groupBy } from "../../../core/model/collections.ts";
import { rethrowIfUnexpected } from "../../../core/model/errors.ts";
import { readNodes, readSignedCommits, type SignedCommit } from "../../../history/commits.ts";
import { Graph } from "../../../history/graph.ts";
import { divide } from "../../../history/releases.ts";
import type { GitTag } from "../../../history/tags.ts";
import type { Git } from "../../../io/git.ts";
import { compilePattern } from "../support/settings.ts";

export interface Deployment {
  /** The tags of one commit. None for what has not been deployed. */
  tags: string[];
  /** What the patterns matched of them. */
  names: string[];
  /** Those that no earlier deployment holds, newest first. */
  commits: SignedCommit[];
}

export interface Bounds {
  /** A ref, or a pattern for a tag. */
  start: string | undefined;
  excludeStart: boolean;
}

async function findStart(git: Git, start: string, tags: readonly GitTag[]): Promise<string> {
  try {
    return await git.resolve(start);
  } catch (error) {
    if (!["unknown-ref", "git-failed"].includes(rethrowIfUnexpected(error).code)) throw error;
    const pattern = compilePattern(start, "", "--start");
    const matching = new Set(tags.filter(({ name }) => pattern.test(name)).map(({ commit }) => commit));
    const newest = (await readNodes(git, { revisions: ["HEAD"] })).find(({ hash }) => matching.has(hash));
    if (newest) return newest.hash;
    throw error;
  }
}

/** Newest first. Each commit belongs to the first deployment that holds it. */
export async function readDeployments(
  git: Git,
  tags: readonly GitTag[],
  patterns: readonly RegExp[],
  { start, excludeStart }: Bounds,
): Promise<Deployment[]> {
  const head = await git.resolve("HEAD");
  const floor = start === undefined ? [] : [`^${await findStart(git, start, tags)}${excludeStart ? "" : "^@"}`];
  const commits = await readSignedCommits(git, { revisions: [head, ...floor] });
  const graph = new Graph(commits);
  const namesOf = ({ name }: GitTag): string[] => patterns.flatMap((pattern) => name.match(pattern)?.[0] || []);
  const byCommit = groupBy(
    tags.filter((tag) => graph.has(tag.commit) && namesOf(tag).length > 0),
    ({ commit }) => commit,
  );
  // The numbers in these tags are no versions, so they go by their dates.
  const marks = [...byCommit.values()].flatMap(([tag]) =>
    tag ? { ...tag, label: `@${tag.commit}`, version: null } : [],
  );
  return divide(commits, graph, marks)
    .filter(({ tag, commits }) => tag || commits.length > 0)
    .map(({ tag, commits }) => {
      const own = byCommit.get(tag?.commit ?? "") ?? [];
      return { tags: own.map(({ name }) => name), names: [...new Set(own.flatMap(namesOf))].sort(), commits };
    });
}
