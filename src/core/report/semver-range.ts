import SemverRange from "semver/classes/range.js";
import { ChangelensError } from "../model/errors.ts";
import { RANGE_HINT, type Range } from "../versions/range.ts";
import type { Version } from "../versions/version.ts";

function toSemver({ numbers, suffix, stage }: Version): string {
  const [major = 0, minor = 0, patch = 0] = numbers.filter(Number.isFinite);
  return `${major}.${minor}.${patch}${stage === "pre" ? `-${suffix.join(".")}` : ""}`;
}

/** A range such as `^2.0.0`. It stands apart so that other ranges do not wait for semver to load. */
export function parseSemverRange(text: string): Range {
  try {
    const range = new SemverRange(text, { includePrerelease: true, loose: true });
    return { kind: "semver", text, includes: (version) => range.test(toSemver(version)) };
  } catch (cause) {
    throw new ChangelensError("bad-range", `"${text}" is neither a version nor a range.`, { hint: RANGE_HINT, cause });
  }
}
