import type { ElementContent } from "hast";
import { type Change, type Report, releaseKey } from "../model/report.ts";
import { filesRead, inOrder, type Outline, outline, type RenderOptions, remarkOn, scopeOf } from "./outline.ts";
import { oneLine } from "./printable.ts";
import { escapeText, indented, link, toMarkdown } from "./to-markdown.ts";
import { safeUrl } from "./tree/index.ts";
import { asBlocks, element, isTag, text } from "./tree/nodes.ts";

export function markdownItem(change: Change, view: Outline, options: RenderOptions): string {
  const release = view.releaseOf(change);
  const blocks = asBlocks(view.treeOf(change));
  const opening = isTag(blocks[0], "p") ? (blocks.shift()?.children ?? []) : [];
  const [version, url] = [text(oneLine(releaseKey(change))), safeUrl(release?.url)];
  const [scope, remark] = [scopeOf(change), remarkOn(change, options)];
  const first = element("p", {}, [
    element("strong", {}, [url ? element("a", { href: url }, [version]) : version]),
    text(scope ? ` ${scope} · ` : " "),
    ...opening,
    ...(remark ? [text(" "), element("em", {}, [text(`(${remark})`)])] : []),
  ]);
  return indented(toMarkdown([first, ...blocks]), "- ");
}

export const markdownFinding = (item: readonly ElementContent[]): string => indented(toMarkdown(item), "- ");

export function renderMarkdown(report: Report, options: RenderOptions = {}): string {
  const view = outline(report);
  const parts = [
    `# ${escapeText(view.title)}`,
    [view.span, ...view.sections.map(({ tally }) => tally)].join(" · "),
    view.verdict,
  ];
  if (view.guides.length > 0) {
    parts.push(`**Upgrade guide:** ${view.guides.map(({ title, url }) => link(title, url)).join(", ")}`);
  }
  const files = filesRead(report, options);
  if (files) parts.push(`**Files read:** ${escapeText(files)}`);
  for (const { message } of report.warnings) parts.push(`> **Warning:** ${escapeText(oneLine(message))}`);
  for (const part of inOrder(view.sections, view.findings)) {
    if ("items" in part) {
      parts.push(`## ${part.title} (${part.items.length})`, part.items.map(markdownFinding).join("\n"));
      continue;
    }
    const { title, size, groups } = part;
    parts.push(`## ${title} (${size})`);
    for (const { heading, changes } of groups) {
      if (heading) parts.push(`### ${escapeText(heading)}`);
      parts.push(changes.map((change) => markdownItem(change, view, options)).join("\n"));
    }
  }
  return `${parts.join("\n\n")}\n`;
}
