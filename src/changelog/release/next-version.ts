import { ChangelensError } from "../../core/model/errors.ts";
import { compareNumbers, compareVersions, isLine, parseVersion, type Version } from "../../core/versions/version.ts";
import type { VersionHistory } from "../../history/increment.ts";

const DEFAULT_PRERELEASE = "rc";

export function readVersion(written: string): Version {
  const version = parseVersion(written);
  if (version && version.numbers.length > 1 && !isLine(version)) return version;
  throw new ChangelensError("bad-option", `"${written}" is neither a version nor a level.`, {
    hint: "Give a version such as 2.1.0, or major, minor or patch.",
  });
}

/** The next prerelease of `target`. With `true` for a name it goes on with the name of the last one. */
export function prereleaseOf(target: Version, name: string | true, { released }: VersionHistory): Version {
  const earlier = released.filter((version) => version.stage === "pre" && compareNumbers(version, target) === 0);
  const word =
    name === true ? (earlier[0]?.suffix.find((part) => typeof part === "string") ?? DEFAULT_PRERELEASE) : name;
  const last = earlier.find(({ suffix }) => suffix[0] === word.toLowerCase());
  const number = last ? (Number(last.suffix[1]) || 0) + 1 : 0;
  // "rc3" is followed by "rc4", and "rc.3" by "rc.4".
  const isNumbered = last?.suffix.length === 2 && /^[^+]*\d$/.test(last.text);
  const text = isNumbered ? last.text.replace(/\d+$/, String(number)) : `${target.text}-${word}.${number}`;
  const version = /^[a-z]+$/i.test(word) && parseVersion(text);
  if (version && version.stage === "pre" && target.stage === "final" && !/^(?:major|minor)$/.test(word)) return version;
  throw new ChangelensError("bad-option", `${target.text} cannot have a prerelease named "${word}".`, {
    hint: "Put the version or level first and one word after the option, as in `release minor --prerelease beta`.",
  });
}

export function checkIsNew(version: Version, { released }: VersionHistory, name: string): void {
  const same = released.find((other) => compareVersions(other, version) === 0);
  const higher = released.find((other) => compareVersions(other, version) > 0);
  if (!same && !higher) return;
  const problem = same ? `already has ${same.text}` : `has ${higher?.text}, which comes after ${version.text}`;
  throw new ChangelensError("unsafe-edit", `${name} ${problem}.`, {
    hint: `Choose a version after ${released[0]?.text}.`,
  });
}
