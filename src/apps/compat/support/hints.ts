import { ChangelensError } from "../../../core/model/errors.ts";
import { withoutUnknownFlags } from "../../../core/model/hints.ts";
import type { Tool } from "../index.ts";

/** A failure from code that the tools share with our own commands, less any advice about flags that this tool lacks. */
export async function withOwnHint(error: unknown, tool: Tool): Promise<unknown> {
  // The tools' own refusals of an argument may quote the flags of git.
  if (!(error instanceof ChangelensError) || error.code === "bad-option" || !error.hint.includes("--")) return error;
  const flags = (await tool.complete(["--"]).catch(() => null)) ?? [];
  const known = flags.map(({ word }) => word);
  const hint = withoutUnknownFlags(error.hint, known) || "Add --help to see how to use it.";
  return hint === error.hint ? error : new ChangelensError(error.code, error.message, { hint, cause: error.cause });
}
