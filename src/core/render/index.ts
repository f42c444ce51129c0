import { ChangelensError } from "../model/errors.ts";
import { type Changelog, type Report, reportOf } from "../model/report.ts";
import { changelogHtml } from "./by-release/html.ts";
import { changelogTerminal } from "./by-release/terminal.ts";
import { highlight } from "./highlight.ts";
import { renderHtml } from "./html.ts";
import { renderJson } from "./json.ts";
import { renderMarkdown } from "./markdown.ts";
import { changelogMarkdown } from "./templates/markdown.ts";
import { renderTerminal, type TerminalOptions } from "./terminal.ts";

const renderers = { terminal: renderTerminal, markdown: renderMarkdown, html: renderHtml, json: renderJson };

const byRelease: typeof renderers = {
  terminal: changelogTerminal,
  markdown: (report, options) => changelogMarkdown(report, "keepachangelog", options),
  html: changelogHtml,
  json: renderJson,
};

export type Format = "terminal" | "markdown" | "html" | "json";

/** `width`, `color` and `hyperlinks` apply to the terminal format. */
export type RenderOptions = TerminalOptions;

/** A report, or a parsed changelog, as text. Whatever the notes hold stays text in every format. */
export function render(value: Report | Changelog, format: Format = "markdown", options: RenderOptions = {}): string {
  const report = "schema" in value ? value : reportOf(value);
  const settings = { ...options, highlight };
  if (Object.hasOwn(renderers, format)) return (report.groupBy ? byRelease : renderers)[format](report, settings);
  throw new ChangelensError("bad-option", `There is no format "${format}".`, {
    hint: `Use one of: ${Object.keys(renderers).join(", ")}.`,
  });
}
