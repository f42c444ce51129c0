import stringWidth from "string-width";
import { pluralize } from "../../core/model/phrases.ts";
import { oneLine } from "../../core/render/printable.ts";
import {
  joinLines,
  labelled,
  penFor,
  Screen,
  type TerminalOptions,
  terminalFindings,
  widthFor,
} from "../../core/render/terminal.ts";
import { hang, hyperlink, type Pen, plain } from "../../core/render/to-terminal.ts";
import { type Run, wrap } from "../../core/render/wrap.ts";
import type { Review, Upgrade } from "../review.ts";
import { type Details, detailsOf } from "./details.ts";
import { type Row, rowOf, summaryOf } from "./summary.ts";

/** With less room than this beside a row, its remarks go under it. */
const REMARKS_WIDTH = 20;

const COLORS = { vulnerable: "magenta", breaks: "red", review: "yellow", unknown: "cyan", clear: "dim" } as const;

/** A terminal has no room for a column of each count. */
function detailsIn({ breaking, security, mentions, remarks }: Row): string {
  const counts = [
    Number(breaking) > 0 && `${breaking} breaking`,
    Number(security) > 0 && `${security} security`,
    Number(mentions) > 0 && pluralize(Number(mentions), "mention"),
  ];
  return [...counts, remarks].filter(Boolean).join(", ");
}

function table(upgrades: readonly Upgrade[], { colors }: Pen, width: number): string[] {
  const rows = upgrades.map((upgrade) => {
    const row = rowOf(upgrade);
    return {
      cells: [row.verdict, row.name, `${row.from} → ${row.to}`],
      remarks: detailsIn(row),
      color: colors[COLORS[upgrade.verdict]],
    };
  });
  const widths = [0, 1, 2].map((column) =>
    rows.reduce((most, { cells }) => Math.max(most, stringWidth(cells[column] ?? "")), 0),
  );
  const used = widths.reduce((sum, size) => sum + size + 2, 0);
  return rows.flatMap(({ cells, remarks, color }) => {
    const styles = [color, colors.bold, plain];
    const start = cells
      .map(
        (cell, column) => (styles[column] ?? plain)(cell) + " ".repeat((widths[column] ?? 0) - stringWidth(cell) + 2),
      )
      .join("");
    const runs = [{ text: remarks, style: colors.dim }];
    if (!remarks) return start.trimEnd();
    return width - used >= REMARKS_WIDTH
      ? hang(start, used, wrap(runs, width - used))
      : [start.trimEnd(), ...hang("  ", 2, wrap(runs, width - 2))];
  });
}

/** The rows with nothing found, in one paragraph. */
function folded(upgrades: readonly Upgrade[], { colors }: Pen, width: number): string[] {
  const names = upgrades
    .map(rowOf)
    .map((row) => `${row.name} ${row.to === "–" ? row.from : row.to}${detailsIn(row) && ` (${detailsIn(row)})`}`);
  return names.length > 0
    ? labelled("Nothing found", colors.dim, [{ text: names.join(", "), style: colors.dim }], width)
    : [];
}

const callout = (label: string, message: string, style: Run["style"], width: number): string[] =>
  labelled(label, style, [{ text: message, style: plain }], width);

function packageLines(details: Details, pen: Pen, width: number, options: TerminalOptions): string[] {
  const { name, versions, url, verdict, lead, callouts, findings, view } = details;
  const { bold, dim, red, yellow } = pen.colors;
  const title = `${name} ${versions}   ${verdict}`;
  return [
    "",
    `${hyperlink(bold(title), url, pen)} ${dim("═".repeat(Math.max(0, width - stringWidth(title) - 1)))}`,
    ...(lead ? wrap([{ text: lead, style: plain }], width) : []),
    ...(view?.guides ?? []).flatMap((guide) => callout("Upgrade guide", guide.url ?? guide.title, bold, width)),
    ...callouts.flatMap(({ label, message }) => callout(label, message, label === "Breaking" ? red : yellow, width)),
    ...(view
      ? new Screen({ ...view, findings }, options).body()
      : findings.flatMap((list) => terminalFindings(list, options))),
  ];
}

export function renderReviewTerminal(review: Review, options: TerminalOptions = {}): string {
  const [pen, width] = [penFor(options), widthFor(options)];
  const { title, tally, verdict } = summaryOf(review);
  const heading = [
    { text: title, style: pen.colors.bold },
    { text: ` (${tally})`, style: pen.colors.dim },
  ];
  const lines = [
    ...wrap(heading, width),
    ...wrap([{ text: verdict, style: plain }], width),
    "",
    ...table(
      review.upgrades.filter((upgrade) => upgrade.verdict !== "clear"),
      pen,
      width,
    ),
    ...folded(
      review.upgrades.filter((upgrade) => upgrade.verdict === "clear"),
      pen,
      width,
    ),
    "",
    ...review.warnings.flatMap(({ message }) => callout("Warning", oneLine(message), pen.colors.yellow, width)),
    ...review.upgrades.map(detailsOf).flatMap((details) => (details ? packageLines(details, pen, width, options) : [])),
  ];
  return joinLines(lines);
}
