import { parseTag } from "../model/tag.ts";
import { fencedLines, isBlank } from "../notes/lines.ts";
import { linkLabel, type Mark } from "../notes/outline.ts";
import { byVersion, type Document, type Unreleased } from "./document.ts";
import { DEFINITION, type Splice } from "./splice.ts";

/** The addresses of a new release and of what follows it. */
export interface Addresses {
  release?: string | undefined;
  unreleased?: string | undefined;
}

/** A link in a title: written there, or defined at the foot under a label. */
export interface TitleLink {
  label: string;
  url: string | undefined;
  isInline: boolean;
}

export const TITLE_LINK: RegExp = /\[([^[\]]{1,200})\](?:\(([^()\s]*)[^()]*\)|\[([^[\]]*)\])?/;

export function linkOf({ links }: Document, mark: Mark | undefined): TitleLink | undefined {
  if (!mark) return undefined;
  // A definition may be there for a title that has no brackets.
  const [, text = /\S*/.exec(mark.text)?.[0] ?? "", inline, reference] = TITLE_LINK.exec(mark.text) ?? [];
  const label = linkLabel(reference || text);
  return { label, url: inline ?? links.get(label), isInline: inline !== undefined };
}

/** Two refs in an address: GitHub, GitLab and Gitea; Bitbucket, which has the newer first; Azure DevOps. */
const COMPARISONS = [
  /^(?<start>.+\/branches\/compare\/)(?<to>[^?#]+?)(?<between>%0D|\.\.)(?<from>[^?#]+)(?<end>.*)$/i,
  /^(?<start>.+\/compare\/)(?<from>[^?#]+?)(?<between>\.{2,3})(?<to>[^?#]+)(?<end>.*)$/,
  /^(?<start>.+[?&]baseVersion=GT)(?<from>[^&]+)(?<between>&targetVersion=G[BCT])(?<to>[^&]+)(?<end>.*)$/,
];
const TAG_PAGE = /^(.+?\/(?:releases\/tag|tags?|tree|releases)\/)([^?#]+)(.*)$/;
const LONGEST_ADDRESS = 1000;

interface Comparison {
  from: string;
  to: string;
  /** The same page for other refs. */
  address(from: string, to: string): string;
}

function readComparison(url = ""): Comparison | undefined {
  const pattern = url.length < LONGEST_ADDRESS ? COMPARISONS.find((candidate) => candidate.test(url)) : undefined;
  const { start = "", from, between = "", to, end = "" } = pattern?.exec(url)?.groups ?? {};
  if (!from || !to) return undefined;
  const address = (older: string, newer: string): string => {
    if (pattern === COMPARISONS[0]) return start + newer + between + older + end;
    return start + older + (newer === to ? between : between.replace(/G[BC]$/, "GT")) + newer + end;
  };
  return { from, to, address };
}

/** A tag such as `v1.0.0` or `name%401.0.0`, for another version. */
export function tagLike(model: string | undefined, version: string): string | undefined {
  const written = parseTag(model?.replace(/%40/g, "@").replace(/%2F/gi, "/") ?? "")?.version.text;
  return written && model?.endsWith(written) ? model.slice(0, -written.length) + version : undefined;
}

/** The addresses for a release, after the pattern of the links in the titles next to it. */
export function followLinks(
  document: Document,
  unreleased: Unreleased,
  previous: Mark | undefined,
  versions: { from: string | undefined; to: string },
): Addresses & { tag?: string } {
  const ahead = readComparison(linkOf(document, unreleased.mark)?.url);
  const url = linkOf(document, previous)?.url ?? "";
  const behind = readComparison(url);
  const [, start, page, end] = (url.length < LONGEST_ADDRESS && TAG_PAGE.exec(url)) || [];
  const model = [ahead?.from, behind?.to, page].find((ref) => tagLike(ref, versions.to));
  const tag = tagLike(model, versions.to);
  if (!tag) return {};
  const from = (versions.from && tagLike(model, versions.from)) || model || "";
  const release = (ahead ?? behind)?.address(from, tag) ?? `${start}${tag}${end}`;
  return { tag: tag.replace(/%40/g, "@").replace(/%2F/gi, "/"), release, unreleased: ahead?.address(tag, ahead.to) };
}

function definitionLines({ lines }: Document): Map<string, number> {
  const fenced = fencedLines(lines);
  const found = new Map<string, number>();
  for (const [index, line] of lines.entries()) {
    const [, label, url] = (!fenced[index] && DEFINITION.exec(line)) || [];
    if (label && url && !found.has(linkLabel(label))) found.set(linkLabel(label), index);
  }
  return found;
}

/** Where a new release's definition goes: on the side of the newest one that faces away from the older ones. */
function definitionPlace(
  document: Document,
  defined: Map<string, number>,
  head: number | undefined,
): number | undefined {
  const [newest, older] = byVersion(document)
    .map(({ mark }) => defined.get(linkOf(document, mark)?.label ?? ""))
    .filter((index) => index !== undefined);
  if (newest === undefined) return head === undefined ? undefined : head + 1;
  return (older === undefined ? head !== undefined && head > newest : older < newest) ? newest + 1 : newest;
}

/** The definition for a new Unreleased heading, if the latest release's link shows how to compare. */
export function defineUnreleased(document: Document): Splice | undefined {
  const url = linkOf(document, byVersion(document)[0]?.mark)?.url ?? "";
  const latest =
    readComparison(url) ?? readComparison(url.replace(/\/(?:releases\/tag|tags|commits)\/(.+)/, "/compare/$1...$1"));
  const at = definitionPlace(document, definitionLines(document), undefined);
  if (!latest || at === undefined || url.includes("baseVersion=")) return undefined;
  return { at, lines: [`[Unreleased]: ${latest.address(latest.to, "HEAD")}`] };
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
  const head = link?.isInline ? undefined : defined.get(link?.label ?? "");
  const splices: Splice[] = [];
  const isOwn = unreleased.planned !== undefined && link?.label === linkLabel(label ?? "");
  const url = isOwn ? addresses.release : addresses.unreleased;
  if (head !== undefined && url && (isOwn || !unreleased.planned)) {
    const moved = (written[head] ?? "").replace(/(?<=\]:\s*<?)[^\s<>]+/, () => url);
    splices.push({ at: head, remove: 1, lines: [moved] });
  }
  if (!label || !addresses.release || defined.has(linkLabel(label))) return splices;

  const definition = `[${label}]: ${addresses.release}`;
  const at = definitionPlace(document, defined, head);
  if (at !== undefined) return [{ at, lines: [definition] }, ...splices];
  if (releases.length > 0) return splices;
  const last = lines.findLastIndex((line) => !isBlank(line));
  const first = link && !link.isInline && addresses.unreleased && TITLE_LINK.exec(unreleased.mark.text)?.[1];
  const gap = DEFINITION.test(lines[last] ?? "") ? [] : [""];
  return [{ at: last + 1, lines: [...gap, ...(first ? [`[${first}]: ${addresses.unreleased}`] : []), definition] }];
}
