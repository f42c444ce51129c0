import { findCues } from "../classify/model/cues.ts";
import { POINTER_RULE } from "../classify/pointer.ts";
import { groupBy } from "../model/collections.ts";
import type { Listing, PublishedRelease } from "../model/listing.ts";
import { formatList } from "../model/phrases.ts";
import {
  type Change,
  GUIDE_RULE,
  type Guide,
  type Release,
  type Report,
  releaseKey,
  sortByCategory,
  type Warning,
} from "../model/report.ts";
import type { Range } from "../versions/range.ts";
import { isCalendarVersion, parseVersion } from "../versions/version.ts";
import { changesOf } from "./changes.ts";
import { withoutDuplicates, withoutSecondListings } from "./duplicates.ts";
import { Timeline } from "./select.ts";
import { withGuides } from "./with-guides.ts";

export interface BuildOptions {
  /** Without one: from the installed version to the latest, else the latest release alone. */
  range?: Range | undefined;
  keepDuplicates?: boolean | undefined;
}

function defaultRange({ installed }: Listing): Range {
  const from = installed && parseVersion(installed);
  return from ? { kind: "between", from, to: "latest" } : { kind: "single", version: "latest" };
}

function releaseWarnings(
  releases: readonly PublishedRelease[],
  empty: readonly PublishedRelease[],
  { warnings: earlier }: Listing,
): Warning[] {
  const names = (group: readonly PublishedRelease[]): string =>
    formatList(group.map(({ release }) => releaseKey(release)));
  const verb = (group: readonly PublishedRelease[], one: string, several: string): string =>
    `${names(group)} ${group.length > 1 ? several : one}`;
  const warnings: Warning[] = [];
  // The notes may well exist in a place that could not be read.
  const message = earlier.some(({ code }) => ["notes-unavailable", "releases-cut-off", "from-tarball"].includes(code))
    ? `No notes were found for ${names(empty)}.`
    : `${verb(empty, "was", "were")} published without notes.`;
  if (empty.length > 0) warnings.push({ code: "notes-missing", message });
  const yanked = releases.filter(({ release }) => release.yanked);
  if (yanked.length > 0) warnings.push({ code: "yanked", message: `${verb(yanked, "was", "were")} withdrawn.` });
  for (const [reason, group] of groupBy(releases, ({ deprecated }) => deprecated)) {
    if (reason) warnings.push({ code: "deprecated", message: `${verb(group, "is", "are")} deprecated: ${reason}` });
  }
  return warnings;
}

/** The guides for the major versions that the range enters. Before 1.0 the second number is the major one. */
function guidesFor(guides: readonly Guide[], from: string | null, releases: readonly Release[]): Guide[] {
  if (guides.length === 0) return [];
  const majorOf = (text: string): string => {
    const [major = 0, minor = 0] = parseVersion(text)?.numbers ?? [];
    return major ? String(major) : `0.${minor}`;
  };
  const entered = new Set(releases.map(({ version }) => majorOf(version)));
  entered.delete(majorOf(from ?? releases.at(-1)?.version ?? ""));
  // In "migrate-v3-to-v4.md" the last number is the one that counts.
  const target = ({ title }: Guide): string | undefined => title.match(/\d+(?:\.\d+)*/g)?.at(-1);
  return guides.filter((guide) => (target(guide) ? entered.has(majorOf(target(guide) ?? "")) : entered.size > 0));
}

/** A major version promises that something breaks, so a report that shows nothing has missed it. */
function majorWarnings({
  changes,
  releases,
  range: { from },
}: Pick<Report, "changes" | "releases" | "range">): Warning[] {
  const [before, after] = [from, releases[0]?.version].map((text) => parseVersion(text ?? ""));
  if (!before || !after || isCalendarVersion(after) || changes.some(({ breaking }) => breaking)) return [];
  const [was = 0, is = 0] = [before.numbers[0], after.numbers[0]];
  if (was < 1 || is <= was) return [];
  const message = `${is} is a new major version, but no breaking change was found in what could be read. Look for an upgrade guide on the project's site.`;
  return [{ code: "major-without-breaks", message }];
}

/** A prerelease without notes is no gap when its final release has them. */
function withoutNotes(releases: readonly PublishedRelease[], changes: readonly Change[][]): PublishedRelease[] {
  const isEmpty = (index: number): boolean => changes[index]?.every(({ rule }) => rule === POINTER_RULE) ?? true;
  const lineOf = ({ release }: PublishedRelease): string =>
    `${release.package} ${parseVersion(release.version)?.numbers}`;
  const noted = new Set(releases.filter(({ release }, index) => !release.prerelease && !isEmpty(index)).map(lineOf));
  return releases.filter(
    (item, index) =>
      isEmpty(index) &&
      !item.release.unreleased &&
      !item.isLockstep &&
      !(item.release.prerelease && noted.has(lineOf(item))),
  );
}

export function buildReport(listing: Listing, options: BuildOptions = {}): Report {
  const { source } = listing;
  const selection = new Timeline(source.name, listing).select(options.range ?? defaultRange(listing));
  const releases = selection.releases.map(({ release }) => release);
  const perRelease = selection.releases.map((published) => published.changes ?? changesOf(published, { findCues }));
  const noted = options.keepDuplicates
    ? perRelease.flat()
    : withoutDuplicates(perRelease.flatMap(withoutSecondListings), releases);
  const { range } = selection;
  const { changes, guides: read } = withGuides(noted, listing.guideParts ?? [], releases, range.from);
  const guided = new Set(changes.filter(({ rule }) => rule === GUIDE_RULE).map(({ version }) => version));
  const empty = withoutNotes(selection.releases, perRelease).filter(({ release }) => !guided.has(release.version));
  const linked = [...read, ...guidesFor(listing.guides ?? [], range.from, releases)];
  const guides = [...new Map(linked.map((guide) => [guide.url, guide])).values()];
  return {
    schema: 1,
    source,
    range,
    releases,
    changes: sortByCategory(changes),
    warnings: [
      ...listing.warnings,
      ...selection.warnings,
      ...releaseWarnings(selection.releases, empty, listing),
      ...majorWarnings({ changes, releases, range }),
    ],
    ...(guides.length > 0 && { guides }),
    ...(listing.files?.length && { files: listing.files }),
  };
}
