import { resolve } from "node:path";
import { rethrowIfUnexpected } from "../../../core/model/errors.ts";
import { localGit, shallowWarnings } from "../../../history/read.ts";
import type { ToolContext } from "../support/context.ts";
import { readRange } from "./commits.ts";
import { dateFnsFormat } from "./date-format.ts";
import { debugOf } from "./debug.ts";
import type { Settings } from "./options.ts";
import { runScript, withSavedData } from "./script.ts";
import { loadTemplate } from "./template.ts";

export const DEFAULT_TEMPLATE = "appstore";

export async function writeNotes(
  settings: Settings,
  range: string,
  name: string,
  context: ToolContext,
): Promise<string> {
  const { path, script } = settings;
  const template = await loadTemplate(name);
  debugOf("cli")("Reading %s in %s", range, resolve(path));
  const git = localGit({ cwd: resolve(path), env: context.env });
  const [commits, warnings] = await Promise.all([readRange(git, range, settings), shallowWarnings(git)]);
  for (const warning of warnings) context.warn(warning);
  debugOf("process")("Found %d commits", commits.length);

  const data = { commits, range, dateFnsFormat };
  try {
    if (script) Object.assign(data, await runScript(script, data));
    debugOf("cli")("Rendering %s", name);
    return await template(data, context, git);
  } catch (error) {
    const isThrown = ["command-failed", "bad-template"].includes(rethrowIfUnexpected(error).code);
    throw isThrown && typeof script === "string"
      ? await withSavedData(rethrowIfUnexpected(error), script, data)
      : error;
  }
}
