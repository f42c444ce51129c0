import { parseTag } from "../../core/versions/tag.ts";
import { byVersion, type Document, type Unreleased } from "./document.ts";

import { linkOf } from "./title-link.ts";

/** The addresses of a new release and of what follows it. */
export interface Addresses {
  release?: string | undefined;
  unreleased?: string | undefined;
}

// The pages that compare two refs. Gitea and GitLab write theirs as GitHub does.
const BITBUCKET = /^(?<start>.+\/branches\/compare\/)(?<to>[^?#]+?)(?<between>%0D|\.\.)(?<from>[^?#]+)(?<end>.*)$/i;
const GITHUB = /^(?<start>.+\/compare\/)(?<from>[^?#]+?)(?<between>\.{2,3})(?<to>[^?#]+)(?<end>.*)$/;
const AZURE = /^(?<start>.+[?&]baseVersion=GT)(?<from>[^&]+)(?<between>&targetVersion=G[BCT])(?<to>[^&]+)(?<end>.*)$/;
const COMPARISONS = [BITBUCKET, GITHUB, AZURE];

const TAG_PAGE = /^(.+?\/(?:releases\/tag|tags?|tree|releases)\/)([^?#]+)(.*)$/;
const MAX_ADDRESS_LENGTH = 1000;

interface Comparison {
  from: string;
  to: string;
  /** The same page for other refs. */
  address(from: string, to: string): string;
}

export function readComparison(url = ""): Comparison | undefined {
  const pattern = url.length < MAX_ADDRESS_LENGTH ? COMPARISONS.find((candidate) => candidate.test(url)) : undefined;
  const { start = "", from, between = "", to, end = "" } = pattern?.exec(url)?.groups ?? {};
  if (!from || !to) return undefined;
  const address = (older: string, newer: string): string => {
    if (pattern === BITBUCKET) return start + newer + between + older + end;
    // Azure marks a branch with GB, a commit with GC and a tag with GT.
    return start + older + (newer === to ? between : between.replace(/G[BC]$/, "GT")) + newer + end;
  };
  return { from, to, address };
}

const unescaped = (ref: string): string => ref.replace(/%40/g, "@").replace(/%2F/gi, "/");

/** A tag such as `v1.0.0` or `name%401.0.0`, for another version. */
export function tagLike(model: string | undefined, version: string): string | undefined {
  const written = parseTag(unescaped(model ?? ""))?.version.text;
  return written && model?.endsWith(written) ? model.slice(0, -written.length) + version : undefined;
}

/** The tag and the addresses for a new release, after the pattern of the links in the titles next to it. */
export function expectedLinks(
  document: Document,
  unreleased: Unreleased | undefined,
  version: string,
): Addresses & { tag?: string } {
  const [previous] = byVersion(document);
  const ahead = readComparison(linkOf(document, unreleased?.mark)?.url);
  const url = linkOf(document, previous?.mark)?.url ?? "";
  const behind = readComparison(url);
  const [, start, page, end] = (url.length < MAX_ADDRESS_LENGTH && TAG_PAGE.exec(url)) || [];
  const model = [ahead?.from, behind?.to, page].find((ref) => tagLike(ref, version));
  const tag = tagLike(model, version);
  if (!tag) return {};
  const from = (previous && tagLike(model, previous.title.version.text)) || model || "";
  const release = (ahead ?? behind)?.address(from, tag) ?? `${start}${tag}${end}`;
  return { tag: unescaped(tag), release, unreleased: ahead?.address(tag, ahead.to) };
}
