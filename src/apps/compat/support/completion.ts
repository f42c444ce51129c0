import type { Command } from "commander";
import type { Completer } from "../../cli/completion/suggestions.ts";

/** Completes a tool's flags and their choices. */
export function completeFlags(define: () => Command): Completer {
  return async (words) => {
    const { candidatesFor } = await import("../../cli/completion/candidates.ts");
    return candidatesFor(define(), words, async () => []);
  };
}
