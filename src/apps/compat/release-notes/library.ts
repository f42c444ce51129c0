import { ChangelensError } from "../../../core/model/errors.ts";
import { scriptContext } from "../support/context.ts";
import { DEFAULT_TEMPLATE, writeNotes } from "./notes.ts";
import { resolveSettings } from "./options.ts";
import type { Options } from "./types.ts";

export type { Commit, Options, Script, ScriptData } from "./types.ts";

/**
 * The notes that `changelens as release-notes` prints.
 *
 * @param range `<since>..<until>`, as for `git log`.
 * @param template `appstore` (the default), `changelog`, `markdown`, `html`, `html-bootstrap`, or an EJS file's path.
 */
export async function releaseNotes(
  options: Options,
  range: string,
  template: string = DEFAULT_TEMPLATE,
): Promise<string> {
  if (typeof range !== "string" || typeof template !== "string") {
    throw new ChangelensError("bad-option", "The range and the template must be strings.", {
      hint: 'Call it as releaseNotes({}, "v1.0.0..v2.0.0", "markdown").',
    });
  }
  const settings = await resolveSettings(options ?? {});
  const notes = await writeNotes(settings, range, template, scriptContext());
  if (settings.copy) await (await import("../../../io/clipboard.ts")).copy(notes);
  return notes;
}

export default releaseNotes;
