import { groupBy } from "../../core/model/collections.ts";
import type { PublishedRelease } from "../../core/model/listing.ts";
import type { Change } from "../../core/model/report.ts";
import { readChangelog } from "../../core/notes/changelog.ts";
import { findDate } from "../../core/notes/dates.ts";
import { nextFilled } from "../../core/notes/lines.ts";
import type { Section } from "../../core/notes/sections.ts";
import { changesOf } from "../../core/report/changes.ts";
import {
  compareVersions,
  isLine,
  parseVersion,
  significance,
  type Version,
  versionIdentity,
  versionOrder,
} from "../../core/versions/version.ts";
import { highestLevel } from "../../history/increment.ts";
import { byVersion, type Document } from "../document/document.ts";
import { findConflict, findStrayUnreleased } from "../document/safety.ts";
import { levelOfEntries, writtenLevel } from "../release/level.ts";
import { pendingChanges } from "../release/pending.ts";
import { undefinedLinks } from "./links.ts";
import type { Problem } from "./problem.ts";

export interface LintOptions {
  /** `YYYY-MM-DD`. */
  today: string;
  /** Releases up to this one are history, and are left alone. */
  after?: Version | undefined;
}

const DAY = 24 * 60 * 60 * 1000;

const at = ({ mark }: Pick<Section, "mark">, message: string): Problem => ({ line: mark.start + 1, message });

function structure(document: Document): Problem[] {
  const [conflict, stray] = [findConflict(document), findStrayUnreleased(document)];
  const isEmpty = document.sections.length === 0 && document.unreleased.length === 0;
  return [
    ...(conflict < 0 ? [] : [{ line: conflict + 1, message: "a merge conflict is not resolved" }]),
    ...(stray ? [{ line: stray.index + 1, message: `this is ${stray.problem}` }] : []),
    ...(isEmpty ? [{ line: 1, message: "there is no release and no Unreleased section" }] : []),
  ];
}

function repeats(sections: readonly Section[]): Problem[] {
  const twins = groupBy(sections, ({ title }) => versionIdentity(title.version.text));
  return [...twins.values()].flatMap(([first, ...rest]) =>
    rest.map((twin) =>
      at(twin, `${twin.title.version.text} is repeated: it is also on line ${(first?.mark.start ?? 0) + 1}`),
    ),
  );
}

/** `releases` should be newest first. Where two lines are kept up, their releases may stand in the order of dates. */
function disorder(releases: readonly Section[], dates: ReadonlyMap<string, string | null>): Problem[] {
  const order = versionOrder(releases.map(({ title }) => title.version));
  const lineOf = ({ numbers }: Version): string => numbers.slice(0, 2).join(".");
  const isByDate = (newer: Version, older: Version): boolean => {
    const [newerDate, olderDate] = [dates.get(newer.text), dates.get(older.text)];
    if (lineOf(newer) === lineOf(older)) return false;
    if (!newerDate || !olderDate) return older.stage === "pre";
    return newerDate >= olderDate && (older.stage === "pre" || Boolean(newer.numbers[2]));
  };
  return releases.flatMap((section, index) => {
    const above = releases[index - 1];
    const [newer, older] = [above?.title.version, section.title.version];
    if (!above || !newer || order(newer, older) >= 0 || isByDate(newer, older)) return [];
    return [
      at(section, `${older.text} is out of order: it is higher than ${newer.text} on line ${above.mark.start + 1}`),
    ];
  });
}

function versions({ sections, releases, isOldestFirst }: Document, published: readonly PublishedRelease[]): Problem[] {
  const dates = new Map(published.map(({ release }) => [release.version, release.date]));
  const byPackage = (all: readonly Section[]): Section[][] => [
    ...groupBy(all, ({ title }) => (title.tagged ? title.name : null)).values(),
  ];
  // Two releases alone do not show that a file is meant to run oldest first.
  const listed = isOldestFirst && releases.length === 2 ? releases.toReversed() : releases;
  const numbered = listed.filter(({ title }) => !isLine(title.version));
  return [...byPackage(sections).flatMap(repeats), ...byPackage(numbered).flatMap((own) => disorder(own, dates))];
}

