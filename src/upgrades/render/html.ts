import { highlight } from "../../core/render/highlight.ts";
import { htmlCallout, htmlFindings, htmlLink, htmlPage, htmlSection } from "../../core/render/html.ts";
import type { RenderOptions } from "../../core/render/outline.ts";
import { inOrder } from "../../core/render/outline.ts";
import { oneLine } from "../../core/render/printable.ts";
import { escapeHtml } from "../../core/render/to-html.ts";
import type { Review, Upgrade } from "../review.ts";
import { type Details, detailsOf, isUrgent } from "./details.ts";
import { COLUMNS, rowOf, summaryOf } from "./summary.ts";

const STYLE = `
.overview{overflow:auto}.overview table{display:table;width:100%;overflow-wrap:normal}
.overview td,.overview th{padding:.4rem .6rem;border:0;border-bottom:1px solid var(--line);text-align:left;white-space:nowrap}
.overview thead th{color:var(--soft);font-size:.85rem}.overview tr>:nth-child(n+5):not(:last-child){text-align:right}
.overview td:last-child{min-width:12rem;white-space:normal;color:var(--soft);font-size:.85rem}
.overview td{font-variant-numeric:tabular-nums}.overview strong{color:var(--tone)}.unknown{--tone:var(--amber)}
.verdict{color:var(--tone,var(--soft));font-weight:600}
section{margin-top:3rem}section>h2{display:block;margin:0;padding-bottom:.3rem;border-bottom:2px solid var(--line);font-size:1.35rem}
section>h2 a{color:inherit;text-decoration:none}section>h2>span:first-child{color:inherit;font-weight:inherit}
section>details{margin-top:1rem}section summary{cursor:pointer}section summary h2{font-size:1rem}
.mentioned{padding:.3rem .6rem;border-radius:6px;background:color-mix(in srgb,var(--tone) 9%,transparent)}
`;

const TONES = { vulnerable: "security", breaks: "breaking", review: "unknown", unknown: "", clear: "" };

function tableRow(upgrade: Upgrade, anchor: string | null): string {
  const { verdict, name, from, to, breaking, security, mentions, remarks } = rowOf(upgrade);
  const amount = (value: string, tone: string): string =>
    value === "?" || Number(value) > 0
      ? `<strong class="${value === "?" ? "unknown" : tone}">${value}</strong>`
      : value;
  const counts = [amount(breaking, "breaking"), amount(security, "security"), amount(mentions, "breaking")];
  const cells = [escapeHtml(from), escapeHtml(to), ...counts, escapeHtml(remarks)].map((cell) => `<td>${cell}</td>`);
  return `<tr><td class="verdict ${TONES[upgrade.verdict]}">${escapeHtml(verdict)}</td><th scope="row">${htmlLink(name, anchor)}</th>${cells.join("")}</tr>`;
}

function packageSection(
  { name, versions, url, verdict, lead, callouts, findings, view }: Details,
  id: string,
  options: RenderOptions,
): string {
  return [
    `<section id="${id}"><h2>${htmlLink(name, url)} <span>${escapeHtml(`${versions} · ${verdict}`)}</span></h2>`,
    lead && `<p>${escapeHtml(lead)}</p>`,
    ...(view?.guides ?? []).map((guide) => htmlCallout("Upgrade guide", htmlLink(guide.title, guide.url), "guide")),
    ...callouts.map(({ label, message }) =>
      htmlCallout(label, escapeHtml(message), label === "Breaking" ? "breaking" : "warning"),
    ),
    ...inOrder(view?.sections ?? [], findings).map((part) =>
      "items" in part
        ? htmlFindings(part)
        : view && htmlSection(part, view, { ...options, highlight }, isUrgent(part), false),
    ),
    "</section>",
  ].join("\n");
}

/** One page that needs no other file and runs no script. */
export function renderReviewHtml(review: Review, options: RenderOptions = {}): string {
  const { title, tally, verdict } = summaryOf(review);
  const packages = review.upgrades.map((upgrade, index) => ({
    upgrade,
    id: `package-${index + 1}`,
    details: detailsOf(upgrade),
  }));
  const table = (
    rows: typeof packages,
    label: string,
  ): string => `<div class="overview" role="region" aria-label="${label}" tabindex="0"><table>
<thead><tr>${COLUMNS.map((column) => `<th scope="col">${column}</th>`).join("")}</tr></thead>
<tbody>
${rows.map(({ upgrade, id, details }) => tableRow(upgrade, details && `#${id}`)).join("\n")}
</tbody></table></div>`;
  const [clear = [], others = []] = [true, false].map((isClear) =>
    packages.filter(({ upgrade }) => (upgrade.verdict === "clear") === isClear),
  );
  const body = `<header>
<h1>${escapeHtml(title)}</h1>
<p class="span">${tally}</p>
</header>
<main>
<p><strong>${escapeHtml(verdict)}</strong></p>
${others.length > 0 ? table(others, "Packages") : ""}
${clear.length > 0 ? `<details><summary>${clear.length} with nothing found</summary>${table(clear, "Packages with nothing found")}</details>` : ""}
${review.warnings.map(({ message }) => htmlCallout("Warning", escapeHtml(oneLine(message)), "warning")).join("\n")}
${packages.flatMap(({ id, details }) => (details ? packageSection(details, id, options) : [])).join("\n")}
</main>`;
  return htmlPage(title, body, STYLE);
}
