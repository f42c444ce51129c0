// The second tier, "Worth a look": a logistic regression for entries that no rule has flagged.
import type { Statement } from "../statement.ts";
import { findImplied } from "../thresholds.ts";
import {
  ADDITION,
  ALIASED,
  CLEANUP,
  FAULT,
  HARMLESS,
  IMPROVEMENT,
  INTERNAL,
  NOT_YET,
  PROJECT_TOOLING,
  SENTENCE_END,
} from "../vocabulary.ts";
import { featuresOf, lengthFactor, writtenWords } from "./features.ts";
import { bias, tenths } from "./weights.json";

/** The log-odds that an entry needs, by the weight that a rule needs in its place. Breaks are rare further down. */
const THRESHOLDS: readonly number[] = [-1.2, -1.2, -1.1, 0];
/** How far an entry may fall short if a rule matched it that was one weight too faint. */
const NEAR_MISS = 1.5;
const MAX_CUES = 3;
const MIN_CUE_WEIGHT = 0.5;
/** Authors write their breaking changes in full sentences, which lends weight to words that tell a reader nothing. */
const FILLER =
  /^(?:th(?:is|at|ese|ose|ere|ey)|its?|we|y?our|you|is|are|was|were|be|been|has|have|of|to|i[nf]|o[nr]|a[st]|by|for|from|with|and|but|so|all|any|which|please)$/;

/** A sentence about the release itself, or about where to read on. */
const INTRODUCTION =
  /^(?:this is (?:the|an?|our)\b.{0,60}\b(?:release|version)|(?:please,? |for .{1,40} )?(?:see|read|refer) )/i;

/** Tidying, additions and announcements share their words with real breaks, and the model cannot tell them apart. */
const VETOES: readonly RegExp[] = [
  ADDITION,
  ALIASED,
  CLEANUP,
  FAULT,
  HARMLESS,
  IMPROVEMENT,
  INTERNAL,
  INTRODUCTION,
  NOT_YET,
  PROJECT_TOOLING,
];

let weights: Map<string, number> | undefined;

function loadWeights(): Map<string, number> {
  const loaded = new Map<string, number>();
  for (const [weight, features] of Object.entries(tenths)) {
    const value = Number(weight) / 10;
    for (const feature of features.split(",")) loaded.set(feature, value);
  }
  return loaded;
}

function weightOf(feature: string): number {
  weights ??= loadWeights();
  return weights.get(feature) ?? 0;
}

/** The heaviest words and pairs, less those that repeat a heavier one. */
function heaviest(features: ReadonlySet<string>): string[] {
  const ranked = [...features]
    .filter((feature) => weightOf(feature) >= MIN_CUE_WEIGHT)
    .sort((a, b) => weightOf(b) - weightOf(a));
  const cues: string[][] = [];
  for (const words of ranked.map(writtenWords)) {
    const twin = cues.findIndex((cue) => cue.some((word) => words.includes(word)));
    // "no longer" says more than "longer".
    if (cues[twin]?.length === 1 && words.length > 1) cues[twin] = words;
    else if (twin < 0 && words.some((word) => !FILLER.test(word))) cues.push(words);
  }
  return cues.slice(0, MAX_CUES).map((words) => words.join(" "));
}

/** The words that make an entry read like a breaking change. Empty if it does not, or if no word stands out. */
export function findCues(statement: Statement, needed: number): string[] {
  const threshold = THRESHOLDS[needed];
  if (threshold === undefined) return [];
  const features = featuresOf(statement.subject);
  let sum = 0;
  for (const feature of features) sum += weightOf(feature);
  const shortfall = threshold - bias - sum * lengthFactor(features.size);
  if (shortfall > NEAR_MISS) return [];
  if (shortfall > 0 && !(needed > 0 && findImplied({ ...statement, details: [] }, needed - 1))) return [];
  const [sentence = ""] = statement.subject.split(SENTENCE_END, 1);
  return VETOES.some((veto) => veto.test(sentence)) ? [] : heaviest(features);
}