function impossibleDates({ releases, lines }: Document, today: string): Problem[] {
  // Somewhere it is tomorrow already.
  const tomorrow = new Date(Date.parse(today) + DAY).toISOString().slice(0, 10);
  return releases.flatMap((section) => {
    const { mark, title, end } = section;
    const index = title.date ? mark.start : nextFilled(lines, mark.end);
    const byline = index < end && !/^ *[-*+] |.{50}/.test(lines[index] ?? "") ? (lines[index] ?? "") : "";
    const found = title.date ?? findDate(byline);
    if (!found) return [];
    const readings = [found.date, found.swapped].filter((date) => typeof date === "string");
    if (readings.some((date) => date <= tomorrow)) return [];
    const problem = readings.length === 0 ? "does not exist" : "is in the future";
    return [{ line: index + 1, message: `the date of ${title.version.text} ${problem}` }];
  });
}

function unmarked(changes: readonly Change[]): Problem[] {
  return changes.flatMap(({ breaking, line }): Problem[] => {
    if (breaking?.kind !== "implied") return [];
    const message = `this reads as a breaking change (${breaking.rule}), but is not marked as one`;
    return [{ line: line ?? 1, message, excuse: "guess" }];
  });
}

/** Releases before `newest` are out, and their numbers cannot be put right any more. */
function breaks(releases: readonly PublishedRelease[], newest: Version | undefined): Problem[] {
  const majors = groupBy(
    releases.flatMap(({ release }) => parseVersion(release.version) ?? []).sort(compareVersions),
    ({ numbers }) => numbers[0],
  );
  return releases.flatMap((published) => {
    const changes = changesOf(published);
    const version = parseVersion(published.release.version);
    const [major = 0] = version?.numbers ?? [];
    // When 2.0.0 was skipped, 2.0.1 is the major release.
    const opensLine = majors.get(major)?.[0] === version && majors.has(major - 1);
    const kind = version && major > 0 && major < 1900 && !opensLine ? significance(version) : "major";
    const marked = kind === "major" ? [] : changes.filter(({ breaking }) => breaking?.kind === "marked");
    const message = `a breaking change in ${version?.text}, which is a ${kind} release`;
    const found = [...marked.map(({ line }) => ({ line: line ?? 1, message })), ...unmarked(changes)];
    const isPast = version && newest && compareVersions(version, newest) < 0;
    return isPast ? found.map((problem): Problem => ({ ...problem, excuse: "past" })) : found;
  });
}

function pending(document: Document): Problem[] {
  // One that has a number is among the reader's releases.
  return document.unreleased
    .filter(({ planned }) => !planned)
    .flatMap((unreleased) => {
      const [written, needed] = [writtenLevel(unreleased), levelOfEntries(document, unreleased)];
      const isInitial = !document.releases.some(({ title }) => title.version.numbers[0]);
      const isLow = written && !isInitial && highestLevel([written, needed]) !== written;
      return [
        ...(isLow ? [at(unreleased, `the heading says ${written}, but the entries call for a ${needed} release`)] : []),
        ...unmarked(pendingChanges(document, unreleased)),
      ];
    });
}

/** The problems of a changelog, from top to bottom. */
export function lint(document: Document, { today, after }: LintOptions): Problem[] {
  const isHistory = new Uint8Array(document.lines.length);
  for (const { mark, title, end } of document.sections)
    if (after && compareVersions(title.version, after) <= 0) isHistory.fill(1, mark.start, end);
  const published = readChangelog(document.written.join("\n"), { format: document.format });
  const inReleases = [
    versions(document, published),
    impossibleDates(document, today),
    undefinedLinks(document),
    breaks(published, byVersion(document)[0]?.title.version),
  ].flat();
  return [...structure(document), ...pending(document), ...inReleases.filter(({ line }) => !isHistory[line - 1])].sort(
    (a, b) => a.line - b.line,
  );
}
