import { ChangelensError } from "../../core/model/errors.ts";
import { incrementVersion, type Level } from "../../core/versions/level.ts";
import { compareNumbers, compareVersions, isLine, parseVersion, type Version } from "../../core/versions/version.ts";

export interface Lineage {
  /** The versions in the changelog, highest first. */
  released: readonly Version[];
  /** That of package.json, which counts when there is no release. */
  manifest: string | undefined;
}

const DEFAULT_PRERELEASE = "rc";

const stable = (numbers: readonly number[]): Version => {
  const [major = 0, minor = 0, patch = 0] = numbers;
  return { text: `${major}.${minor}.${patch}`, numbers: [major, minor, patch], suffix: [], stage: "final" };
};

function step(version: Version, level: Level): Version {
  const numbers = incrementVersion(version, level);
  if (numbers) return stable(numbers);
  throw new ChangelensError(
    "unknown-version",
    `There is no telling what follows ${version.text}, as it is not semver.`,
    {
      hint: "Name the new version, as in `changelens release VERSION`.",
    },
  );
}

/** The stable version that a level leads to. It is never below the one that prereleases have announced. */
export function versionAfter({ released, manifest }: Lineage, level: Level): Version {
  const [latest] = released;
  const base = released.find(({ stage }) => stage !== "pre") ?? latest ?? parseVersion(manifest ?? "") ?? stable([]);
  const next = step(base, level);
  return latest && compareNumbers(latest, next) > 0 ? stable(latest.numbers) : next;
}

export function readVersion(written: string): Version {
  const version = parseVersion(written);
  if (version && version.numbers.length > 1 && !isLine(version)) return version;
  throw new ChangelensError("bad-option", `"${written}" is neither a version nor a level.`, {
    hint: "Give a version such as 2.1.0, or major, minor or patch.",
  });
}

/** The next prerelease of `target`. With `true` for a name it goes on with the name of the last one. */
export function prereleaseOf(target: Version, name: string | true, { released }: Lineage): Version {
  const earlier = released.filter((version) => version.stage === "pre" && compareNumbers(version, target) === 0);
  const word =
    name === true ? (earlier[0]?.suffix.find((part) => typeof part === "string") ?? DEFAULT_PRERELEASE) : name;
  const numbers = earlier
    .filter(({ suffix }) => suffix[0] === word.toLowerCase())
    .map(({ suffix }) => Number(suffix[1]) || 0);
  const version = /^[a-z]+$/i.test(word) && parseVersion(`${target.text}-${word}.${Math.max(-1, ...numbers) + 1}`);
  if (version && version.stage === "pre" && target.stage === "final" && !/^(?:major|minor)$/.test(word)) return version;
  throw new ChangelensError("bad-option", `${target.text} cannot have a prerelease named "${word}".`, {
    hint: "Put the version or level first and one word after the option, as in `release minor --prerelease beta`.",
  });
}

export function checkIsNew(version: Version, { released }: Lineage, name: string): void {
  const twin = released.find((other) => compareVersions(other, version) === 0);
  const higher = released.find((other) => compareVersions(other, version) > 0);
  if (!twin && !higher) return;
  const problem = twin ? `already has ${twin.text}` : `has ${higher?.text}, which comes after ${version.text}`;
  throw new ChangelensError("unsafe-edit", `${name} ${problem}.`, {
    hint: `Choose a version after ${released[0]?.text}.`,
  });
}
