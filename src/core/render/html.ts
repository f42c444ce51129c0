import type { ElementContent } from "hast";
import { type Change, type Report, releaseKey } from "../model/report.ts";
import type { Findings } from "./findings.ts";
import { NOISY_CATEGORIES } from "./names.ts";
import {
  filesRead,
  inOrder,
  type Outline,
  outline,
  type RenderOptions,
  remarkOn,
  type Section,
  scopeOf,
} from "./outline.ts";
import { pageStyle } from "./page-style.ts";
import { oneLine } from "./printable.ts";
import { escapeHtml, toHtml } from "./to-html.ts";
import { safeUrl } from "./tree/index.ts";
import { asBlocks, isTag } from "./tree/nodes.ts";

export interface HtmlOptions extends RenderOptions {
  /** Given by the caller, who need not load the grammars for a report without code. */
  highlight?: ((nodes: readonly ElementContent[]) => void) | undefined;
}

const POLICY = "default-src 'none'; style-src 'unsafe-inline'; img-src https:; base-uri 'none'; form-action 'none'";

const shown = (text: string): string => escapeHtml(oneLine(text));

export function htmlLink(label: string, url: string | null, attributes = ""): string {
  return url
    ? `<a${attributes} href="${escapeHtml(url)}">${shown(label)}</a>`
    : `<span${attributes}>${shown(label)}</span>`;
}

/** The text of a change. `lead` is HTML to put before it. */
export function htmlEntry(change: Change, lead: string, view: Outline, options: HtmlOptions): string {
  const blocks = asBlocks(view.treeOf(change));
  const opening = isTag(blocks[0], "p") ? toHtml(blocks.shift()?.children ?? []) : "";
  options.highlight?.(blocks);
  const remark = remarkOn(change, options);
  return `<div><p>${lead}${opening}${remark ? ` <span class="remark">(${shown(remark)})</span>` : ""}</p>${toHtml(blocks)}</div>`;
}

export const htmlScope = (scope: string | null): string =>
  scope ? `<span class="scope">${shown(scope)} ·</span> ` : "";

function item(change: Change, view: Outline, options: HtmlOptions): string {
  const version = htmlLink(releaseKey(change), safeUrl(view.releaseOf(change)?.url), ' class="version"');
  const entry = htmlEntry(change, htmlScope(scopeOf(change)), view, options);
  return `<li${change.breaking?.kind === "implied" ? ' class="implied"' : ""}>${version}${entry}</li>`;
}

/** `hasId` is false on a page where the category comes more than once. */
export function htmlSection(
  { category, title, size, groups }: Section,
  view: Outline,
  options: HtmlOptions,
  isOpen: boolean,
  hasId = true,
): string {
  const renderItem = (change: Change): string => item(change, view, options);
  const lists = groups.map(
    ({ heading, changes }) =>
      `${heading ? `<h3>${shown(heading)}</h3>` : ""}<ul class="changes">\n${changes.map(renderItem).join("\n")}\n</ul>`,
  );
  return `<details${hasId ? ` id="${category}"` : ""} class="${category}"${isOpen ? " open" : ""}><summary><h2>${title} <span>${size}</span></h2></summary>\n${lists.join("\n")}</details>`;
}

export function htmlFindings({ title, tone, items }: Findings): string {
  const list = items.map((item) => `<li>${toHtml(item)}</li>`).join("\n");
  return `<details class="${tone}" open><summary><h2>${title} <span>${items.length}</span></h2></summary>\n<ul class="findings">\n${list}\n</ul></details>`;
}

function releaseList({ releases }: Report): string {
  const items = releases.map(
    (release) =>
      `<li>${htmlLink(releaseKey(release), safeUrl(release.url))}${release.date ? ` <time>${shown(release.date)}</time>` : ""}</li>`,
  );
  return `<details><summary><h2>Releases <span>${releases.length}</span></h2></summary><ul class="releases">${items.join("")}</ul></details>`;
}

/** One page that needs no other file and runs no script. */
export function htmlPage(title: string, body: string, extraStyle = ""): string {
  return `<!doctype html>
<html lang="en">
<head>
<meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<meta http-equiv="Content-Security-Policy" content="${POLICY}">
<meta name="referrer" content="no-referrer">
<title>${shown(title)}</title>
<style>${pageStyle}${extraStyle}</style>
</head>
<body>
${body}
</body>
</html>
`;
}

export const htmlCallout = (label: string, html: string, tone: string): string =>
  `<p class="${`notice ${tone}`.trim()}"><strong>${label}:</strong> ${html}</p>`;

/** `navigation` is HTML. */
export function htmlHeader(report: Report, view: Outline, navigation: string): string {
  const notices = [
    ...view.guides.map(({ title, url }) => htmlCallout("Upgrade guide", htmlLink(title, url), "")),
    ...report.warnings.map(({ message }) => htmlCallout("Warning", shown(message), "warning")),
  ];
  return `<header>
<h1>${htmlLink(view.title, safeUrl(report.source.url))}</h1>
<p class="span">${shown(view.span)}</p>
${navigation}
<p>${shown(view.verdict)}</p>
${notices.join("\n")}
</header>`;
}

export function renderHtml(report: Report, options: HtmlOptions = {}): string {
  const view = outline(report);
  const navigation = `<nav aria-label="Categories">${view.sections.map(({ category, tally }) => `<a class="${category}" href="#${category}">${tally}</a>`).join("")}</nav>`;
  const write = (part: Section | Findings, index: number): string =>
    "items" in part
      ? htmlFindings(part)
      : htmlSection(part, view, options, index === 0 || !NOISY_CATEGORIES.has(part.category));
  const files = filesRead(report, options);
  const body = `${htmlHeader(report, view, navigation)}
<main>${files ? htmlCallout("Files read", shown(files), "") : ""}
${inOrder(view.sections, view.findings).map(write).join("\n")}
${releaseList(report)}
</main>`;
  return htmlPage(view.title, body);
}
