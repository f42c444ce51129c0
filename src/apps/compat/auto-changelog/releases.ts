import valid from "semver/functions/valid.js";
import { readStats } from "../../../history/commits.ts";
import type { Git } from "../../../io/git.ts";
import { describer } from "./commits.ts";
import type { Commit, Heading, Release } from "./data.ts";
import { readTaggedHistory } from "./history.ts";
import type { Links } from "./links.ts";
import type { Options } from "./options.ts";
import { notify, type Plugin } from "./scripts.ts";

export interface Job {
  git: Git;
  options: Options;
  links: Links;
  plugins: readonly Plugin[];
  /** Whether the sizes of commits may be shown, and not just sorted by. */
  showsStats: boolean;
}

type Order = (a: Commit, b: Commit) => number;

const linesChanged = ({ insertions = 0, deletions = 0 }: Commit): number => insertions + deletions;

function orderOf({ sortCommits }: Options): Order {
  if (sortCommits === "relevance") return (a, b) => linesChanged(b) - linesChanged(a);
  const direction = sortCommits.endsWith("-desc") ? -1 : 1;
  if (sortCommits.startsWith("date")) return (a, b) => direction * (Date.parse(a.date) - Date.parse(b.date));
  const { compare } = new Intl.Collator("en");
  return (a, b) => direction * compare(a.subject, b.subject);
}

const isRoutine = (subject: string): boolean =>
  /^Merge (?:remote-tracking )?branch '.+'/.test(subject) || (/^\s*v?\d/.test(subject) && valid(subject) !== null);

/** A release with all the commits that could be listed, and how many of them will be. */
async function sortOut(heading: Heading, all: Commit[], { options, plugins }: Job): Promise<[Release, number]> {
  const merges = all.flatMap(({ merge }) => merge ?? []);
  const fixes = all.flatMap((commit) => (commit.fixes ? { fixes: commit.fixes, commit } : []));
  for (const plugin of plugins) {
    await notify(plugin, "processCommits", all);
    await notify(plugin, "processMerges", merges);
    await notify(plugin, "processFixes", fixes);
  }
  const titles = new Set(merges.map(({ message }) => message));
  const commits = all.filter(
    ({ fixes, merge, breaking, subject }) =>
      !fixes && !merge && (breaking || !(isRoutine(subject) || titles.has(subject))),
  );
  const summary = (options.releaseSummary && all[0]?.message.replace(/^[^\n]*\n*/, "")) || null;
  const limit = merges.length + fixes.length > 0 ? options.commitLimit : options.backfillLimit;
  const breaks = all.filter(({ breaking }) => breaking).length;
  const most = limit === false || options.commitLimit === false ? Infinity : Math.max(limit, breaks);
  return [{ ...heading, summary, commits, merges, fixes }, most];
}

const hashesOf = (commits: readonly { hash: string }[]): string[] => [...new Set(commits.map(({ hash }) => hash))];

export async function readReleases(job: Job): Promise<Release[]> {
  const { git, options, links, plugins, showsStats } = job;
  const history = await readTaggedHistory(git, options, links);
  const written = history.releases.flatMap(({ commits }) => commits);
  const stats = history.stats ?? (showsStats || plugins.length > 0 ? await readStats(git, hashesOf(written)) : null);

  const describe = describer(options, links);
  const drafts: [Release, number][] = [];
  for (const { heading, commits } of history.releases) {
    const described = commits.flatMap((commit) => describe(commit, stats?.get(commit.hash)) ?? []);
    drafts.push(await sortOut(heading, described, job));
  }

  // Diffs are most of the time in a real repository, so only those that decide an order are made.
  if (!stats && options.sortCommits === "relevance") {
    const rivals = drafts.flatMap(([{ commits }, most]) => (most > 0 && commits.length > 1 ? commits : []));
    const sizes = await readStats(git, hashesOf(rivals));
    for (const commit of rivals) Object.assign(commit, sizes.get(commit.hash));
  }
  const order = orderOf(options);
  const releases = drafts.map(([release, most]) => ({
    ...release,
    commits: release.commits.sort((a, b) => Number(!a.breaking) - Number(!b.breaking) || order(a, b)).slice(0, most),
  }));
  for (const plugin of plugins) await notify(plugin, "processReleases", releases);
  return releases.filter(
    ({ commits, merges, fixes }) => !options.hideEmptyReleases || commits.length + merges.length + fixes.length > 0,
  );
}
