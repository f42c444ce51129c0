import { formatList, pluralize } from "../../core/model/phrases.ts";
import type { Category, Report, WarningCode } from "../../core/model/report.ts";
import type { Review } from "../../upgrades/review.ts";
import { exitCodes } from "./failure.ts";
import { printMessage } from "./streams.ts";

const NOT_FETCHED: readonly WarningCode[] = ["notes-unavailable", "releases-cut-off"];

/** What `--fail-on` looks at, of one package. */
interface Findings {
  name: string;
  categories: Category[];
  lacksNotes: boolean;
  /** Some notes could not be fetched. */
  isBlind: boolean;
}

function findingsOf({ source, changes, warnings }: Report): Findings {
  const isBlind = warnings.some(({ code }) => NOT_FETCHED.includes(code));
  const lacksNotes = isBlind || warnings.some(({ code }) => code === "notes-missing");
  return { name: source.name, categories: changes.map(({ category }) => category), lacksNotes, isBlind };
}

function exitCodeFor(all: readonly Findings[], failOn: readonly string[], namesPackages: boolean): number {
  const where = (found: readonly Findings[]): string =>
    namesPackages
      ? ` (${formatList(
          found.map(({ name }) => name),
          5,
        )})`
      : "";
  const matches = [...new Set(failOn)].flatMap((name) => {
    const amountIn = ({ categories }: Findings): number => categories.filter((category) => category === name).length;
    const found = all.filter((findings) => (name === "missing" ? findings.lacksNotes : amountIn(findings)));
    const amount = found.reduce((sum, findings) => sum + amountIn(findings), 0);
    if (found.length === 0) return [];
    return `${name === "missing" ? "missing notes" : `${pluralize(amount, "change")} in ${name}`}${where(found)}`;
  });
  if (matches.length > 0) {
    printMessage("error", `--fail-on matched ${formatList(matches)}.`);
    return exitCodes.matched;
  }
  const blind = all.filter(({ isBlind }) => isBlind);
  if (blind.length === 0) return 0;
  printMessage("error", `Some notes could not be fetched${where(blind)}, so --fail-on cannot pass.`);
  if (namesPackages) printMessage("hint", "Try again, or leave those packages out with --exclude.");
  return exitCodes.failed;
}

/** The exit code that `--fail-on` asks for. Notes that could not be fetched fail too, so that CI never passes blind. */
export function applyFailOn(report: Report, failOn: readonly string[]): number {
  return exitCodeFor([findingsOf(report)], failOn, false);
}

/** The same for every upgrade. What the registry's metadata shows counts like a change, and what was not checked fails. */
export function applyFailOnToReview({ upgrades, checked, unchecked }: Review, failOn: readonly string[]): number {
  const all = upgrades.map(({ name, report, notices, problem }): Findings => {
    const { categories = [], lacksNotes = false, isBlind = problem !== null } = report ? findingsOf(report) : {};
    const noticed = notices.map(({ category }) => category);
    return { name, categories: [...categories, ...noticed], lacksNotes: lacksNotes || problem !== null, isBlind };
  });
  const code = exitCodeFor(all, failOn, true);
  if (code === exitCodes.matched || (checked > 0 && unchecked.length === 0)) return code;
  const gap =
    unchecked.length > 0 ? `Some packages were not checked (${formatList(unchecked, 5)})` : "Nothing was checked";
  printMessage("error", `${gap}, so --fail-on cannot pass.`);
  printMessage(
    "hint",
    unchecked.length > 0
      ? "Lock each to a release, or leave it out with --exclude."
      : "The lockfiles hold no package that was asked about.",
  );
  return exitCodes.failed;
}
