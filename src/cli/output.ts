import type { Report } from "../model/report.ts";
import type { Format } from "../render/index.ts";
import type { TerminalOptions } from "../render/terminal.ts";
import { hasColor, say } from "./streams.ts";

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

// Each renderer loads only when it is asked for, since start-up is most of a small comparison's time.
async function rendered(report: Report, format: Format, explain: boolean | undefined): Promise<string> {
  if (format === "json") return (await import("../render/json.ts")).renderJson(report);
  if (format === "markdown") return (await import("../render/markdown.ts")).renderMarkdown(report, { explain });
  if (format === "html") return (await import("../render/html.ts")).renderHtml(report, { explain });
  const [{ renderTerminal }, options] = await Promise.all([import("../render/terminal.ts"), terminalOptions()]);
  return renderTerminal(report, { explain, ...options });
}

export async function printReport(report: Report, options: { format?: Format; explain?: boolean }): Promise<void> {
  const { stdout, stderr } = process;
  stdout.write(await rendered(report, options.format ?? (stdout.isTTY ? "terminal" : "markdown"), options.explain));
  // The report holds its warnings, so on one screen they would show twice.
  if (!stdout.isTTY || !stderr.isTTY) for (const { message } of report.warnings) say("warning", message);
}
