import type { Entry } from "../../core/model/listing.ts";
import { settleDates } from "../../core/notes/dates.ts";
import { splitNotes } from "../../core/notes/entries.ts";
import { isBlank } from "../../core/notes/lines.ts";
import { type Addresses, expectedLinks } from "./addresses.ts";
import { footSplices } from "./definitions.ts";
import { type Document, notesOf, type Unreleased, unsafeEdit } from "./document.ts";
import { withoutLevel } from "./heading-level.ts";
import { withoutBlanks } from "./prune.ts";
import { headingStart } from "./rst.ts";
import { keepsReleases, readEditable } from "./safety.ts";
import { applySplices, contentEnd, contentStart, type Splice, setApart } from "./splice.ts";
import { hasBlankLineAfterTitle } from "./style.ts";
import { releaseTitle, retitled } from "./title.ts";
import { linkOf, TITLE_LINK } from "./title-link.ts";

export interface Promotion {
  version: string;
  date: string;
  /** For a file that has no link to go by. */
  addresses?: Addresses | undefined;
  /** The project has an Unreleased section only while there is something in it. */
  isTransient?: boolean | undefined;
}

/** The Unreleased heading as it is left: no level, and a link that starts from the new release. */
function emptiedTitle(document: Document, { mark }: Unreleased, addresses: Addresses): string[] {
  const link = linkOf(document, mark);
  const url = link?.isInline && addresses.unreleased;
  const change = (line: string): string => withoutLevel(link?.url && url ? line.replace(link.url, () => url) : line);
  return [...retitled(document, mark, change).lines];
}

/** `emptied` is the Unreleased heading that stays, if one does, and `outline` what stands under it. */
function headingSplices(
  document: Document,
  { mark, end, byline }: Unreleased,
  title: string[],
  emptied: string[] | undefined,
  outline: readonly string[],
): Splice[] {
  const start = headingStart(document, mark.start);
  const replacing = (lines: string[]): Splice => ({ at: start, remove: mark.end - start, lines });
  if (byline !== undefined) {
    const isApart = isBlank(document.lines[byline - 1]) && isBlank(document.lines[byline + 1]);
    return [replacing(title), { at: byline, remove: isApart ? 2 : 1, lines: [] }];
  }
  if (!emptied) return [replacing(title)];
  const kept = outline.length > 0 ? [...outline, ""] : [];
  if (document.isOldestFirst) {
    const section = [...emptied, "", ...kept].slice(0, -1);
    return [replacing(title), setApart(document, contentEnd(document, mark.end, end), section)];
  }
  // Comments under the heading tell contributors what to write, so they stay with it.
  const at = headingStart(document, contentStart(document, mark.end, end));
  const isApart = isBlank(document.written[at - 1]);
  const hasGap = hasBlankLineAfterTitle(document) || isApart;
  return [replacing(emptied), { at, lines: [...(isApart ? [] : [""]), ...kept, ...title, ...(hasGap ? [""] : [])] }];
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
export function promote(original: Document, pending: Unreleased, promotion: Promotion): string {
  const { version, date, isTransient } = promotion;
  const { document, unreleased, outline } = withoutBlanks(original, pending);
  const expected = expectedLinks(document, unreleased, version);
  const addresses = expected.tag ? expected : (promotion.addresses ?? {});
  const title = releaseTitle(document, unreleased.mark, { version, date, url: addresses.release });
  const { mark, end, planned } = unreleased;
  const hasComment = document.lines
    .slice(mark.end, contentStart(document, mark.end, end))
    .some((line) => !isBlank(line));
  // A link, a comment or an outline shows that the section is meant to last.
  const stays = !planned && (!isTransient || TITLE_LINK.test(mark.text) || hasComment || outline.length > 0);
  const emptied = stays ? emptiedTitle(document, unreleased, addresses) : undefined;
  const text = applySplices(document, [
    ...headingSplices(document, unreleased, title.lines, emptied, outline),
    ...footSplices(document, unreleased, title.label, addresses),
  ]);
  if (readsBack(document, unreleased, readEditable(text, document.name), promotion)) return text;
  const reason = `with the heading "${title.lines[0]}" it would not read back as release ${version}`;
  throw unsafeEdit(document, reason, "Write this release's heading by hand. The next will follow its form.");
}
