import { ChangelensError } from "../model/errors.ts";
import type { Listing, PublishedRelease } from "../model/listing.ts";
import { formatList } from "../model/phrases.ts";
import type { Report, Warning } from "../model/report.ts";
import type { Range, RangeEnd } from "../versions/range.ts";
import {
  compareNumbers,
  isInLine,
  isLine,
  parseVersion,
  type Version,
  type VersionOrder,
  versionOrder,
} from "../versions/version.ts";

export interface Selection {
  /** Newest first. */
  releases: PublishedRelease[];
  range: Report["range"];
  warnings: Warning[];
}

interface Numbered {
  published: PublishedRelease;
  version: Version;
}

const finite = (version: Version): Version => ({ ...version, numbers: version.numbers.filter(Number.isFinite) });

/** The releases of one source, in the order of their versions. */
export class Timeline {
  private readonly name: string;
  private readonly order: VersionOrder;
  /** Newest first. */
  private readonly all: Numbered[];

  constructor(name: string, { releases, scheme }: Pick<Listing, "releases" | "scheme">) {
    const numbered = releases.flatMap((published) => {
      const version = (scheme?.parse ?? parseVersion)(published.release.version);
      return version ? [{ published, version }] : [];
    });
    this.name = name;
    this.order = scheme?.compare ?? versionOrder(numbered.map(({ version }) => version));
    this.all = numbered.sort((a, b) => this.order(b.version, a.version));
  }

  select(range: Range): Selection {
    if (range.kind === "between") return this.between(range.from, range.to);
    if (range.kind === "semver") return this.satisfying(range.text, range.includes);
    const end = range.version;
    const found = this.find(end);
    // Unless the file has a section of that name, "4.x" is the semver range.
    if (end !== "latest" && isLine(end) && found?.text !== end.text)
      return this.satisfying(end.text, (version) => isInLine(version, end));
    if (!found) throw this.unknown(end);
    const alone = this.spanning(this.all.filter(({ version }) => version.text === found.text));
    return { ...alone, warnings: this.prereleasesOf(found) };
  }

  /** A release often lists only what is new since its last prerelease, and so hides all that it breaks. */
  private prereleasesOf(final: Version): Warning[] {
    const earlier = this.all.filter(({ version }) => this.order(version, final) < 0);
    const isOwn = ({ version }: Numbered): boolean => version.stage === "pre" && compareNumbers(version, final) === 0;
    if (final.stage === "pre" || !earlier[0] || !isOwn(earlier[0])) return [];
    const from = earlier.find((release) => !isOwn(release))?.version.text ?? "";
    const message = `The prereleases of ${final.text} may hold more of its changes. To see them, give the range ${from}..${final.text}.`;
    return [{ code: "prereleases-left-out", message }];
  }

  /** The highest release that people are meant to install. */
  private highest(candidates: readonly Numbered[]): Version | undefined {
    const out = candidates.filter(({ published }) => !published.release.unreleased);
    const stable = out.filter(({ published }) => !published.release.prerelease);
    return (stable.find(({ published }) => !published.release.yanked) ?? stable[0] ?? out[0])?.version;
  }

  private find(end: RangeEnd): Version | undefined {
    if (end === "latest") return this.highest(this.all);
    const exact = this.all.find(({ version }) => version.text === end.text);
    if (exact) return exact.version;
    if (end.suffix.length === 0 && finite(end).numbers.length < 3) {
      const line = this.all.filter(({ version }) => isInLine(version, end));
      const top = this.highest(line) ?? line[0]?.version;
      if (top) return top;
    }
    return this.all.find(({ version }) => this.order(version, end) === 0)?.version;
  }

  private neighbours(end: Version): string {
    const above = this.all.findLast(({ version }) => this.order(version, end) > 0);
    const below = this.all.find(({ version }) => this.order(version, end) < 0);
    if (above && below) return `The nearest releases are ${below.version.text} and ${above.version.text}.`;
    return above ? `The oldest release is ${above.version.text}.` : `The newest release is ${below?.version.text}.`;
  }

  private unknown(end: RangeEnd): ChangelensError {
    if (end !== "latest") {
      return new ChangelensError("unknown-version", `${this.name} has no release ${end.text}.`, {
        hint: this.neighbours(end),
      });
    }
    const coming = formatList(this.all.map(({ version }) => version.text));
    return new ChangelensError("unknown-version", `${this.name} has released nothing yet.`, {
      hint: `Name a version to see it: ${coming}.`,
    });
  }

  private between(fromEnd: RangeEnd | null, toEnd: RangeEnd | null): Selection {
    const unknown: Version[] = [];
    const [from, to] = [fromEnd, toEnd].map((end) => {
      const found = end && this.find(end);
      if (found || !end) return found;
      if (end === "latest") throw this.unknown(end);
      unknown.push(end);
      return end;
    });
    // Someone on a prerelease of the next major is ahead of "latest", and has written nothing backwards.
    if (from && to && this.order(from, to) > 0 && toEnd !== "latest") {
      const [first, second] = [fromEnd, toEnd].map((end) => (end === "latest" ? end : end?.text));
      throw new ChangelensError("reversed-range", `The range runs backwards: ${from.text} is newer than ${to.text}.`, {
        hint: `Put the older version first: ${second}..${first}`,
      });
    }
    // A section for a whole line is in range as soon as the range reaches into that line.
    const inside = this.all.filter(
      ({ version }) => (!from || this.order(version, from) > 0) && (!to || this.order(finite(version), to) <= 0),
    );
    if (inside.length === 0 && unknown[0]) throw this.unknown(unknown[0]);

    const warnings: Warning[] = unknown.map((end) => ({
      code: "unknown-version",
      message: `${end.text} is not a release of ${this.name}. ${this.neighbours(end)}`,
    }));
    if (inside.length === 0 && from) {
      const message =
        to && toEnd !== "latest"
          ? `The range starts and ends at ${to.text}, so it holds no release.`
          : `${this.name} has no ${to ? "stable " : ""}release newer than ${from.text}.`;
      warnings.push({ code: "range-empty", message });
    }
    return {
      releases: inside.map(({ published }) => published),
      range: { from: from?.text ?? null, to: to?.text ?? null },
      warnings,
    };
  }

  private satisfying(text: string, includes: (version: Version) => boolean): Selection {
    const inside = this.all.filter(({ version }) => includes(version));
    if (inside.length > 0) return this.spanning(inside);
    throw new ChangelensError("unknown-version", `No release of ${this.name} matches ${text}.`, {
      hint: `Its releases run from ${this.all.at(-1)?.version.text} to ${this.all[0]?.version.text}.`,
    });
  }

  /** Chosen releases, as the range from the release before them. */
  private spanning(inside: readonly Numbered[]): Selection {
    const oldest = inside.at(-1);
    const before = oldest && this.all.find(({ version }) => this.order(version, oldest.version) < 0);
    return {
      releases: inside.map(({ published }) => published),
      range: { from: before?.version.text ?? null, to: inside[0]?.version.text ?? null },
      warnings: [],
    };
  }
}
