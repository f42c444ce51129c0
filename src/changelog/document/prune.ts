import type { Entry } from "../../core/model/listing.ts";
import { isBlank } from "../../core/notes/lines.ts";
import { isPlaceholder, writtenEntries } from "../release/pending.ts";
import type { Document, Unreleased } from "./document.ts";
import { type Part, readBody } from "./parts.ts";
import { headingStart } from "./rst.ts";
import { readEditable } from "./safety.ts";
import { applySplices, contentStart, type Splice } from "./splice.ts";

export interface Pruned {
  document: Document;
  unreleased: Unreleased;
  /** All the section's headings, if some were empty: such a file keeps them ready for the next entries. */
  outline: string[];
}

/** Takes lines out, and with them the blank lines that would be left doubled. */
function removal({ written }: Document, at: number, end: number): Splice {
  let stop = end;
  if (isBlank(written[at - 1])) while (stop < written.length - 1 && isBlank(written[stop])) stop++;
  return { at, remove: stop - at, lines: [] };
}

function cut(from: Omit<Pruned, "outline">, splices: readonly Splice[]): Omit<Pruned, "outline"> {
  if (splices.length === 0) return from;
  const document = readEditable(applySplices(from.document, splices), from.document.name);
  const [unreleased] = document.unreleased;
  return unreleased ? { document, unreleased } : from;
}

/** The changelog without the placeholders and the empty headings under Unreleased, which no release should have. */
export function withoutBlanks(original: Document, pending: Unreleased): Pruned {
  const toRemoval = ({ line, endLine }: Entry): Splice => removal(original, (line ?? 1) - 1, endLine ?? 0);
  const placeholders = writtenEntries(original, pending).filter(({ text }) => isPlaceholder(text));
  const { document, unreleased } = cut({ document: original, unreleased: pending }, placeholders.map(toRemoval));

  const { parts } = readBody(document, unreleased);
  const spanOf = ({ heading }: Part): [number, number] => [headingStart(document, heading.start), heading.end];
  const empty = parts.filter(({ heading, blocks }, index) => {
    const end = parts[index + 1]?.heading.start ?? unreleased.end;
    return blocks.length === 0 && contentStart(document, heading.end, end) === end;
  });
  const outline = empty.length > 0 ? parts.flatMap((part) => ["", ...document.written.slice(...spanOf(part))]) : [];
  const removals = empty.map((part) => removal(document, ...spanOf(part)));
  return { ...cut({ document, unreleased }, removals), outline: outline.slice(1) };
}
