import type { Graph, MergedNode } from "./graph.ts";
import { inTagOrder, isStable, type ReleaseTag, withoutAliases } from "./tags.ts";

export interface ReleaseCommits<Item extends MergedNode> {
  /** Null for the commits after the last tag. */
  tag: ReleaseTag | null;
  /** The release that it follows on its own line of history. */
  previous: ReleaseTag | null;
  /** In the order given. */
  commits: Item[];
}

/** `all` also rolls up the last prereleases, into a stable release that has no tag yet. */
export type RollUp = boolean | "all";

/** One tag for each release, lowest first. Rolled up, a prerelease is a release only until a stable one follows it. */
function releasesAmong(tags: readonly ReleaseTag[], rollUp: RollUp = false): ReleaseTag[] {
  const ordered = inTagOrder(withoutAliases(tags));
  const lastStable = rollUp === "all" ? ordered.length : ordered.findLastIndex(isStable);
  return rollUp ? ordered.filter((tag, index) => isStable(tag) || index > lastStable) : ordered;
}

/**
 * Gives each commit of the graph to the earliest release that contains it. Newest first, and the first is always the
 * commits after the last tag, even if there are none. A tag outside the graph is a release without commits.
 */
export function divide<Item extends MergedNode>(
  commits: readonly Item[],
  graph: Graph,
  tags: readonly ReleaseTag[],
  rollUp?: RollUp,
): ReleaseCommits<Item>[] {
  const byVersion = releasesAmong(tags, rollUp);
  const inOrder = [
    ...byVersion.filter(({ commit }) => !graph.has(commit)),
    ...graph.inReleaseOrder(byVersion.filter(({ commit }) => graph.has(commit))),
  ];
  const { owners, mergers, bases } = graph.claim(inOrder.map(({ commit }) => commit));
  const divisions = [...inOrder, null].map((tag): ReleaseCommits<Item> => ({ tag, previous: null, commits: [] }));
  commits.forEach((commit, place) => {
    const merger = mergers[place] ?? -1;
    if (merger >= 0) commit.mergedBy = commits[merger]?.hash ?? null;
    divisions[owners[place] ?? 0]?.commits.push(commit);
  });

  const lastOnCommit = new Map(inOrder.map((tag) => [tag.commit, tag]));
  const earlierOnCommit = new Map<string, ReleaseTag>();
  for (const [index, division] of divisions.entries()) {
    const { tag } = division;
    const below = lastOnCommit.get(inOrder[bases[index] ?? -1]?.commit ?? "");
    division.previous = (tag ? earlierOnCommit.get(tag.commit) : inOrder.at(-1)) ?? below ?? null;
    if (tag) earlierOnCommit.set(tag.commit, tag);
  }

  const ranks = new Map<ReleaseTag | null, number>([...byVersion, null].map((tag, rank) => [tag, rank]));
  if (byVersion.every(({ version }) => version))
    divisions.sort((a, b) => (ranks.get(a.tag) ?? 0) - (ranks.get(b.tag) ?? 0));
  return divisions.reverse();
}
