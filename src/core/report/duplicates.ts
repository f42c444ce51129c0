import { BREAKING_SECTION } from "../classify/headings.ts";
import { classifyLabel } from "../classify/labels.ts";
import { readStatement } from "../classify/statement.ts";
import { groupBy } from "../model/collections.ts";
import { type Change, type Release, releaseKey } from "../model/report.ts";
import { compareNumbers, parseVersion, type Version } from "../versions/version.ts";
import { SimilarChanges } from "./similar-changes.ts";

interface Placed {
  release: Release;
  version: Version;
}

/** A pull request, a commit or an advisory: two entries that share one word for word are one change. */
const REFERENCE =
  /#\d+|\/(?:pull|issues|commit|merge_requests)\/\w|\b(?=[a-f]*\d)(?=\d*[a-f])[\da-f]{7,40}\b|\b(?:CVE|GHSA)-/;
const BACKPORT_WINDOW = 90 * 24 * 60 * 60 * 1000;
/** A repeat is looked for among this many later copies, which keeps a thousand "Update docs" linear. */
const MAX_COMPARED = 50;

const lineOf = ({ version }: Placed): string => `${version.numbers[0]}.${version.numbers[1] ?? 0}`;

/** A patch for an older line that came out with the newer release, or after that line had been left. */
function isBackport(older: Placed, newer: Placed, text: string): boolean {
  if (lineOf(older) === lineOf(newer)) return false;
  if (REFERENCE.test(text)) return true;
  if (!older.release.date || !newer.release.date) return false;
  const lead = Date.parse(newer.release.date) - Date.parse(older.release.date);
  const isPatch = older.version.numbers.slice(2).some(Boolean);
  return lead < 0 ? -lead <= BACKPORT_WINDOW : lead === 0 && isPatch;
}

function repeats(older: Placed, newer: Placed, text: string): boolean {
  if (older === newer) return false;
  const isItsPrerelease = older.release.prerelease && compareNumbers(older.version, newer.version) === 0;
  if (isItsPrerelease) return !newer.release.prerelease || REFERENCE.test(text);
  return isBackport(older, newer, text);
}

/** Generators list a commit under Breaking changes and again under its type. `changes` are those of one release. */
export function withoutSecondListings(changes: Change[]): Change[] {
  const isListed = ({ rule }: Change): boolean => BREAKING_SECTION.test(rule ?? "");
  if (!changes.some(isListed)) return changes;
  const listed = new SimilarChanges(changes.filter(isListed));
  const labelsOf = ({ text }: Change): string =>
    String(readStatement(text).labels.filter((label) => !classifyLabel(label)));
  return changes.filter((change) => {
    const saysMore = change.text.includes("\n") || change.category === "security";
    const first = !isListed(change) && !saysMore && listed.find(change);
    return !first || labelsOf(first) !== labelsOf(change) || (first.scope ?? change.scope) !== change.scope;
  });
}

/** Drops what a later release repeats word for word from its prerelease or a backport. `changes` are newest first. */
export function withoutDuplicates(changes: readonly Change[], releases: readonly Release[]): Change[] {
  const placed = new Map<string, Placed>();
  for (const release of releases) {
    const version = parseVersion(release.version);
    if (version) placed.set(releaseKey(release), { release, version });
  }
  const dropped = new Set<Change>();
  for (const copies of groupBy(changes, (change) => `${change.package} ${change.text.replace(/\s+/g, " ")}`).values()) {
    const kept: Change[] = [];
    for (const change of copies.length > 1 ? copies : []) {
      const older = placed.get(releaseKey(change));
      const later = kept.slice(-MAX_COMPARED).find((candidate) => {
        const newer = placed.get(releaseKey(candidate));
        return older && newer && repeats(older, newer, change.text);
      });
      // If only the earlier telling warns of a break, it is the one to keep.
      const loser = later && change.breaking && !later.breaking ? later : later && change;
      if (loser) dropped.add(loser);
      if (loser !== change) kept.push(change);
    }
  }
  return changes.filter((change) => !dropped.has(change));
}
