import type { Entry } from "../../core/model/listing.ts";
import { settleDates } from "../../core/notes/dates.ts";
import { splitNotes } from "../../core/notes/entries.ts";
import { isBlank } from "../../core/notes/lines.ts";
import { withoutLevel } from "../release/level.ts";
import { type Addresses, expectedLinks } from "./addresses.ts";
import { footSplices } from "./definitions.ts";
import { type Document, notesOf, type Unreleased, unsafeEdit } from "./document.ts";
import { keepsReleases, readEditable } from "./safety.ts";
import { applySplices, contentEnd, contentStart, type Splice, setApart } from "./splice.ts";
import { hasBlankLineAfterTitle } from "./style.ts";
import { releaseTitle } from "./title.ts";
import { linkOf } from "./title-link.ts";

export interface Promotion {
  version: string;
  date: string;
  /** For a file that has no link to go by. */
  addresses?: Addresses | undefined;
}

/** The Unreleased heading as it is left: no level, and a link that starts from the new release. */
function emptiedTitle(document: Document, { mark }: Unreleased, addresses: Addresses): string[] {
  const [line = "", ...underline] = document.written.slice(mark.start, mark.end);
  const link = linkOf(document, mark);
  const url = link?.isInline && addresses.unreleased;
  return [withoutLevel(link?.url && url ? line.replace(link.url, () => url) : line), ...underline];
}

function headingSplices(document: Document, unreleased: Unreleased, title: string[], addresses: Addresses): Splice[] {
  const { mark, end, planned, byline } = unreleased;
  const replacing = (lines: string[]): Splice => ({ at: mark.start, remove: mark.end - mark.start, lines });
  if (byline !== undefined) {
    const isApart = isBlank(document.lines[byline - 1]) && isBlank(document.lines[byline + 1]);
    return [replacing(title), { at: byline, remove: isApart ? 2 : 1, lines: [] }];
  }
  if (planned) return [replacing(title)];
  const emptied = emptiedTitle(document, unreleased, addresses);
  if (document.isOldestFirst)
    return [replacing(title), setApart(document, contentEnd(document, mark.end, end), emptied)];
  // Comments under the heading tell contributors what to write, so they stay with it.
  const at = contentStart(document, mark.end, end);
  const hasGap = hasBlankLineAfterTitle(document) || isBlank(document.lines[at - 1]);
  return [
    replacing(emptied),
    { at, lines: [...(isBlank(document.lines[at - 1]) ? [] : [""]), ...title, ...(hasGap ? [""] : [])] },
  ];
}

function readsBack(before: Document, unreleased: Unreleased, after: Document, { version, date }: Promotion): boolean {
  const [release] = after.releases;
  if (!release || !keepsReleases(before, after, 1) || release.title.version.text !== version) return false;
  if (release.title.date && settleDates([release.title.date])[0] !== date) return false;
  // Links are resolved in both with the same definitions, since those of the releases have just changed.
  const textsOf = (entries: Entry[]): string[] => entries.map(({ text }) => text);
  const released = new Set(textsOf(splitNotes({ ...notesOf(after, release), links: before.links }, "Unreleased")));
  return textsOf(splitNotes(notesOf(before, unreleased), "Unreleased")).every((text) => released.has(text));
}

/** The changelog's text with Unreleased turned into a release. */
export function promote(document: Document, unreleased: Unreleased, promotion: Promotion): string {
  const { version, date } = promotion;
  const expected = expectedLinks(document, unreleased, version);
  const addresses = expected.tag ? expected : (promotion.addresses ?? {});
  const title = releaseTitle(document, unreleased, { version, date, url: addresses.release });
  const text = applySplices(document, [
    ...headingSplices(document, unreleased, title.lines, addresses),
    ...footSplices(document, unreleased, title.label, addresses),
  ]);
  if (readsBack(document, unreleased, readEditable(text, document.name), promotion)) return text;
  const reason = `with the heading "${title.lines[0]}" it would not read back as release ${version}`;
  throw unsafeEdit(document, reason, "Write this release's heading by hand. The next will follow its form.");
}
