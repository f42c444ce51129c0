import type { ElementContent } from "hast";
import type { Author, Change, Repository } from "../model/report.ts";
import { pageUrl } from "../model/repository.ts";
import { oneLine } from "./printable.ts";
import { safeUrl } from "./tree/index.ts";
import { asBlocks, element, isTag, text } from "./tree/nodes.ts";

export interface Mention {
  /** Such as "closes ". */
  lead: string;
  label: string;
  url: string | null;
}

export const shortHash = (hash: string): string => hash.slice(0, 7);

export const isHandle = (handle: string | undefined): handle is string => /^\w[\w.-]{0,254}$/.test(handle ?? "");

function credit({ handle }: Author, repository: Repository | undefined): Mention[] {
  if (!isHandle(handle)) return [];
  return [{ lead: "by ", label: `@${handle}`, url: repository ? `${new URL(repository.url).origin}/${handle}` : null }];
}

function mentions(written: string, id: string): boolean {
  const at = written.indexOf(id);
  return at >= 0 && !/\w/.test((written[at - 1] ?? "") + (written[at + id.length] ?? ""));
}

/** What follows a change from git history: its pull request, the issues that its text does not name, and its commit. */
export function provenanceOf({ commit, text: written }: Change, repository: Repository | undefined): Mention[] {
  if (!commit) return [];
  const { hash, pullRequest, issues, authors } = commit;
  const found: Mention[] = [];
  if (pullRequest) found.push({ lead: "", label: oneLine(pullRequest.id), url: safeUrl(pullRequest.url) });
  // Only the forge can tell everyone's handle, and a credit for some would slight the rest.
  if (pullRequest?.labels && authors[0]) found.push(...credit(authors[0], repository));
  for (const { id, url, closes } of issues ?? []) {
    if (!mentions(written, id)) found.push({ lead: closes ? "closes " : "", label: oneLine(id), url: safeUrl(url) });
  }
  found.push({ lead: "", label: shortHash(hash), url: repository ? pageUrl(repository, "commit", hash) : null });
  return found;
}

/** The tree of a change, with these at the end of its first paragraph. */
export function withProvenance(tree: ElementContent[], found: readonly Mention[]): ElementContent[] {
  if (found.length === 0) return tree;
  const nodes = found.flatMap(({ lead, label, url }, index) => [
    text(`${index === 0 ? " (" : lead === "by " ? " " : ", "}${lead}`),
    url ? element("a", { href: url }, [text(label)]) : text(label),
  ]);
  const blocks = asBlocks(tree);
  if (!isTag(blocks[0], "p")) blocks.unshift(element("p"));
  blocks[0]?.children.push(...nodes, text(")"));
  return blocks;
}
