import { ChangelensError } from "../../core/model/errors.ts";
import type { Format } from "../../core/render/index.ts";
import { renderJson } from "../../core/render/json.ts";
import type { TerminalOptions } from "../../core/render/terminal.ts";
import { checkRenderArguments } from "../arguments.ts";
import type { Review } from "../review.ts";
import { withVerdicts } from "../verdict.ts";
import { renderReviewHtml } from "./html.ts";
import { type MarkdownOptions, renderReviewMarkdown } from "./markdown.ts";
import { renderReviewTerminal } from "./terminal.ts";

const renderers = {
  terminal: renderReviewTerminal,
  markdown: renderReviewMarkdown,
  html: renderReviewHtml,
  json: renderJson,
};

/** `width`, `color` and `hyperlinks` apply to the terminal format, and `maxLength` to Markdown. */
export type ReviewRenderOptions = TerminalOptions & MarkdownOptions;

/** A review as text: the table, and then the details. Whatever the notes hold stays text in every format. */
export function renderReview(review: Review, format: Format = "markdown", options: ReviewRenderOptions = {}): string {
  checkRenderArguments(review, format, options);
  if (Object.hasOwn(renderers, format))
    return renderers[format](format === "json" ? review : withVerdicts(review), options);
  throw new ChangelensError("bad-option", `There is no format "${format}".`, {
    hint: `Use one of: ${Object.keys(renderers).join(", ")}.`,
  });
}
