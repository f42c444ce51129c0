import { groupBy } from "../core/model/collections.ts";
import type { Commit } from "./commits.ts";

const PICKED_FROM = /^\(cherry picked from commit ([\da-f]{40,64})\)$/m;

/** For each copy, the hash of the commit that it was made from. */
function originsIn(commits: readonly Commit[]): Map<Commit, string> {
  const origins = new Map<Commit, string>();
  // Without `-x` a copy names no origin, but it keeps the author, the author's date and the subject.
  const redated = new Set(commits.filter(({ authorDate, date }) => authorDate !== date).map((one) => one.authorDate));
  const alike = groupBy(
    redated.size > 0 ? commits.filter(({ authorDate }) => authorDate && redated.has(authorDate)) : [],
    ({ authorDate, author, subject }) => `${authorDate} ${author.email} ${subject}`,
  );
  for (const [first, ...others] of alike.values()) {
    for (const other of others)
      if (first && other.date !== first.date) origins.set(other, first.hash).set(first, first.hash);
  }
  for (const commit of commits) {
    const named = commit.body.includes("(cherry") && PICKED_FROM.exec(commit.body)?.[1];
    if (named) origins.set(commit, named);
  }
  return origins;
}

/** The commits whose change a later one in the list has too. The list runs from the newest release to the oldest. */
export function repeatedPicks(commits: readonly Commit[]): Set<Commit> {
  const origins = originsIn(commits);
  if (origins.size === 0) return new Set();
  const named = new Set(origins.values());
  const reverts = commits.filter(({ subject }) => /^revert/i.test(subject));
  const twins = groupBy(
    commits.filter((commit) => commit.parents.length < 2 && (origins.has(commit) || named.has(commit.hash))),
    (commit) => origins.get(commit) ?? commit.hash,
  );
  // After a revert, a second copy is news again.
  const isReverted = ({ hash, subject }: Commit): boolean =>
    reverts.some((revert) => revert.body.includes(hash) || revert.subject.includes(`"${subject}"`));
  return new Set(
    [...twins.values()].flatMap((same) => (same.length < 2 || same.some(isReverted) ? [] : same.slice(0, -1))),
  );
}
