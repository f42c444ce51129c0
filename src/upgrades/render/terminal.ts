import stringWidth from "string-width";
import { oneLine } from "../../core/render/printable.ts";
import {
  joinLines,
  labelled,
  penFor,
  type TerminalOptions,
  terminalSection,
  widthFor,
} from "../../core/render/terminal.ts";
import { hang, hyperlink, type Pen, plain } from "../../core/render/to-terminal.ts";
import { type Run, wrap } from "../../core/render/wrap.ts";
import type { Review } from "../review.ts";
import { type Details, detailsOf } from "./details.ts";
import { COLUMNS, rowOf, summaryOf } from "./summary.ts";

const FIRST_COUNT = 3;
/** With less room than this beside a row, its remarks go under it. */
const REMARKS_WIDTH = 12;

function table({ upgrades }: Review, { colors }: Pen, width: number): string[] {
  const rows = upgrades.map(rowOf).map(({ name, from, to, breaking, security, mentions, remarks }) => ({
    cells: [name, from, to, breaking, security, mentions],
    remarks,
  }));
  const titles = COLUMNS.slice(0, -1);
  const widths = titles.map((title, column) =>
    rows.reduce((most, { cells }) => Math.max(most, stringWidth(cells[column] ?? "")), title.length),
  );
  const used = widths.reduce((sum, size) => sum + size + 2, 0);
  const isBeside = width - used >= REMARKS_WIDTH;
  const line = (cells: readonly string[], styleOf: (cell: string, column: number) => Run["style"]): string =>
    cells
      .map((cell, column) => {
        const [padding, styled] = [" ".repeat((widths[column] ?? 0) - stringWidth(cell)), styleOf(cell, column)(cell)];
        return column < FIRST_COUNT ? styled + padding : padding + styled;
      })
      .join("  ");
  const alarms = [colors.red, colors.magenta, colors.red];
  const styleOf = (cell: string, column: number): Run["style"] => {
    if (cell === "?") return colors.yellow;
    if (column < FIRST_COUNT) return plain;
    return Number(cell) > 0 ? (text) => colors.bold((alarms[column - FIRST_COUNT] ?? plain)(text)) : colors.dim;
  };
  const body = rows.flatMap(({ cells, remarks }) => {
    const [start, runs] = [line(cells, styleOf), [{ text: remarks, style: colors.yellow }]];
    if (!remarks) return start;
    return isBeside
      ? hang(`${start}  `, used, wrap(runs, width - used))
      : [start, ...hang("  ", 2, wrap(runs, width - 2))];
  });
  return [line(titles, () => colors.bold) + (isBeside ? `  ${colors.bold(COLUMNS.at(-1))}` : ""), ...body];
}

const callout = (label: string, message: string, style: Run["style"], width: number): string[] =>
  labelled(label, style, [{ text: message, style: plain }], width);

function packageLines(details: Details, pen: Pen, width: number, options: TerminalOptions): string[] {
  const { name, versions, url, lead, callouts, view } = details;
  const { bold, dim, red, yellow } = pen.colors;
  const title = `${name} ${versions}`;
  return [
    "",
    `${hyperlink(bold(title), url, pen)} ${dim("═".repeat(Math.max(0, width - stringWidth(title) - 1)))}`,
    ...(lead ? wrap([{ text: lead, style: plain }], width) : []),
    ...(view?.guides ?? []).flatMap((guide) => callout("Upgrade guide", guide.url ?? guide.title, bold, width)),
    ...callouts.flatMap(({ label, message }) => callout(label, message, label === "Breaking" ? red : yellow, width)),
    ...(view?.sections.flatMap((section) => terminalSection(section, view, options)) ?? []),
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
    "",
    ...(review.upgrades.length > 0 ? [...table(review, pen, width), ""] : []),
    ...wrap([{ text: verdict, style: plain }], width),
    ...review.warnings.flatMap(({ message }) => callout("Warning", oneLine(message), pen.colors.yellow, width)),
    ...review.upgrades.map(detailsOf).flatMap((details) => (details ? packageLines(details, pen, width, options) : [])),
  ];
  return joinLines(lines);
}
