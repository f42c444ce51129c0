import { ChangelensError } from "../model/errors.ts";
import type { Release } from "../model/report.ts";
import { parseRange } from "../versions/range.ts";
import { isPrerelease, parseVersion } from "../versions/version.ts";
import { Timeline } from "./select.ts";
import { parseSemverRange } from "./semver-range.ts";

function versionsIn(entries: readonly { version: string }[], written: string): Set<string> {
  // Alone, "4" is the semver range, and not the one release that it names on the command line.
  const range = (/\.\.|^latest$/i.test(written) && parseRange(written)) || parseSemverRange(written);
  const releases = entries.flatMap((entry) => {
    const version = parseVersion(entry.version);
    const release: Release = {
      tag: null,
      date: null,
      url: null,
      prerelease: !!version && isPrerelease(version),
      ...entry,
    };
    return version ? { release, notes: [] } : [];
  });
  try {
    return new Set(
      new Timeline("The changelog", { releases }).select(range).releases.map(({ release }) => release.version),
    );
  } catch (error) {
    if (error instanceof ChangelensError && error.code === "unknown-version") return new Set();
    throw error;
  }
}

/** The entries whose version is in a semver range or in `A..B`, in their own order. Without a range, all of them. */
export function filterChangelog<Entry extends { version: string }>(entries: readonly Entry[], range?: string): Entry[] {
  if (!range?.trim()) return [...entries];
  const wanted = versionsIn(entries, range.trim());
  return entries.filter(({ version }) => wanted.has(version));
}
