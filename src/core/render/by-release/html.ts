import type { Change, Report } from "../../model/report.ts";
import { htmlEntry, htmlHeader, htmlLink, htmlPage, htmlScope } from "../html.ts";
import { outline, type RenderOptions } from "../outline.ts";
import { oneLine } from "../printable.ts";
import { escapeHtml } from "../to-html.ts";
import { safeUrl } from "../tree/index.ts";
import { type Group, labelsOf, type ReleaseSection, releaseSections } from "./sections.ts";

const STYLE = `
section{margin-top:2.25rem}section h2{display:block;margin:0;padding-bottom:.4rem;border-bottom:1px solid var(--line);font-size:1.3rem}
section h2>:first-child{color:var(--text);font-weight:inherit;text-decoration:none}h2 time{color:var(--soft);font-size:1rem;font-weight:400}
section h3,.kind{color:var(--tone,var(--text))}.changes{margin-top:.4rem;padding-left:1.3rem;list-style:disc}
.changes>li{display:list-item;padding:.15rem 0;border:0}
.tallies{display:flex;flex-wrap:wrap;gap:.2rem 1rem}.tallies span{color:var(--tone,var(--soft));font-weight:600;font-size:.85rem}`;

export function changelogHtml(report: Report, options: RenderOptions = {}): string {
  const view = outline(report);

  function item(change: Change, group: Group): string {
    const { kind, scope } = labelsOf(change, group, report.groupBy);
    const lead = kind && `<strong class="kind ${change.category}">${escapeHtml(kind)}:</strong> `;
    const entry = htmlEntry(change, lead + htmlScope(scope), view, options);
    return `<li${change.breaking?.kind === "implied" ? ' class="implied"' : ""}>${entry}</li>`;
  }

  function list(group: Group): string {
    const { title, url, category, changes } = group;
    const heading = title ? `<h3${category ? ` class="${category}"` : ""}>${htmlLink(title, safeUrl(url))}</h3>` : "";
    return `${heading}<ul class="changes">\n${changes.map((change) => item(change, group)).join("\n")}\n</ul>`;
  }

  function chapter({ release, title, groups }: ReleaseSection): string {
    const date = release.date ? ` <time>${escapeHtml(oneLine(release.date))}</time>` : "";
    const heading = `<h2>${htmlLink(title, safeUrl(release.url))}${date}</h2>`;
    return `<section id="${escapeHtml(title.replaceAll(" ", "-"))}">${heading}\n${groups.map(list).join("\n")}</section>`;
  }

  const tallies = view.sections.map(({ category, tally }) => `<span class="${category}">${tally}</span>`);
  const header = htmlHeader(report, view, `<p class="tallies">${tallies.join(" ")}</p>`);
  return htmlPage(view.title, `${header}\n<main>\n${releaseSections(report).map(chapter).join("\n")}\n</main>`, STYLE);
}
