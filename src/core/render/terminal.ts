import picocolors from "picocolors";
import { type Category, type Change, type Report, releaseKey } from "../model/report.ts";
import { filesRead, type Outline, outline, type RenderOptions, remarkOn, type Section, scopeOf } from "./outline.ts";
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
    return [...this.header(report), ...this.view.sections.flatMap((section) => this.section(section))];
  }

  colorOf(category: Category): Run["style"] {
    const name = COLORS[category];
    return name ? this.pen.colors[name] : plain;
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
    const { bold, dim } = this.pen.colors;
    const lengths = groups.flatMap(({ changes }) => changes.map((change) => releaseKey(change).length));
    const gutter = lengths.reduce((most, length) => (length <= WIDEST_GUTTER ? Math.max(most, length) : most), 5);
    const rule = "─".repeat(Math.max(0, this.width - `${title} (${size}) `.length));
    const body = groups.flatMap(({ heading, changes }, index) => [
      ...(heading ? [...(index ? [""] : []), ...wrap([{ text: heading, style: bold }], this.width)] : []),
      ...changes.flatMap((change) => this.change(change, gutter)),
    ]);
    return ["", `${bold(this.colorOf(category)(title))} ${dim(`(${size}) ${rule}`)}`, ...body];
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

/** The lines of one category, after an empty one. */
export function terminalSection(section: Section, view: Outline, options: TerminalOptions): string[] {
  return new Screen(view, options).section(section);
}

export const joinLines = (lines: readonly string[]): string =>
  `${lines
    .join("\n")
    .replace(/\n{3,}/g, "\n\n")
    .trimEnd()}\n`;

export function renderTerminal(report: Report, options: TerminalOptions = {}): string {
  return joinLines(new Screen(outline(report), options).lines(report));
}
