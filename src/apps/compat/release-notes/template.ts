import { existsSync } from "node:fs";
import { basename, resolve } from "node:path";
import { compileEjs } from "../../../changelog/templates/engines.ts";
import { ChangelensError } from "../../../core/model/errors.ts";
import { decode } from "../../../io/decode.ts";
import { readBytes } from "../../../io/files.ts";
import type { Git } from "../../../io/git.ts";
import type { ToolContext } from "../support/context.ts";
import { appstore, changelog } from "./by-type.ts";
import { debugOf } from "./debug.ts";
import { html, htmlBootstrap, markdown } from "./layouts.ts";
import type { Commit } from "./types.ts";

type Layout = (commits: readonly Commit[], context: ToolContext, git: Git) => string | Promise<string>;
type Template = (data: { commits: Commit[] }, context: ToolContext, git: Git) => string | Promise<string>;

export const BUILT_IN: ReadonlyMap<string, Layout> = new Map<string, Layout>([
  ["appstore", appstore],
  ["changelog", changelog],
  ["markdown", markdown],
  ["html", html],
  ["html-bootstrap", htmlBootstrap],
]);

function builtIn(name: string): Template {
  // As in the tool, a path into its own templates folder works where there is no such folder.
  const layout = BUILT_IN.get(basename(name, ".ejs"));
  if (!layout) {
    throw new ChangelensError("not-found", `Unable to locate template file ${name}`, {
      hint: `Give the path of an EJS file, or one of ${[...BUILT_IN.keys()].join(", ")}.`,
    });
  }
  return async ({ commits }, context, git) => {
    try {
      return await layout(commits, context, git);
    } catch (cause) {
      if (!(cause instanceof TypeError || cause instanceof RangeError)) throw cause;
      throw new ChangelensError("bad-template", `The template ${name} failed: ${cause.message}`, {
        hint: "A script must give back `commits` as a list of commits, with the fields that they came with.",
        cause,
      });
    }
  };
}

/** A bare built-in name is never a file, or `changelog` would find CHANGELOG on macOS and Windows. */
export async function loadTemplate(name: string): Promise<Template> {
  const isFile = !BUILT_IN.has(name) && existsSync(name);
  debugOf("fs")("Taking %s as %s", name, isFile ? "a file" : "a built-in template");
  if (!isFile) return builtIn(name);
  const { text } = await decode(await readBytes(name), name);
  const hint = "A template has commits, range, dateFnsFormat, and whatever its script adds.";
  return compileEjs({ name, path: resolve(name), text, escapesHtml: true, hint });
}
