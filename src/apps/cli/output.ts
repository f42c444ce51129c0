import { stripVTControlCharacters } from "node:util";
import { ChangelensError } from "../../core/model/errors.ts";
import type { Report } from "../../core/model/report.ts";
import type { Format } from "../../core/render/index.ts";
import type { TerminalOptions } from "../../core/render/terminal.ts";
import { hasColor, printMessage } from "./streams.ts";

/** Lines longer than this are hard to read, however wide the window. */
const WIDEST = 120;

/** What the terminal on stdout can do. */
export async function terminalOptions(): Promise<TerminalOptions> {
  const { createSupportsHyperlinks } = await import("supports-hyperlinks");
  const { stdout } = process;
  const color = hasColor(stdout);
  const width = Math.min(WIDEST, stdout.columns || Number(process.env.COLUMNS) || 80);
  return { width, color, hyperlinks: color && createSupportsHyperlinks(stdout) };
}

type Renderer = (report: Report) => string | Promise<string>;

export interface OutputFlags {
  format?: Format | undefined;
  template?: string | undefined;
  maxLength?: number | undefined;
  explain?: boolean | undefined;
  copy?: boolean | undefined;
}

// Each renderer loads only when it is asked for, since start-up is most of a small comparison's time.
async function rendered(report: Report, format: Format, explain: boolean | undefined): Promise<string> {
  if (format === "json") return (await import("../../core/render/json.ts")).renderJson(report);
  const options = format === "terminal" ? { explain, ...(await terminalOptions()) } : { explain };
  if (report.groupBy) return (await import("../../core/render/index.ts")).render(report, format, options);
  if (format === "markdown") return (await import("../../core/render/markdown.ts")).renderMarkdown(report, options);
  if (format === "terminal") return (await import("../../core/render/terminal.ts")).renderTerminal(report, options);
  const hasCode = report.changes.some(({ text }) => /```|~~~|language-/.test(text));
  const highlight = hasCode ? (await import("../../core/render/highlight.ts")).highlight : undefined;
  return (await import("../../core/render/html.ts")).renderHtml(report, { ...options, highlight });
}

/** What is copied gets pasted into pages, so it is Markdown on a terminal too. */
export const formatOf = ({ format, copy }: OutputFlags): Format =>
  format ?? (process.stdout.isTTY && !copy ? "terminal" : "markdown");

/** A template is read at once, so that a wrong one fails before any slow work. */
export async function rendererFor(flags: OutputFlags): Promise<Renderer> {
  const { template, maxLength, explain } = flags;
  if (template !== undefined && (flags.format ?? "markdown") !== "markdown") {
    throw new ChangelensError("bad-option", `--template cannot go with --format ${flags.format}.`, {
      hint: "A template is a format of its own, so leave one of them out.",
    });
  }
  if (maxLength !== undefined && template !== "appstore") {
    throw new ChangelensError("bad-option", "--max-length applies only to the appstore template.", {
      hint: "Add --template appstore, or leave it out.",
    });
  }
  if (template === undefined) return (report) => rendered(report, formatOf(flags), explain);
  return (await import("../../changelog/templates/index.ts")).loadTemplate(template, { maxLength, explain });
}

export async function printReport(report: Report, flags: OutputFlags, renderer?: Renderer): Promise<void> {
  const { stdout, stderr } = process;
  const text = await (renderer ?? (await rendererFor(flags)))(report);
  stdout.write(text);
  // Each format holds the warnings, so on one screen they would show twice. A template may leave them out.
  const areShown = stdout.isTTY && stderr.isTTY && flags.template === undefined;
  if (!areShown) for (const { message } of report.warnings) printMessage("warning", message);
  if (flags.copy) await (await import("../../io/clipboard.ts")).copy(stripVTControlCharacters(text));
}
