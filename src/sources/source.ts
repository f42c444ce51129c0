import type { Range } from "../core/versions/range.ts";
import { compareVersions, parseVersion, type Version, type VersionOrder } from "../core/versions/version.ts";
import type { Context } from "../io/context.ts";
import type { Http } from "../io/http.ts";

/** What is asked of a source. The range only tells how far back it must look. */
export interface Query {
  range?: Range | undefined;
  package?: string | undefined;
  /** The file or folder in the repository that holds the notes. */
  notes?: string | undefined;
  /** The notes are not needed, so a registry may answer by itself. */
  versionsOnly?: boolean | undefined;
}

/** The context of a source that uses the network. */
export interface OnlineContext extends Context {
  http: Http;
}

/** The oldest version that a range needs: `all` for no bound, and `latest` for the newest release alone. */
export function lowerBound(range: Range | undefined): Version | "all" | "latest" {
  if (!range) return "latest";
  if (range.kind === "single") return range.version;
  if (range.kind === "between") return range.from ?? "all";
  const lowest = /[|<]/.test(range.text.replace(/ <.*/, ""))
    ? null
    : parseVersion(/\d+(?:\.\d+)*/.exec(range.text)?.[0] ?? "");
  return lowest ? { ...lowest, stage: "pre" } : "all";
}

/** The newest version that a range needs, if it names one. A short one such as 4.2 may stand for its whole line. */
export function upperBound(range: Range | undefined): Version | undefined {
  const end = range?.kind === "between" ? range.to : range?.kind === "single" ? range.version : null;
  if (!end || end === "latest") return undefined;
  return end.numbers.length < 3 && end.stage === "final" ? { ...end, numbers: [...end.numbers, Infinity] } : end;
}

/** Whether a version may be in the range. The report decides in the end; this only saves needless requests. */
export function mayBeInRange(
  range: Range | undefined,
  version: Version,
  compare: VersionOrder = compareVersions,
): boolean {
  const [floor, ceiling] = [lowerBound(range), upperBound(range)];
  return (
    floor !== "latest" &&
    (floor === "all" || compare(version, floor) >= 0) &&
    (!ceiling || compare(version, ceiling) <= 0)
  );
}

/** Whether the range goes further back than these versions do. */
export function needsOlderThan(range: Range | undefined, versions: readonly string[]): boolean {
  const floor = lowerBound(range);
  if (floor === "latest" || floor === "all") return floor === "all" || versions.length === 0;
  return versions.every((text) => compareVersions(parseVersion(text) ?? floor, floor) > 0);
}
