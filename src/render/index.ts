import { ChangelensError } from "../model/errors.ts";
import type { Report } from "../model/report.ts";
import { renderHtml } from "./html.ts";
import { renderJson } from "./json.ts";
import { renderMarkdown } from "./markdown.ts";
import { renderTerminal, type TerminalOptions } from "./terminal.ts";

const renderers = { terminal: renderTerminal, markdown: renderMarkdown, html: renderHtml, json: renderJson };

export type Format = "terminal" | "markdown" | "html" | "json";

/** `width`, `color` and `hyperlinks` apply to the terminal format. */
export type RenderOptions = TerminalOptions;

/** A report as text. Whatever the notes hold stays text in every format. */
export function render(report: Report, format: Format = "markdown", options: RenderOptions = {}): string {
  if (Object.hasOwn(renderers, format)) return renderers[format](report, options);
  throw new ChangelensError("bad-option", `There is no format "${format}".`, {
    hint: `Use one of: ${Object.keys(renderers).join(", ")}.`,
  });
}
