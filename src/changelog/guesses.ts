import { type Category, type Change, type Report, sortByCategory } from "../core/model/report.ts";

const BY_TYPE = new Map<string | undefined, Category>([
  ["feat", "features"],
  ["fix", "fixes"],
  ["perf", "performance"],
]);

export const isGuess = ({ breaking }: Change): boolean => breaking?.kind === "implied";

/** The report as its authors would publish it: a break that is only implied stands where its type puts it. */
export function withoutGuesses(report: Report): Report {
  const plain = (change: Change): Change =>
    isGuess(change)
      ? { ...change, category: BY_TYPE.get(change.commit?.type) ?? "other", heading: null, breaking: null }
      : change;
  return { ...report, changes: sortByCategory(report.changes.map(plain)) };
}
