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

export interface Verdict {
  category: Category;
  rule: string | null;
  breaking: Breaking | null;
}

export function matches({ cue, pattern, unless }: Rule, text: string): boolean {
  return (!cue || cue.test(text)) && pattern.test(text) && !unless?.test(text);
}

/** One case-insensitive pattern from its alternatives, so that each can stand on its own line. */
export function anyOf(...alternatives: (RegExp | string)[]): RegExp {
  return new RegExp(alternatives.map((part) => (typeof part === "string" ? part : part.source)).join("|"), "i");
}
