// A Breaking heading flags all that stands under it, so where it ends and what counts as an entry matter most there.
import { classifyHeading } from "../classify/headings.ts";
import { isPointer } from "../classify/pointer.ts";
import { readStatement } from "../classify/statement.ts";
import type { Entry } from "../model/listing.ts";

/**
 * A Breaking heading with entries of its own ends at "Bug fixes", even if that is written at a deeper level.
 * One that holds only sub-headings covers them all.
 */
export function withoutStaleHeadings(entries: readonly Entry[]): Entry[] {
  const filled = new Set<string>();
  let [written, headings]: (readonly string[])[] = [];
  return entries.map((entry) => {
    if (entry.headings !== written) {
      written = entry.headings;
      const kinds = written.map((heading) => classifyHeading(heading)?.category ?? "other");
      const isOver = (heading: string, index: number): boolean =>
        kinds[index] === "breaking" &&
        filled.has(heading) &&
        kinds.slice(index + 1).some((kind) => !["other", "breaking", "deprecations"].includes(kind));
      headings = written.filter((heading, index) => !isOver(heading, index));
    }
    if (!entry.prose) filled.add(entry.headings.at(-1) ?? "");
    return !headings || headings.length === entry.headings.length ? entry : { ...entry, headings };
  });
}

function explains(entry: Entry, item: Entry): boolean {
  if (!entry.prose || entry.group || item.prose || entry.headings !== item.headings) return false;
  if (classifyHeading(entry.headings.at(-1) ?? "")?.category !== "breaking") return false;
  return !/^\W*thank/i.test(entry.text) && !isPointer(readStatement(entry.text));
}

/** Generators copy a commit's whole footer after its bullet without indenting it. Its paragraphs are one change. */
export function withExplanations(entries: readonly Entry[]): Entry[] {
  const joined: Entry[] = [];
  for (const entry of entries) {
    const item = joined.at(-1);
    if (!item || item.group || !explains(entry, item)) joined.push(entry);
    else joined[joined.length - 1] = { ...item, text: `${item.text}\n\n${entry.text}`, endLine: entry.endLine };
  }
  return joined;
}
