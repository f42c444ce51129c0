import { groupBy } from "../core/model/collections.ts";
import type { Commit } from "./commits.ts";
import { readHeading } from "./merges.ts";

const BY_HASH = /^This reverts commit ([\da-f]{7,64})\b/gm;
const BY_NUMBER = /^Reverts [\w./-]*#(\d+)/m;
const BY_TITLE = /^(?:Revert|Reapply) "(.+)"$|^revert(?:\([^()]*\))?!?: +"?(.+?)"?$/i;
const MIN_HASH_LENGTH = 7;

const withoutNumber = (title: string): string => title.replace(/ \([#!]\d+\)$/, "");
const mayRevert = ({ subject, body }: Commit): boolean =>
  /^re(?:vert|apply)/i.test(subject) || body.includes("everts ");

/** The commits of a release, by each of the ways that a revert can name one. */
class Targets {
  private readonly places: Map<Commit, number>;
  private readonly byPrefix: Map<string, Commit[]>;
  private readonly byTitle: Map<string, Commit[]>;
  private readonly byNumber: Map<number | undefined, Commit[]>;

  constructor(commits: readonly Commit[]) {
    this.places = new Map(commits.map((commit, place) => [commit, place]));
    this.byPrefix = groupBy(commits, ({ hash }) => hash.slice(0, MIN_HASH_LENGTH));
    this.byTitle = groupBy(commits, (commit) => readHeading(commit).title);
    this.byNumber = groupBy(commits, (commit) => readHeading(commit).number);
  }

  /** What a commit reverts, with undefined for each target that is not in this release. */
  of(revert: Commit, isGone: (commit: Commit) => boolean): (Commit | undefined)[] {
    // In the list of a squash merge, a revert undoes only a part of the same pull request.
    const own = revert.body.split(/^\* /m, 1)[0] ?? "";
    const named = [...own.matchAll(BY_HASH)].map(([, hash = ""]) =>
      this.byPrefix.get(hash.slice(0, MIN_HASH_LENGTH))?.find((commit) => commit.hash.startsWith(hash)),
    );
    if (named.some(Boolean)) return named;

    // After a rebase or a squash the hash is that of a commit which is no longer there.
    const [, quoted, typed] = BY_TITLE.exec(readHeading(revert).title) ?? [];
    const title = quoted ?? typed;
    if (title === undefined || revert.parents.length > 1) return named;
    const number = Number(BY_NUMBER.exec(own)?.[1] ?? / \([#!](\d+)\)$/.exec(title)?.[1]);
    const candidates = number ? this.byNumber.get(number) : this.byTitle.get(withoutNumber(title));
    const place = this.places.get(revert) ?? 0;
    return [candidates?.find((commit) => (this.places.get(commit) ?? 0) > place && !isGone(commit))];
  }
}

/** The commits of one release, newest first, that cancel: each revert with what it reverts. */
export function cancelled(commits: readonly Commit[]): Set<Commit> {
  const gone = new Set<Commit>();
  const reverts = commits.filter(mayRevert);
  if (reverts.length === 0) return gone;

  const targets = new Targets(commits);
  const broughtIn = groupBy(commits, ({ mergedBy }) => mergedBy);
  // From the newest, so that a revert which is itself reverted leaves the first commit standing.
  for (const revert of reverts) {
    if (gone.has(revert)) continue;
    const undone = targets.of(revert, (commit) => gone.has(commit));
    const pending = undone.filter((commit) => commit !== undefined);
    if (pending.length > 0 && pending.length === undone.length) gone.add(revert);
    for (let commit = pending.pop(); commit; commit = pending.pop()) {
      if (!gone.has(commit)) for (const part of broughtIn.get(commit.hash) ?? []) pending.push(part);
      gone.add(commit);
    }
  }
  return gone;
}
