import { statSync } from "node:fs";
import { resolve } from "node:path";
import { ChangelensError } from "../../../core/model/errors.ts";
import { stripControlCharacters } from "../../../core/render/printable.ts";
import { createContext } from "../../../io/context.ts";
import { readText, textOf } from "../../../io/read-text.ts";
import type { Reply } from "../../../io/transport.ts";
import { printMessage } from "../../cli/streams.ts";
import type { Release } from "./data.ts";
import { helpers } from "./helpers.ts";
import { layouts } from "./layouts.ts";
import type { Links } from "./links.ts";
import type { Options } from "./options.ts";
import { setUp } from "./scripts.ts";
import { isEjs, isUrl } from "./trust.ts";

export interface Template {
  /** Only the user's own templates can read unknown options. */
  isBuiltIn: boolean;
  showsStats: boolean;
  fill(releases: Release[], links: Links): string;
}

const HINT = "Run with --template json --stdout to see the values that a template has.";

/** Lets a template be indented and spaced for reading. */
const tidy = (text: string): string =>
  stripControlCharacters(text)
    .replace(/(?<=^|\n) +/g, "")
    .replace(/\n{3,}/g, "\n\n")
    .replace(/(?<=\n)\n$/, "");

async function download(url: string, name: string): Promise<Uint8Array> {
  const { withHttp } = await import("../../../sources/online.ts");
  const { http } = withHttp({ ...createContext({}, []), warn: ({ message }) => printMessage("warning", message) });
  const hint = "Check the address, or save the template in a file.";
  const read = ({ status, body }: Reply): Uint8Array => {
    if (status === 200) return body;
    throw new ChangelensError("not-found", `There is no template at ${name} (status ${status}).`, { hint });
  };
  const service = { name: new URL(url).host, credentials: () => ({}), accessHint: hint };
  return http.get(url, { service, accept: "*/*", read, cache: false });
}

/** A template's address without its query, which may hold a token. */
function nameOfUrl(url: string): string {
  const name = URL.canParse(url) ? new URL(url).origin + new URL(url).pathname : null;
  if (name && !isEjs(name)) return name;
  const problem = name ? "EJS is code, and is never taken from a URL." : "The template's address is not a valid URL.";
  throw new ChangelensError("bad-option", problem, { hint: "Save the template in a file, and give its path." });
}

async function loadCustom(options: Options): Promise<Template> {
  const { template, handlebarsSetup } = options;
  const name = isUrl(template) ? nameOfUrl(template) : template;
  const text = isUrl(template) ? await textOf(await download(template, name), name) : await readText(template);
  const source = { name, text, escapesHtml: false, hint: HINT };
  const { compileEjs, compileHandlebars } = await import("../../../changelog/templates/engines.ts");
  const fill = isEjs(name)
    ? await compileEjs({ ...source, path: resolve(template) })
    : await compileHandlebars(source, helpers, (engine) => handlebarsSetup && setUp(engine, handlebarsSetup));
  return {
    isBuiltIn: false,
    showsStats: true,
    fill: (releases, links) => tidy(fill({ releases, options: { ...options, ...links } })),
  };
}

/** A file comes before a built-in layout of the same name. */
export async function loadTemplate(options: Options): Promise<Template> {
  const { template } = options;
  if (isUrl(template) || /[./\\]/.test(template) || statSync(template, { throwIfNoEntry: false })?.isFile()) {
    return loadCustom(options);
  }
  if (template === "json") {
    return { isBuiltIn: true, showsStats: true, fill: (releases) => `${JSON.stringify(releases, null, 2)}\n` };
  }
  const layout = layouts.get(template);
  if (!layout) {
    throw new ChangelensError("bad-option", `There is no template "${template}".`, {
      hint: `Use ${[...layouts.keys()].join(", ")} or json, or give the path or the URL of a Handlebars file.`,
    });
  }
  const fill = (releases: Release[]): string => tidy(`${layout(releases, options).filter(Boolean).join("\n\n")}\n`);
  return { isBuiltIn: true, showsStats: false, fill };
}
