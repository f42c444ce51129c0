import { readStatement } from "../classify/statement.ts";
import { groupBy } from "../model/collections.ts";
import type { GuidePart } from "../model/listing.ts";
import type { Change, Guide, Release } from "../model/report.ts";
import { MERGED_NOTE } from "../model/report.ts";
import { compareNumbers, parseVersion } from "../versions/version.ts";
import { guideSteps } from "./guide-steps.ts";

const STOP_WORDS =
  /^(?:the|a|an|of|to|in|is|are|and|for|has|have|been|was|were|now|from|with|by|on|feat|fix|breaking|option|method|support)$/;
/** The share of their words that a step's title and a note must have in common. */
const MIN_OVERLAP = 0.66;
/** A word in more notes than this tells none of them apart. */
const MAX_POSTINGS = 100;

/** The stems of the words in an entry's first sentence, less references and credits. */
function stemsOf({ text }: Change): Set<string> {
  const [sentence = ""] = readStatement(text).subject.split(/\. | by @| \((?:#|[A-Z]\w+ [A-Z]|[\da-f]{7})/, 1);
  const words = sentence.toLowerCase().match(/[a-z_][\w]*|\d+(?:\.\d+)*/g) ?? [];
  return new Set(words.filter((word) => !STOP_WORDS.test(word)).map((word) => word.replace(/(?:al|ed|es|e|s)$/, "")));
}

/** Where a step and a note are plainly the same change, the step takes in the note's words. */
function merge(steps: readonly Change[], notes: readonly Change[]): { steps: Change[]; merged: Set<Change> } {
  const stems = new Map(notes.map((note) => [note, stemsOf(note)]));
  const postings = groupBy(
    [...stems].flatMap(([note, words]) => [...words].map((word) => ({ note, word }))),
    ({ word }) => word,
  );
  const merged = new Set<Change>();
  const joined = steps.map((step) => {
    const own = stemsOf(step);
    const candidates = [...own].flatMap((word) => postings.get(word)?.slice(0, MAX_POSTINGS) ?? []);
    const [best] = [...groupBy(candidates, ({ note }) => note)]
      .filter(([note, shared]) => shared.length > 1 && !merged.has(note) && (step.breaking || !note.breaking))
      .map(([note, { length }]) => ({ note, overlap: length / (own.size + (stems.get(note)?.size ?? 0) - length) }))
      .sort((a, b) => b.overlap - a.overlap);
    if (!best || best.overlap < MIN_OVERLAP) return step;
    merged.add(best.note);
    const { text } = best.note;
    return step.text.includes(text) ? step : { ...step, text: step.text + MERGED_NOTE + text };
  });
  return { steps: joined, merged };
}

/** The release that a part leads to: the first one from its target on, unless the range starts there or later. */
function releaseFor({ target }: GuidePart, releases: readonly Release[], from: string | null): Release | undefined {
  const order = (text: string): number => compareNumbers(parseVersion(text) ?? target, target);
  if (from !== null && order(from) >= 0) return undefined;
  const reached = releases.filter(({ version }) => order(version) >= 0);
  const first = reached.at(-1);
  const numbers = (release: Release | undefined): string => String(parseVersion(release?.version ?? "")?.numbers);
  return reached.find((release) => numbers(release) === numbers(first));
}

/** The changes with the steps of the guides for the range in front, and links to those guides. */
export function withGuides(
  changes: readonly Change[],
  parts: readonly GuidePart[],
  releases: readonly Release[],
  from: string | null,
): { changes: Change[]; guides: Guide[] } {
  const used = parts
    .toSorted((a, b) => compareNumbers(b.target, a.target))
    .flatMap((part) => {
      const release = releaseFor(part, releases, from);
      return release ? { part, steps: guideSteps(part.notes, release.version) } : [];
    });
  const lineOf = ({ version }: Change): string => String(parseVersion(version)?.numbers);
  const steps = groupBy(
    used.flatMap(({ steps }) => steps),
    lineOf,
  );
  const notes =
    steps.size > 0
      ? groupBy(
          changes.filter(({ commit, category }) => !commit && category !== "security"),
          lineOf,
        )
      : undefined;
  const results = [...steps].map(([line, group]) => merge(group, notes?.get(line) ?? []));
  return {
    changes: [
      ...results.flatMap(({ steps }) => steps),
      ...changes.filter((change) => !results.some(({ merged }) => merged.has(change))),
    ],
    guides: used.flatMap(({ part: { title, notes } }) => (notes.url ? { title, url: notes.url } : [])),
  };
}
