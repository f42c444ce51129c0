import { badOption } from "../../core/model/errors.ts";
import { formatList, pluralize } from "../../core/model/phrases.ts";
import { type Advisory, isThreat, type Report, type Warning, type WarningCode } from "../../core/model/report.ts";
import type { Review } from "../../upgrades/review.ts";
import { exitCodes } from "./failure.ts";
import { printMessage } from "./streams.ts";

const NOT_FETCHED: readonly WarningCode[] = ["notes-unavailable", "releases-cut-off"];

/** What `--fail-on` looks at, of one package. */
interface Observed {
  name: string;
  /** The category of each change, or "vulnerable" for a new advisory. */
  kinds: string[];
  lacksNotes: boolean;
  /** Some notes could not be fetched. */
  isBlind: boolean;
}

const has = (warnings: readonly Warning[], ...codes: WarningCode[]): boolean =>
  warnings.some(({ code }) => codes.includes(code));

const kindsOf = (advisories: readonly Advisory[] | null | undefined): string[] =>
  (advisories ?? []).flatMap((advisory) =>
    isThreat(advisory) ? "vulnerable" : advisory.status === "fixed" ? "security" : [],
  );

function observe({ source, changes, warnings, advisories }: Report): Observed {
  const isBlind = has(warnings, ...NOT_FETCHED);
  const kinds = [...changes.map(({ category }) => category), ...kindsOf(advisories)];
  return { name: source.name, kinds, lacksNotes: isBlind || has(warnings, "notes-missing"), isBlind };
}

function cannotPass(gap: string, hint?: string): number {
  printMessage("error", `${gap}, so --fail-on cannot pass.`);
  if (hint) printMessage("hint", hint);
  return exitCodes.failed;
}

function exitCodeFor(
  all: readonly Observed[],
  failOn: readonly string[],
  lacksAdvisories: boolean,
  namesPackages: boolean,
): number {
  const namesOf = (found: readonly Observed[]): string[] => found.map(({ name }) => name);
  const where = (found: readonly Observed[]): string => (namesPackages ? ` (${formatList(namesOf(found), 5)})` : "");
  const matches = [...new Set(failOn)].flatMap((name) => {
    const amountIn = ({ kinds }: Observed): number => kinds.filter((kind) => kind === name).length;
    const found = all.filter((findings) => (name === "missing" ? findings.lacksNotes : amountIn(findings)));
    const amount = found.reduce((sum, findings) => sum + amountIn(findings), 0);
    if (found.length === 0) return [];
    if (name === "vulnerable") return `${pluralize(amount, "new advisory", "new advisories")}${where(found)}`;
    return `${name === "missing" ? "missing notes" : `${pluralize(amount, "change")} in ${name}`}${where(found)}`;
  });
  if (matches.length > 0) {
    printMessage("error", `--fail-on matched ${formatList(matches)}.`);
    return exitCodes.matched;
  }
  if (lacksAdvisories && failOn.includes("vulnerable")) return cannotPass("Advisories were not looked up");
  const blind = failOn.some((name) => name !== "vulnerable") ? all.filter(({ isBlind }) => isBlind) : [];
  const hint = namesPackages ? "Try again, or leave those packages out with --exclude." : undefined;
  return blind.length > 0 ? cannotPass(`Some notes could not be fetched${where(blind)}`, hint) : 0;
}

/** The exit code that `--fail-on` asks for. Notes that could not be fetched fail too, so that CI never passes blind. */
export function applyFailOn(report: Report, failOn: readonly string[]): number {
  return exitCodeFor([observe(report)], failOn, !report.advisories && report.releases.length > 0, false);
}

/** The same for every upgrade. Notices and broken lines count like changes, and what was not checked fails. */
export function applyFailOnToReview(
  { upgrades, checked, unchecked, warnings }: Review,
  failOn: readonly string[],
): number {
  const all = upgrades.map(({ name, report, notices, problem, impacts, advisories }): Observed => {
    const { kinds = [], lacksNotes = false, isBlind = problem !== null } = report ? observe(report) : {};
    const others = [
      ...notices.map(({ category }) => category),
      ...impacts.map(() => "breaking"),
      ...kindsOf(advisories),
    ];
    return { name, kinds: [...kinds, ...others], lacksNotes: lacksNotes || problem !== null, isBlind };
  });
  const code = exitCodeFor(all, failOn, has(warnings, "advisories-unavailable", "advisories-skipped"), true);
  if (code === exitCodes.matched) return code;
  if (unchecked.length > 0)
    return cannotPass(
      `Some packages were not checked (${formatList(unchecked, 5)})`,
      "Lock each to a release, or leave it out with --exclude.",
    );
  if (checked === 0 && !has(warnings, "branches-skipped"))
    return cannotPass("Nothing was checked", "The lockfiles hold no package that was asked about.");
  const isUnfinished = failOn.includes("breaking") && has(warnings, "type-check");
  return isUnfinished
    ? cannotPass("The type check did not finish", "Raise its limit, or skip it with --no-type-check.")
    : code;
}

/** Refuses flags under which a gate would pass without having looked. */
export function checkGate({ failOn, advisories }: { failOn?: string[]; advisories?: boolean | undefined }): void {
  if (advisories === false && failOn?.includes("vulnerable"))
    throw badOption("--fail-on vulnerable cannot go with --no-advisories.", "Leave one of them out.");
}
