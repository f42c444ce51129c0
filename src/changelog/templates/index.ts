import { existsSync } from "node:fs";
import { resolve } from "node:path";
import { ChangelensError } from "../../core/model/errors.ts";
import type { Report } from "../../core/model/report.ts";
import { stripControlCharacters } from "../../core/render/printable.ts";
import type { MarkdownTemplate } from "../../core/render/templates/markdown.ts";
import { decode } from "../../io/decode.ts";
import { readBytes } from "../../io/files.ts";

export interface TemplateOptions {
  /** Where the path of a template file starts. The process's own by default. */
  cwd?: string | undefined;
  /** The most characters that `appstore` writes; 500 unless given. */
  maxLength?: number | undefined;
  /** Name the rule behind each change's category, in the built-in Markdown templates. */
  explain?: boolean | undefined;
}

type Template = (report: Report) => string;

const MARKDOWN: readonly string[] = ["keepachangelog", "compact", "github"] satisfies MarkdownTemplate[];

export const isMarkdownTemplate = (name: string): name is MarkdownTemplate => MARKDOWN.includes(name);
const isBuiltIn = (name: string): boolean => isMarkdownTemplate(name) || name === "appstore";

/** A bare word that names no file is more likely a slip in the name of a built-in template. */
export const isTemplateFile = (name: string, cwd: string): boolean =>
  !isBuiltIn(name) && (/[./\\]/.test(name) || existsSync(resolve(cwd, name)));

async function loadFile(name: string, cwd: string): Promise<Template> {
  const path = resolve(cwd, name);
  if (!isTemplateFile(name, cwd)) {
    throw new ChangelensError("bad-option", `There is no template "${name}".`, {
      hint: `Use ${MARKDOWN.join(", ")} or appstore, or give the path of a Handlebars or EJS file.`,
    });
  }
  const [{ text }, { compileEjs, compileHandlebars }, { templateData }, { helpers }] = await Promise.all([
    readBytes(path, name).then((bytes) => decode(bytes, name)),
    import("./engines.ts"),
    import("./data.ts"),
    import("./helpers.ts"),
  ]);
  const escapesHtml =
    /\.(?:x?html?|xml)(?:\.\w+)?$/i.test(name) ||
    /^\s*<(?:!doctype|\?xml|html|[dou]l|div|section|article|h\d)\b/i.test(text);
  const source = { name, path, text: text.replace(/\r\n?/g, "\n"), escapesHtml };
  const fill = await (/\.ejs$/i.test(name) ? compileEjs(source) : compileHandlebars(source, helpers));
  return (report) => stripControlCharacters(fill(templateData(report)));
}

/** A built-in template by its name, or a Handlebars or EJS file by its path. */
export async function loadTemplate(name: string, options: TemplateOptions = {}): Promise<Template> {
  if (isMarkdownTemplate(name)) {
    const { changelogMarkdown } = await import("../../core/render/templates/markdown.ts");
    return (report) => changelogMarkdown(report, name, options);
  }
  if (name !== "appstore") return loadFile(name, options.cwd ?? process.cwd());
  const { storeNotes } = await import("./appstore.ts");
  return (report) => storeNotes(report, options.maxLength);
}

/**
 * A report as text, through a template.
 *
 * @param template `keepachangelog`, `compact`, `github`, `appstore`, or the path of a Handlebars or EJS file.
 */
export async function renderTemplate(report: Report, template: string, options: TemplateOptions = {}): Promise<string> {
  (await import("../generate/arguments.ts")).checkTemplateArguments(report, template, options);
  return (await loadTemplate(template, options))(report);
}
