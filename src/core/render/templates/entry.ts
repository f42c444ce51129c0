import type { Change, Report } from "../../model/report.ts";
import { type RenderOptions, remarkOn } from "../outline.ts";
import { oneLine } from "../printable.ts";
import { type Mention, provenanceOf } from "../provenance.ts";
import { escapeText, link, startsList, toMarkdown } from "../to-markdown.ts";
import { toTree } from "../tree/index.ts";
import { asBlocks, isTag } from "../tree/nodes.ts";

const SETTLED = /`[ -_a-~]+`(?!`)|\\[<*_[]/g;
/** Outside code spans and escapes, whatever the tree could change or link. Most subjects have none of it. */
const ACTIVE =
  /^[^a-z]| $|[^ -~\u00c0-\u1fff\u3040-\ud7ff]|[\\`*~<[@#]|[&:]\S|(?<![a-z\d])_|_(?![a-z\d])|[\da-f]{7}|GH-\d/i;

/** The text of a change as Markdown that is safe to publish: its first paragraph, and the blocks after it. */
function safeMarkdown(change: Change, report: Report, changelogUrl?: string): Record<"opening" | "rest", string> {
  const { text } = change;
  if (text.length < 500 && !ACTIVE.test(text.replace(SETTLED, "x"))) return { opening: text, rest: "" };
  const blocks = asBlocks(toTree(text, { repository: report.source.repository, changelogUrl }));
  const opening = isTag(blocks[0], "p") ? toMarkdown(blocks.splice(0, 1)) : "";
  return { opening, rest: toMarkdown(blocks) };
}

const PLAIN_SCOPE = /^[a-z\d()/-]+$/;
const PLAIN_LINK = /^\[[#!]?[\da-z]+\]\([\w#%+./:=?@~-]+\)$/;

function mentionMarkdown({ label, url }: Mention): string {
  const written = url && `[${label}](${url})`;
  return written && PLAIN_LINK.test(written) ? written : link(label, url);
}

export function provenanceMarkdown(mentions: readonly Mention[]): string {
  let written = "";
  for (const mention of mentions) {
    written += `${written ? (mention.lead === "by " ? " " : ", ") : " ("}${mention.lead}${mentionMarkdown(mention)}`;
  }
  return written && `${written})`;
}

export interface EntryOptions extends RenderOptions {
  /** What stands before the text. By default the change's scope. */
  labels?: Record<"kind" | "scope", string>;
  /** What stands after the first paragraph, as Markdown. By default the links of `provenanceOf`. */
  credit?: string | undefined;
  changelogUrl?: string | undefined;
}

/** One entry of a changelog, without its bullet. */
export function changeMarkdown(change: Change, report: Report, options: EntryOptions = {}): string {
  const { kind, scope } = options.labels ?? { kind: "", scope: oneLine(change.scope ?? "") };
  const { opening, rest } = safeMarkdown(change, report, options.changelogUrl);
  const remark = (change.breaking || options.explain) && remarkOn(change, options);
  const first =
    (kind && (change.breaking ? `**${kind}:** ` : `${escapeText(kind)}: `)) +
    (scope && `**${PLAIN_SCOPE.test(scope) ? scope : escapeText(scope)}:** `) +
    opening +
    (options.credit ?? provenanceMarkdown(provenanceOf(change, report.source.repository))) +
    (remark ? ` *(${escapeText(remark)})*` : "");
  return rest ? `${first}${startsList(rest) ? "\n" : "\n\n"}${rest}` : first;
}
