import type { Stats } from "../../../history/commits.ts";
import { readSpans, readWritten, type Span, type WrittenCommit } from "../../../history/spans.ts";
import type { Git } from "../../../io/git.ts";
import type { Heading } from "./data.ts";
import { type Outline, outlineReleases, readVersionTags, tagNames } from "./headings.ts";
import type { Links } from "./links.ts";
import { type Options, wordsOf } from "./options.ts";

export interface History {
  releases: { heading: Heading; commits: WrittenCommit[] }[];
  /** Null if they have not been read. */
  stats: Map<string, Stats> | null;
}

interface Start {
  /** The parents of the oldest commit to list. */
  before: readonly string[];
  isReached(outline: Outline): boolean;
}

async function findStart(git: Git, ref: string | undefined): Promise<Start> {
  if (!ref) return { before: [], isReached: () => true };
  const hash = await git.resolve(ref);
  const [[commit], names] = await Promise.all([readWritten(git, [hash]), tagNames(git, ["--contains", hash])]);
  const containing = new Set(names);
  return { before: commit?.parents ?? [], isReached: ({ tag }) => !tag || containing.has(tag.name) };
}

/** Each release has what its tag adds to the next lower one, wherever the two are in the history. */
export async function readTaggedHistory(git: Git, options: Options, links: Links): Promise<History> {
  const [tags, start, branches] = await Promise.all([
    readVersionTags(git, options),
    findStart(git, options.startingCommit),
    Promise.all((options.includeBranch ?? []).map((branch) => git.resolve(branch))),
  ]);
  const outlines = outlineReleases(tags, options, links).filter(start.isReached);
  const head = outlines[0]?.tag === null || tags.length === 0 ? await git.resolve("HEAD") : "";
  const spans = outlines.map(
    ({ tag, previous }): Span => ({
      tip: tag?.commit ?? head,
      bases: [...(previous ? [previous.commit] : []), ...start.before],
    }),
  );
  // What is on other branches is unreleased, but no part of the version that HEAD is about to become.
  const others = outlines[0]?.tag === null && !options.latestVersion ? branches : [];
  const elsewhere = others.map((tip, index) => ({
    tip,
    bases: [head, ...others.slice(0, index), ...tags.map(({ commit }) => commit), ...start.before],
  }));

  const { commits, stats } = await readSpans(git, [...spans, ...elsewhere], wordsOf(options.appendGitLog));
  commits[0] = [commits[0] ?? [], ...commits.slice(spans.length)].flat();
  return { releases: outlines.map(({ heading }, index) => ({ heading, commits: commits[index] ?? [] })), stats };
}
