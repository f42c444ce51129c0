import { ChangelensError } from "../../core/model/errors.ts";
import { printMessage } from "./streams.ts";

export const exitCodes = { failed: 1, usage: 2, matched: 3 } as const;

const USAGE = new Set(["bad-option", "bad-range", "reversed-range"]);

/** Prints the cause and what to try, and gives the exit code. */
export function reportFailure(error: unknown): number {
  if (error instanceof ChangelensError) {
    printMessage("error", error.message);
    printMessage("hint", error.hint);
    return USAGE.has(error.code) ? exitCodes.usage : exitCodes.failed;
  }
  printMessage("error", error instanceof Error ? error.message : String(error));
  if (process.env.CHANGELENS_DEBUG) console.error(error);
  else
    printMessage("hint", "This is a fault in changelens. Set CHANGELENS_DEBUG=1 to see where, and please report it.");
  return exitCodes.failed;
}
