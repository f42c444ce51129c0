import { POINTER_RULE } from "../../core/classify/pointer.ts";
import type { PublishedRelease } from "../../core/model/listing.ts";
import { changesOf } from "../../core/report/changes.ts";
import type { Range } from "../../core/versions/range.ts";
import {
  compareNumbers,
  compareVersions,
  isInLine,
  isPrerelease,
  parseVersion,
  type Version,
} from "../../core/versions/version.ts";
import { lowerBound, mayBeInRange, needsOlderThan, upperBound } from "../source.ts";

/** Notes that are longer than this do more than point elsewhere, and need not be parsed to tell. */
const MAX_POINTER_LENGTH = 400;

function hasNotes(published: PublishedRelease): boolean {
  const text = [...published.notes, ...(published.supplement ?? [])].map(({ lines }) => lines.join("")).join("");
  return text.length > MAX_POINTER_LENGTH || changesOf(published).some(({ rule }) => rule !== POINTER_RULE);
}

export const versionsOf = (releases: readonly PublishedRelease[]): Version[] =>
  releases.flatMap(({ release }) => parseVersion(release.version) ?? []);

/** Knows which versions of a range exist, and which of them have notes so far. */
export class Coverage {
  private readonly range: Range | undefined;
  private readonly floor: ReturnType<typeof lowerBound>;
  /** Releases and whole series, such as 8.1, that are known to exist. */
  private readonly existing: Version[] = [];
  private readonly noted: Version[] = [];

  constructor(range: Range | undefined) {
    this.range = range;
    this.floor = lowerBound(range);
  }

  expect(versions: readonly Version[]): void {
    for (const version of versions) this.existing.push(version);
  }

  add(releases: readonly PublishedRelease[]): void {
    const out = releases.filter(({ release }) => !release.unreleased);
    this.expect(versionsOf(out).filter((version) => !this.includes(version)));
    const wanted =
      this.floor === "latest"
        ? out
        : releases.filter((item) => versionsOf([item]).some((version) => this.includes(version)));
    // An empty section in a changelog is all that there is to find.
    for (const version of versionsOf(wanted.filter((item) => item.release.tag === null || hasNotes(item))))
      this.noted.push(version);
  }

  /** Whether a release is in the range. Without a range, any one may turn out to be the latest. */
  includes(version: Version): boolean {
    const { range, floor } = this;
    const isStart = range?.kind === "between" && typeof floor !== "string" && compareVersions(version, floor) === 0;
    return floor === "latest" || (mayBeInRange(range, version) && !isStart);
  }

  /** Whether a file with this in its name may hold a release in the range. */
  overlaps(name: Version): boolean {
    const [floor, ceiling] = [this.floor, upperBound(this.range)];
    const holdsEnd =
      name.numbers.length < 3 && [floor, ceiling].some((end) => typeof end === "object" && isInLine(end, name));
    return holdsEnd || this.includes(name);
  }

  /** The stable versions in the range that lack notes, newest first. */
  get missing(): Version[] {
    const ceiling = upperBound(this.range);
    const stable = this.existing.filter((version) => !isPrerelease(version) && this.includes(version));
    const known = [...stable, ...(ceiling && this.includes(ceiling) ? [ceiling] : [])].sort((a, b) =>
      compareVersions(b, a),
    );
    const wanted = this.floor === "latest" ? known.slice(0, 1) : known;
    const lines = new Set(
      this.noted.flatMap(({ numbers }) => [1, 2, 3, 4].map((size) => String([...numbers, 0, 0, 0].slice(0, size)))),
    );
    return wanted.filter(({ numbers }) => !lines.has(String(numbers.filter(Number.isFinite))));
  }

  /** Whether the range starts before all that is known. */
  get lacksStart(): boolean {
    return needsOlderThan(
      this.range,
      [...this.existing, ...this.noted].map(({ text }) => text),
    );
  }

  get isWhole(): boolean {
    return this.missing.length === 0 && !this.lacksStart;
  }

  /** Whether a series such as 7.2 has any notes. */
  hasSeries({ numbers: [major, minor = 0] }: Version): boolean {
    return this.noted.some(({ numbers }) => numbers[0] === major && (numbers[1] ?? 0) === minor);
  }

  /** The newest release that the range is known to hold. */
  get top(): Version | undefined {
    const all = [...this.existing, ...this.noted].filter((version) => !isPrerelease(version) && this.includes(version));
    return all.sort(compareNumbers).at(-1) ?? upperBound(this.range);
  }

  /** Whether an upgrade across the range reaches a version that a guide leads to. */
  reaches(target: Version): boolean {
    const [floor, ceiling] = [this.floor === "latest" ? this.top : this.floor, upperBound(this.range) ?? this.top];
    if (!floor || (ceiling && compareNumbers(target, ceiling) > 0)) return false;
    const isBetween = this.range?.kind === "between" && this.floor !== "latest";
    return floor === "all" || compareNumbers(target, floor) >= (isBetween ? 1 : 0);
  }
}
