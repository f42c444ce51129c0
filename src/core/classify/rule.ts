import type { Breaking, Category } from "../model/report.ts";

export interface Rule {
  /** Shown by `--explain` and kept in reports. */
  id: string;
  /** Cheap pre-filter. A large pattern takes milliseconds to compile, and is only compiled once this matches. */
  cue?: RegExp;
  pattern: RegExp;
  unless?: RegExp;
}

export interface CategoryRule extends Rule {
  category: Category;
}

/**
 * How strongly a wording implies a break. A rule counts:
 * - 4: even under chores, and under documentation in a major release
 * - 3: even under fixes, dependencies or deprecations, and in a patch release
 * - 2: in a minor release, and in a major one that lists its breaking changes elsewhere
 * - 1: in a major release, or under a heading such as Upgrading
 * - 0: only under Changed or Upgrading in a major release
 */
export type Weight = 0 | 1 | 2 | 3 | 4;

export interface ImpliedRule extends Rule {
  weight: Weight;
  /** Set if the change is harmless while the old name still works. */
  aliasable?: true;
}

export interface Classification {
  category: Category;
  rule: string | null;
  breaking: Breaking | null;
  /** Set if it is not breaking but worth a look: the words that make it so. */
  cues?: string[];
}

export function matches({ cue, pattern, unless }: Rule, text: string): boolean {
  return (!cue || cue.test(text)) && pattern.test(text) && !unless?.test(text);
}

type Alternatives = readonly (RegExp | string)[];

const joined = (parts: Alternatives): string =>
  parts.map((part) => (typeof part === "string" ? part : part.source)).join("|");

/** One case-insensitive pattern from its alternatives, so that each can stand on its own line. */
export const anyOf = (...alternatives: Alternatives): RegExp => new RegExp(joined(alternatives), "i");

/** The same for text that is in lower case already. Ignoring case would more than double the time to compile it. */
export const inLowerCase = (...alternatives: Alternatives): RegExp => new RegExp(joined(alternatives));
