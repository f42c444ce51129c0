// The second tier, "Worth a look": a logistic regression for entries that no rule has flagged.
import type { Statement } from "../statement.ts";
import { CLEANUP, HARMLESS, NOT_YET, PROJECT_TOOLING } from "../vocabulary.ts";
import { featuresOf, lengthFactor, writtenWords } from "./features.ts";
import { bias, tenths } from "./weights.json";

/** The log-odds that an entry needs, by the weight that a rule needs in its place. Breaks are rare further down. */
const THRESHOLDS: readonly number[] = [-1.5, -1.5, -0.7, 0];
const MAX_CUES = 3;

/** Tidying and announcements share their words with real removals, and the model cannot tell them apart. */
const VETOES: readonly RegExp[] = [CLEANUP, HARMLESS, NOT_YET, PROJECT_TOOLING];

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

/** The heaviest words and pairs, with no word twice. */
function heaviest(features: ReadonlySet<string>): string[] {
  const ranked = [...features].filter((feature) => weightOf(feature) > 0).sort((a, b) => weightOf(b) - weightOf(a));
  const cues: string[][] = [];
  for (const words of ranked.map(writtenWords)) {
    if (words.length > 0 && !cues.flat().some((word) => words.includes(word))) cues.push(words);
    if (cues.length === MAX_CUES) break;
  }
  return cues.map((words) => words.join(" "));
}

/** The words that make an entry read like a breaking change. Empty if it does not. */
export function findCues({ subject }: Statement, needed: number): string[] {
  const threshold = THRESHOLDS[needed];
  if (threshold === undefined) return [];
  const features = featuresOf(subject);
  let sum = 0;
  for (const feature of features) sum += weightOf(feature);
  const isRaised = bias + sum * lengthFactor(features.size) >= threshold;
  return isRaised && !VETOES.some((veto) => veto.test(subject)) ? heaviest(features) : [];
}
