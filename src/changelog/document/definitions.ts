import { fencedLines, isBlank } from "../../core/notes/lines.ts";
import { linkLabel } from "../../core/notes/outline.ts";
import { compareVersions, type Version } from "../../core/versions/version.ts";
import { type Addresses, readComparison } from "./addresses.ts";
import { byVersion, type Document, type Unreleased } from "./document.ts";
import { DEFINITION, type Splice } from "./splice.ts";
import { linkOf, TITLE_LINK } from "./title-link.ts";

function definitionLines({ lines }: Document): Map<string, number> {
  const fenced = fencedLines(lines);
  const found = new Map<string, number>();
  for (const [index, line] of lines.entries()) {
    const [, label, url] = (!fenced[index] && DEFINITION.exec(line)) || [];
    if (label && url && !found.has(linkLabel(label))) found.set(linkLabel(label), index);
  }
  return found;
}

const definitionOf = ({ format }: Document, label: string, url: string): string =>
  format === "rst" ? `.. _${label}: ${url}` : `[${label}]: ${url}`;

export interface ReleaseLink {
  version: Version;
  label: string;
  url: string;
}

/** The definitions for releases that go anywhere among the others, each beside that of its neighbour. Newest first. */
export function defineReleases(document: Document, added: readonly ReleaseLink[]): Splice[] {
  const defined = definitionLines(document);
  const known = byVersion(document).flatMap(({ mark, title }) => {
    const index = defined.get(linkOf(document, mark)?.label ?? "");
    return index === undefined ? [] : { version: title.version, index };
  });
  const [newest, oldest] = [known[0], known.at(-1)];
  if (!newest || !oldest) return [];
  const isAscending = oldest.index < newest.index;
  return (isAscending ? added.toReversed() : added).flatMap(({ version, label, url }) => {
    if (defined.has(linkLabel(label))) return [];
    const older = known.find((other) => compareVersions(other.version, version) < 0);
    const at = older ? older.index + Number(isAscending) : oldest.index + Number(!isAscending);
    return { at, lines: [definitionOf(document, label, url)] };
  });
}

/** Where a new release's definition goes: on the side of the newest one that faces away from the older ones. */
function definitionPlace(
  document: Document,
  defined: Map<string, number>,
  unreleasedAt: number | undefined,
): number | undefined {
  const [newest, older] = byVersion(document)
    .map(({ mark }) => defined.get(linkOf(document, mark)?.label ?? ""))
    .filter((index) => index !== undefined);
  if (newest === undefined) return unreleasedAt === undefined ? undefined : unreleasedAt + 1;
  const growsDownwards = older === undefined ? unreleasedAt !== undefined && unreleasedAt > newest : older < newest;
  return growsDownwards ? newest + 1 : newest;
}

/** The definition for a new Unreleased heading, if the latest release's link shows how to compare. */
export function defineUnreleased(document: Document): Splice | undefined {
  const url = linkOf(document, byVersion(document)[0]?.mark)?.url ?? "";
  const latest =
    readComparison(url) ?? readComparison(url.replace(/\/(?:releases\/tag|tags|commits)\/(.+)/, "/compare/$1...$1"));
  const at = definitionPlace(document, definitionLines(document), undefined);
  if (!latest || at === undefined || url.includes("baseVersion=")) return undefined;
  return { at, lines: [definitionOf(document, "Unreleased", latest.address(latest.to, "HEAD"))] };
}

/** Moves the definition of Unreleased on, and defines `label` for the new release. */
export function footSplices(
  document: Document,
  unreleased: Unreleased,
  label: string | undefined,
  addresses: Addresses,
): Splice[] {
  const { written, lines, releases } = document;
  const defined = definitionLines(document);
  const link = linkOf(document, unreleased.mark);
  const unreleasedAt = link?.isInline ? undefined : defined.get(link?.label ?? "");
  const splices: Splice[] = [];
  const isOwn = unreleased.planned !== undefined && link?.label === linkLabel(label ?? "");
  const url = isOwn ? addresses.release : addresses.unreleased;
  if (unreleasedAt !== undefined && url && (isOwn || !unreleased.planned)) {
    const moved = (written[unreleasedAt] ?? "").replace(/(?<=\]:\s*<?|^\.\. _[^:]+: +)[^\s<>]+/, () => url);
    splices.push({ at: unreleasedAt, remove: 1, lines: [moved] });
  }
  if (!label || !addresses.release || defined.has(linkLabel(label))) return splices;

  const definition = definitionOf(document, label, addresses.release);
  const at = definitionPlace(document, defined, unreleasedAt);
  if (at !== undefined) return [{ at, lines: [definition] }, ...splices];
  if (releases.length > 0) return splices;
  const last = lines.findLastIndex((line) => !isBlank(line));
  const first = link && !link.isInline && addresses.unreleased && TITLE_LINK.exec(unreleased.mark.text)?.[1];
  const gap = DEFINITION.test(lines[last] ?? "") ? [] : [""];
  return [
    {
      at: last + 1,
      lines: [...gap, ...(first ? [definitionOf(document, first, addresses.unreleased ?? "")] : []), definition],
    },
  ];
}
