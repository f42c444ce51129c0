import type { Version } from "./version.ts";

export const levels = ["patch", "minor", "major"] as const;
export type Level = (typeof levels)[number];

export const isLevel = (word: string): word is Level => levels.some((level) => level === word);

export const highestLevel = (found: readonly (Level | undefined)[]): Level | undefined =>
  levels.findLast((level) => found.includes(level));

/** The numbers after a step of this level, or null for a version that is not semver, such as a calendar one. */
export function incrementVersion(
  { numbers, stage }: Pick<Version, "numbers" | "stage">,
  level: Level,
): number[] | null {
  const [major = 0, minor = 0, patch = 0] = numbers;
  if (numbers.length > 3 || major >= 1900) return null;
  // 2.0.0-rc.1 has taken its major step already.
  const isAhead = stage === "pre";
  if (level === "major") return [isAhead && minor === 0 && patch === 0 ? major : major + 1, 0, 0];
  if (level === "minor") return [major, isAhead && patch === 0 ? minor : minor + 1, 0];
  return [major, minor, isAhead ? patch : patch + 1];
}
