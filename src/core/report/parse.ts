import type { NotesFormat } from "../model/listing.ts";
import type { Changelog } from "../model/report.ts";
import { readChangelog } from "../notes/changelog.ts";
import { EVERYTHING } from "../versions/range.ts";
import { buildReport } from "./build.ts";

export interface ParseOptions {
  /** Told from the text unless given. */
  format?: NotesFormat | undefined;
  /** Its ending helps to tell the format. */
  fileName?: string | undefined;
  /** Keep entries that a release repeats from its prereleases or backports. */
  keepDuplicates?: boolean | undefined;
}

/** Every release of a changelog, and every change, classified. Text without releases gives two empty lists. */
export function parseChangelog(text: string, options: ParseOptions = {}): Changelog {
  const listed = readChangelog(text, options);
  const { releases, changes } = buildReport(
    { source: { kind: "file", name: "The changelog", url: null }, releases: listed, warnings: [] },
    { range: EVERYTHING, keepDuplicates: options.keepDuplicates },
  );
  return { releases, changes };
}
