import { posix } from "node:path";
import picomatch from "picomatch";
import { ChangelensError } from "../../../core/model/errors.ts";

/** A glob becomes a regular expression, and each wildcard multiplies the time that a mismatch can take. */
const MOST_WILDCARDS = 6;

function toGlob(pattern: string): string {
  if ((pattern.match(/\*+|\+\(/g) ?? []).length > MOST_WILDCARDS) {
    const message = `The workspace pattern "${pattern.slice(0, 80)}" has more than ${MOST_WILDCARDS} wildcards.`;
    throw new ChangelensError("bad-lockfile", message, { hint: "Simplify it in package.json." });
  }
  return posix.join(".", pattern).replace(/\/$/, "");
}

/** Tests folders against workspace globs. One that starts with `!` takes some back. */
export function folderMatcher(patterns: readonly string[]): (folder: string) => boolean {
  const isExclusion = (pattern: string): boolean => /^!(?!\()/.test(pattern);
  const included = patterns.filter((pattern) => !isExclusion(pattern)).map(toGlob);
  const ignore = patterns.filter(isExclusion).map((pattern) => toGlob(pattern.slice(1)));
  const matches = picomatch(included, { ignore, dot: true, posix: true });
  return (folder) => matches(folder);
}
