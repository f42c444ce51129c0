import type { Breaking, Category } from "../model/report.ts";

export interface Rule {
  /** Shown by `--explain` and kept in reports. */
  id: string;
  /** Something that every match holds. Compiling a large pattern takes milliseconds, so it waits for its cue. */
  cue?: RegExp;
  pattern: RegExp;
  unless?: RegExp;
}

export interface CategoryRule extends Rule {
  category: Category;
}

/**
 * How much a wording says on its own. 0 counts only where a major release lists what it changed, 1 in a major
 * release, 2 in any release, 3 even among fixes, and 4 even among chores.
 */
export type Weight = 0 | 1 | 2 | 3 | 4;

export interface ImpliedRule extends Rule {
  weight: Weight;
  /** Set if the change is harmless while the old name still works. */
  aliasable?: true;
}

export interface Verdict {
  category: Category;
  rule: string | null;
  breaking: Breaking | null;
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
