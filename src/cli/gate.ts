import { count, listed } from "../model/phrases.ts";
import type { Report, WarningCode } from "../model/report.ts";
import { exitCodes } from "./failure.ts";
import { say } from "./streams.ts";

const NOT_FETCHED: readonly WarningCode[] = ["notes-unavailable", "releases-cut-off"];

/** The exit code that `--fail-on` asks for. Notes that could not be fetched fail too, so that CI never passes blind. */
export function applyFailOn(report: Report, failOn: readonly string[]): number {
  const warned = (codes: readonly WarningCode[]): boolean => report.warnings.some(({ code }) => codes.includes(code));
  const matches = [...new Set(failOn)].flatMap((name) => {
    if (name === "missing") return warned(["notes-missing", ...NOT_FETCHED]) ? ["missing notes"] : [];
    const amount = report.changes.filter(({ category }) => category === name).length;
    return amount ? [`${count(amount, "change")} in ${name}`] : [];
  });
  if (matches.length > 0) {
    say("error", `--fail-on matched ${listed(matches)}.`);
    return exitCodes.matched;
  }
  if (!warned(NOT_FETCHED)) return 0;
  say("error", "Some notes could not be fetched, so --fail-on cannot pass.");
  return exitCodes.failed;
}
