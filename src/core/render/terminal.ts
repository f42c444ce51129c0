import picocolors from "picocolors";
import { type Category, type Change, type Report, releaseKey } from "../model/report.ts";
import type { Findings } from "./findings.ts";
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
import { oneLine } from "./printable.ts";
import { hang, hyperlink, type Pen, plain, toLines } from "./to-terminal.ts";
import { safeUrl } from "./tree/index.ts";
import { type Run, wrap } from "./wrap.ts";

export interface TerminalOptions extends RenderOptions {
  /** Columns to wrap at; 80 unless given. */
  width?: number | undefined;
  color?: boolean | undefined;
  /** Make links clickable, in place of printing their addresses. */
  hyperlinks?: boolean | undefined;
}

const COLORS: Partial<Record<Category, "red" | "magenta" | "yellow" | "green" | "blue">> = {
  breaking: "red",
  security: "magenta",
  deprecations: "yellow",
  features: "green",
  fixes: "blue",
};
const WIDEST_GUTTER = 16;

export const penFor = ({ color = false, hyperlinks = false }: TerminalOptions): Pen => ({
  colors: picocolors.createColors(color),
  hyperlinks,
});

export const widthFor = ({ width = 80 }: TerminalOptions): number => Math.max(40, width);

/** A message that wraps beside its label. */
export const labelled = (label: string, style: Run["style"], runs: Run[], width: number): string[] =>
  hang(`${style(`${label}:`)} `, label.length + 2, wrap(runs, width - label.length - 2));

function colorOf(category: Category, { colors }: Pen): Run["style"] {
  const name = COLORS[category];
  return name ? colors[name] : plain;
}

function sectionTitle(title: string, size: number, tone: Category, pen: Pen, width: number): string[] {
  const rule = "─".repeat(Math.max(0, width - `${title} (${size}) `.length));
  return ["", `${pen.colors.bold(colorOf(tone, pen)(title))} ${pen.colors.dim(`(${size}) ${rule}`)}`];
}

export function terminalFindings({ title, tone, items }: Findings, options: TerminalOptions): string[] {
  const [pen, width] = [penFor(options), widthFor(options)];
  const lines = items.flatMap((item) => hang("  ", 4, toLines(item, pen, width - 4)));
  return [...sectionTitle(title, items.length, tone, pen, width), ...lines];
}

export class Screen {
  private readonly options: TerminalOptions;
  readonly view: Outline;
  readonly pen: Pen;
  readonly width: number;

  constructor(view: Outline, options: TerminalOptions) {
    this.options = options;
    this.view = view;
    this.pen = penFor(options);
    this.width = widthFor(options);
  }

  lines(report: Report): string[] {
    return [...this.header(report), ...this.body()];
  }

  body(): string[] {
    const parts = inOrder(this.view.sections, this.view.findings);
    return parts.flatMap((part) => ("items" in part ? terminalFindings(part, this.options) : this.section(part)));
  }

  colorOf(category: Category): Run["style"] {
    return colorOf(category, this.pen);
  }

  header(report: Report): string[] {
    const { view, pen, width } = this;
    const { bold, dim, yellow, underline } = pen.colors;
    const tallies = view.sections.flatMap(({ category, tally }, index) => [
      { text: index ? " · " : "", style: dim },
      // Joined with no space at which to wrap, so that a number stays with its noun.
      {
        text: tally.replaceAll(" ", "\u2060"),
        style: (text: string) => this.colorOf(category)(text.replaceAll("\u2060", " ")),
      },
    ]);
    const files = filesRead(report, this.options);
    const guides = view.guides.flatMap(({ title, url }) =>
      labelled(
        "Upgrade guide",
        bold,
        [{ text: pen.hyperlinks ? title : (url ?? title), style: (text) => hyperlink(underline(text), url, pen) }],
        width,
      ),
    );
    const warnings = report.warnings.flatMap(({ message }) =>
      labelled("Warning", yellow, [{ text: oneLine(message), style: plain }], width),
    );
    return [
      ...wrap(
        [
          { text: view.title, style: (text) => hyperlink(bold(text), safeUrl(report.source.url), pen) },
          { text: ` (${view.span})`, style: dim },
        ],
        width,
      ),
      ...(tallies.length ? wrap(tallies, width - view.sections.length) : []),
      "",
      ...wrap([{ text: view.verdict, style: plain }], width),
      ...guides,
      ...(files ? labelled("Files read", dim, [{ text: files, style: plain }], width) : []),
      ...warnings,
    ];
  }

  section({ category, title, size, groups }: Section): string[] {
    const { bold } = this.pen.colors;
    const lengths = groups.flatMap(({ changes }) => changes.map((change) => releaseKey(change).length));
    const gutter = lengths.reduce((most, length) => (length <= WIDEST_GUTTER ? Math.max(most, length) : most), 5);
    const body = groups.flatMap(({ heading, changes }, index) => [
      ...(heading ? [...(index ? [""] : []), ...wrap([{ text: heading, style: bold }], this.width)] : []),
      ...changes.flatMap((change) => this.change(change, gutter)),
    ]);
    return [...sectionTitle(title, size, category, this.pen, this.width), ...body];
  }

  private change(change: Change, gutter: number): string[] {
    const { pen } = this;
    const release = this.view.releaseOf(change);
    const tree = this.view.treeOf(change);
    const [scope, remark] = [scopeOf(change), remarkOn(change, this.options)];
    const isImplied = change.breaking?.kind === "implied";
    const indent = gutter + 4;
    const lines = toLines(tree, pen, this.width - indent, (opening) => [
      ...(scope ? [{ text: `${scope} · `, style: pen.colors.dim }] : []),
      ...opening,
      ...(remark ? [{ text: ` (${remark})`, style: isImplied ? pen.colors.yellow : pen.colors.dim }] : []),
    ]);
    const version = oneLine(releaseKey(change));
    const badge = `  ${hyperlink((isImplied ? pen.colors.yellow : this.colorOf(change.category))(version), safeUrl(release?.url), pen)}`;
    const block =
      version.length > gutter
        ? [badge, ...hang(" ".repeat(indent), indent, lines)]
        : hang(badge + " ".repeat(gutter - version.length + 2), indent, lines);
    return lines.includes("") ? [...block, ""] : block;
  }
}

export const joinLines = (lines: readonly string[]): string =>
  `${lines
    .join("\n")
    .replace(/\n{3,}/g, "\n\n")
    .trimEnd()}\n`;

export function renderTerminal(report: Report, options: TerminalOptions = {}): string {
  return joinLines(new Screen(outline(report), options).lines(report));
}
