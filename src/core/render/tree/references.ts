import type { ElementContent } from "hast";
import emoji from "markdown-it-emoji/lib/data/full.mjs";
import type { Repository } from "../../model/report.ts";
import { pageUrl } from "../../model/repository.ts";
import { element, text } from "./nodes.ts";

const REFERENCE = new RegExp(
  [
    String.raw`(?<url>https?://[^\s<>"]{1,2000})`,
    String.raw`(?<![\w/&#.-])(?:(?<project>[\w-]{1,40}/[\w.-]{1,100})?#|GH-)(?<issue>[1-9]\d{0,6})(?![\w-])`,
    String.raw`(?<![\w/@.\x60])@(?<user>[a-zA-Z\d][\w-]{0,38})(?![\w/@(-]|\.\w)`,
    String.raw`(?<![\w/#.@:-])(?=\d{0,39}[a-f])(?=[a-f]{0,39}\d)(?<commit>[\da-f]{40}|[\da-f]{7,12})(?![\w/-]|\.\w)`,
  ].join("|"),
  "g",
);

export function withEmoji(value: string): string {
  if (!value.includes(":")) return value;
  return value.replace(
    /(?<![a-z\d]):([a-z\d_+-]{1,50}):(?![a-z\d])/g,
    (all, name: string) => (Object.hasOwn(emoji, name) && emoji[name]) || all,
  );
}

/** A sentence's full stop, or the bracket around an address, is no part of it. */
function trimAddress(address: string): string {
  let end = address.length;
  let unopened = address.split(")").length - address.split("(").length;
  while (/[.,;:!?'\]*]/.test(address[end - 1] ?? "") || (address[end - 1] === ")" && unopened-- > 0)) end--;
  return address.slice(0, end);
}

/** Shortens the address of an issue, a commit or a comparison the way that forges do. */
export function shortAddress(address: string, repository: Repository | undefined): string {
  const [, base = "", kind, id = ""] =
    /^(https?:\/\/[^/]+\/[^/]+\/[^/]+)\/(pull|issues|commit|compare)\/([\w.@-]+)$/.exec(address) ?? [];
  if (!kind || base.toLowerCase() !== repository?.url.toLowerCase()) return address;
  return kind === "compare" ? id : kind === "commit" ? id.slice(0, 7) : `#${id}`;
}

function linkFor(
  match: RegExpExecArray,
  repository: Repository | undefined,
): { href: string; label: string; length: number } | null {
  const { url, project, issue, user, commit } = match.groups ?? {};
  if (url) {
    const href = trimAddress(url);
    return { href, label: shortAddress(href, repository), length: href.length };
  }
  if (!repository) return null;
  const [label, length] = [match[0], match[0].length];
  if (commit) return { href: pageUrl(repository, "commit", commit), label: commit.slice(0, 7), length };
  const origin = repository.url.split("/", 3).join("/");
  if (user) return { href: `${origin}/${user}`, label, length };
  return {
    href: pageUrl(project ? { ...repository, url: `${origin}/${project}` } : repository, "issue", issue ?? ""),
    label,
    length,
  };
}

/** Links addresses, `#123`, `@user` and commit hashes in a piece of text. */
export function linkReferences(value: string, repository: Repository | undefined): ElementContent[] {
  if (!/[#@\d]|http/.test(value)) return [text(withEmoji(value))];
  const nodes: ElementContent[] = [];
  let done = 0;
  for (const match of value.matchAll(REFERENCE)) {
    const link = linkFor(match, repository);
    if (!link) continue;
    if (match.index > done) nodes.push(text(withEmoji(value.slice(done, match.index))));
    nodes.push(element("a", { href: link.href }, [text(link.label)]));
    done = match.index + link.length;
  }
  if (done < value.length) nodes.push(text(withEmoji(value.slice(done))));
  return nodes;
}
