import { readSpans, readWritten, type WrittenCommit } from "../../../history/spans.ts";
import { readTags } from "../../../history/tags.ts";
import type { Git } from "../../../io/git.ts";
import type { Flags } from "./command.ts";
import { isRelease } from "./entry.ts";

/** The newest commit with a tag such as v1.2.3, on any branch; failing that, with any tag of three parts. */
async function lastTagged(git: Git): Promise<WrittenCommit | undefined> {
  const dotted = (await readTags(git)).filter(({ name }) => name.split(".").length > 2);
  const withV = dotted.filter(({ name }) => name.startsWith("v"));
  const hashes = (withV.length > 0 ? withV : dotted).map(({ commit }) => commit);
  // Of two in the same second, the later is the likelier to have the higher number.
  return (await readWritten(git, hashes)).sort((a, b) => a.committedAt - b.committedAt).at(-1);
}

async function findStart(git: Git, { all, startRef }: Flags, end: string): Promise<WrittenCommit | undefined> {
  if (all) return undefined;
  const tagged = startRef ? undefined : await lastTagged(git);
  return tagged ?? (await readWritten(git, [startRef ? await git.resolve(startRef) : end]))[0];
}

/** Newest first. The start is listed too. */
export async function readRange(git: Git, flags: Flags): Promise<WrittenCommit[]> {
  const tip = await git.resolve(flags.endRef || "HEAD");
  const start = await findStart(git, flags, tip);
  const readAbove = async (hashes: readonly string[]): Promise<WrittenCommit[]> =>
    (await readSpans(git, [{ tip, bases: [...(start?.parents ?? []), ...hashes] }])).commits.flat();

  const reached = await readAbove([]);
  // A start on another branch can only say when to start.
  const since = start && !reached.some(({ hash }) => hash === start.hash) ? start.committedAt : -Infinity;
  const isRecent = ({ committedAt }: WrittenCommit): boolean => committedAt >= since;
  const commits = reached.filter(isRecent);
  if (flags.all || flags.startRef) return commits.filter((commit) => !(flags.filterRelease && isRelease(commit)));

  const releases = commits.filter(isRelease).map(({ hash }) => hash);
  return releases.length > 0 ? (await readAbove(releases)).filter(isRecent) : commits;
}
