/** The sections of Keep a Changelog, in its order. */
export const entryTypes = ["added", "changed", "deprecated", "removed", "fixed", "security"] as const;
export type EntryType = (typeof entryTypes)[number];

export const levels = ["patch", "minor", "major"] as const;
export type Level = (typeof levels)[number];

export const isLevel = (word: string): word is Level => levels.some((level) => level === word);

export const highest = (found: readonly (Level | undefined)[]): Level | undefined =>
  levels.findLast((level) => found.includes(level));
