import type { NotesFormat } from "../model/listing.ts";
import { readLayout } from "../notes/changelog.ts";

export interface ChangelogEntry {
  version: string;
  /** The release as it is written, from its heading on. */
  text: string;
}

/** Cuts a changelog into its releases, in the file's order. */
export function divideChangelog(text: string, options: { format?: NotesFormat | undefined } = {}): ChangelogEntry[] {
  const lines = text.replace(/^\ufeff/, "").split(/\r\n?|\n/);
  return readLayout(text, options).sections.map(({ title, mark, end }) => ({
    version: title.version.text,
    text: lines.slice(mark.start, end).join("\n").trimEnd(),
  }));
}
