import { isThreat } from "../core/model/report.ts";
import type { Review, Upgrade, Verdict } from "./review.ts";
import { changeCount, crossesMajor, hasGaps } from "./risk.ts";

/** The reasons for an unchecked upgrade that hide nothing from the reader. */
export const NOT_CHECKED = {
  skipped: "The type check was not run.",
  otherLanguage: "Only JavaScript and TypeScript are type-checked.",
  noReleases: "There are not two releases to compare.",
  notImported: "No file imports it.",
} as const;

/** Why the compiler missed some or all of the code that uses a package, or null. */
export const typeCheckGap = ({ typeCheck: { reason } }: Upgrade): string | null =>
  Object.values(NOT_CHECKED).some((harmless) => harmless === reason) ? null : reason;

export const mentionsPossibleBreak = ({ mentions, report }: Upgrade): boolean =>
  mentions.some(({ change }) => report?.changes[change]?.possiblyBreaking);

export function verdictOf(upgrade: Upgrade): Verdict {
  const { advisories, impacts, notices, kind, problem } = upgrade;
  if (advisories?.some(isThreat)) return "vulnerable";
  if (impacts.length > 0) return "breaks";
  const isBreaking = changeCount(upgrade, "breaking") > 0 || notices.some(({ category }) => category === "breaking");
  if (isBreaking || mentionsPossibleBreak(upgrade) || crossesMajor(upgrade) || kind === "downgraded") return "review";
  return problem || hasGaps(upgrade) || kind === "added" ? "unknown" : "clear";
}

/** A review that was saved before there were verdicts lacks them, and what they rest on. */
export function withVerdicts(review: Review): Review {
  const upgrades = review.upgrades.map((upgrade) => {
    if (upgrade.verdict) return upgrade;
    const typeCheck = { checked: false, reason: NOT_CHECKED.skipped };
    const filled = { ...upgrade, impacts: [], deprecatedUses: [], typeCheck, advisories: null };
    return { ...filled, verdict: verdictOf(filled) };
  });
  return { ...review, upgrades };
}
