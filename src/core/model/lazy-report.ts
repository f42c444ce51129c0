import { groupBy } from "./collections.ts";
import { type Change, type Release, type Report, releaseKey, sortByCategory } from "./report.ts";

/** All of a report but its changes. */
export type ReportFrame = Omit<Report, "changes">;

/** A report whose changes are made a release at a time, so that a long changelog can be written without being held. */
export interface LazyReport extends ReportFrame {
  changesOf(release: Release): Change[];
}

export type AnyReport = Report | LazyReport;

export function inFull(report: AnyReport): Report {
  if ("changes" in report) return report;
  const { schema, source, range, releases, changesOf, ...rest } = report;
  const changes = sortByCategory(releases.flatMap((release) => changesOf(release)));
  return { schema, source, range, releases, changes, ...rest };
}

/** Gives the changes of each release in the order that they have in the full report. */
export function changesByRelease(report: AnyReport): LazyReport["changesOf"] {
  if (!("changes" in report)) return (release) => sortByCategory(report.changesOf(release));
  const changes = groupBy(report.changes, releaseKey);
  return (release) => changes.get(releaseKey(release)) ?? [];
}
