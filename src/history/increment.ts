import { ChangelensError, type ErrorCode } from "../core/model/errors.ts";
import type { Change } from "../core/model/report.ts";
import { compareNumbers, isCalendarVersion, parseVersion, type Version } from "../core/versions/version.ts";

export const levels = ["patch", "minor", "major"] as const;
export type Level = (typeof levels)[number];

export const isLevel = (word: string): word is Level => levels.some((level) => level === word);

export const highestLevel = (found: readonly (Level | undefined)[]): Level | undefined =>
  levels.findLast((level) => found.includes(level));

/** A break that is only implied is too unsure to spend a major number on. */
export function levelOf({ breaking, category }: Change): Level {
  if (breaking?.kind === "marked") return "major";
  return breaking || category === "features" || category === "deprecations" ? "minor" : "patch";
}

export interface VersionHistory {
  /** Highest first. */
  released: readonly Version[];
  /** The version in package.json, which counts when there is no release. */
  manifest: string | undefined;
}

function stable([major = 0, minor = 0, patch = 0]: readonly number[]): Version {
  return { text: `${major}.${minor}.${patch}`, numbers: [major, minor, patch], suffix: [], stage: "final" };
}

/** How a command refuses a version that is not semver. */
interface Refusal {
  code: ErrorCode;
  hint: string;
}

function increment(version: Version, level: Level, { code, hint }: Refusal): Version {
  const [major = 0, minor = 0, patch = 0] = version.numbers;
  if (version.numbers.length > 3 || isCalendarVersion(version))
    throw new ChangelensError(code, `There is no telling what follows ${version.text}, as it is not semver.`, {
      hint,
    });
  // 2.0.0-rc.1 has taken its major step already.
  const isAhead = version.stage === "pre";
  if (level === "major") return stable([isAhead && minor === 0 && patch === 0 ? major : major + 1]);
  if (level === "minor") return stable([major, isAhead && patch === 0 ? minor : minor + 1]);
  return stable([major, minor, isAhead ? patch : patch + 1]);
}

/** The stable version that a level leads to. It is never below the one that prereleases have announced. */
export function nextVersion({ released, manifest }: VersionHistory, level: Level, refusal: Refusal): Version {
  const [latest] = released;
  const base = released.find(({ stage }) => stage !== "pre") ?? latest ?? parseVersion(manifest ?? "") ?? stable([]);
  const next = increment(base, level, refusal);
  return latest && compareNumbers(latest, next) > 0 ? stable(latest.numbers) : next;
}
