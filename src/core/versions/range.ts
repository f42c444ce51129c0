import { ChangelensError } from "../model/errors.ts";
import { parseTag } from "./tag.ts";
import type { Version } from "./version.ts";

export type RangeEnd = Version | "latest";

export type Range =
  | { kind: "between"; from: RangeEnd | null; to: RangeEnd | null }
  | { kind: "single"; version: RangeEnd }
  | { kind: "semver"; text: string; includes: (version: Version) => boolean };

export const EVERYTHING: Range = { kind: "between", from: null, to: null };

export const RANGE_HINT = "Write a range as 4.18.0..5.1.0, 4.18.0.., 5.1.0 or ^5.0.0.";

function parseEnd(text: string): RangeEnd | null {
  return text.toLowerCase() === "latest" ? "latest" : (parseTag(text)?.version ?? null);
}

/** Reads the form of a range. What its ends mean depends on the releases, which come later. Null for a semver range. */
export function parseRange(written: string): Range | null {
  const text = written.trim();
  const ends = text.split(/\.{2,3}/).map((end) => end.trim());
  if (ends.length > 2 || text.length > 512) {
    throw new ChangelensError("bad-range", `"${text.slice(0, 80)}" is not a range.`, { hint: RANGE_HINT });
  }
  if (ends.length === 1) {
    const version = /^[<>=^~]|\s(?:[-<>|]|\d+\.)|\|/.test(text) ? null : parseEnd(text);
    return version && { kind: "single", version };
  }
  const [from = null, to = null] = ends.map((end) => {
    const version = parseEnd(end);
    if (end && !version) throw new ChangelensError("bad-range", `"${end}" is not a version.`, { hint: RANGE_HINT });
    return version;
  });
  return { kind: "between", from, to };
}
