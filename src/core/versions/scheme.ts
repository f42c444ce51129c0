import { compareNumbers, compareVersions, parseVersion, type Version, type VersionOrder } from "./version.ts";

/** How an ecosystem reads and orders versions. */
export interface VersionScheme {
  /** The `stage` of the result is the scheme's: npm's `2.0.0-patch.1` is a prerelease, and Composer's is not. */
  parse(text: string): Version | null;
  compare: VersionOrder;
}

/** For changelogs and tags, where there is no ecosystem to ask. */
export const lenientScheme: VersionScheme = { parse: parseVersion, compare: compareVersions };

interface VersionLibrary {
  isValid(text: string): boolean;
  isPrerelease(text: string): boolean;
  compare(a: string, b: string): number;
}

/** A scheme backed by an ecosystem's library. What it rejects, such as `3.x` in a changelog, is read leniently. */
export function libraryScheme({ isValid, isPrerelease, compare }: VersionLibrary): VersionScheme {
  return {
    parse(text) {
      const version = parseVersion(text);
      if (!version || !isValid(version.text)) return version;
      if (isPrerelease(version.text)) return { ...version, stage: "pre" };
      return version.stage === "pre" ? { ...version, stage: "post" } : version;
    },
    // Numbers go first, because the end of a range may stand for a whole line.
    compare: (a, b) =>
      compareNumbers(a, b) || (isValid(a.text) && isValid(b.text) ? compare(a.text, b.text) : compareVersions(a, b)),
  };
}
