import { type Category, type Change, categories, type Warning } from "../../core/model/report.ts";
import type { Findings } from "../../core/render/findings.ts";
import type { Review, Upgrade } from "../review.ts";
import { isOfConcern } from "../risk.ts";
import type { DetailSection, Details } from "./details.ts";

/** What can be left out: a row of the table, a warning, the heading of a package with its callouts, a change or a finding. */
export type Part = Upgrade | Warning | Details | Change | Findings["items"][number];

/** Every part, the most important first. A package's heading comes before any of its changes. */
export function byImportance(review: Review, detailsByUpgrade: ReadonlyMap<Upgrade, Details | null>): Part[] {
  const packages = [...detailsByUpgrade.values()].filter((details) => details !== null);
  const changesIn = (isChosen: (section: DetailSection) => boolean): Part[] =>
    packages.flatMap((details) => {
      const sections = details.view?.sections ?? [];
      const changes = sections.filter(isChosen).flatMap(({ groups }) => groups.flatMap((group) => group.changes));
      return changes.length > 0 ? [details, ...changes] : [];
    });
  const inCategory = (category: Category): Part[] => changesIn((section) => section.category === category);
  const findingsIn = (isChosen: (list: Findings) => boolean): Part[] =>
    packages.flatMap((details) => details.findings.filter(isChosen).flatMap(({ items }) => [details, ...items]));
  // A part keeps the first place that it is given.
  return [
    ...new Set([
      ...review.upgrades.filter(isOfConcern),
      ...review.warnings,
      ...findingsIn(({ tone }) => tone === "breaking"),
      ...review.upgrades.filter(({ direct }) => direct),
      ...changesIn(({ isMentioned }) => isMentioned),
      ...inCategory("breaking"),
      ...inCategory("security"),
      ...findingsIn(() => true),
      ...packages.filter(({ callouts }) => callouts.length > 0),
      ...review.upgrades,
      ...categories.flatMap(inCategory),
      ...packages,
    ]),
  ];
}

/** The largest amount up to `total` that fits, found by halving. */
export function mostThatFit(total: number, fits: (amount: number) => boolean): number {
  let [low, high] = [0, total];
  while (low < high) {
    const middle = Math.ceil((low + high) / 2);
    if (fits(middle)) low = middle;
    else high = middle - 1;
  }
  return low;
}
