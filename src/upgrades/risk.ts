import type { Category, WarningCode } from "../core/model/report.ts";
import { isThreat } from "../core/model/report.ts";
import { compatibleLine } from "../core/versions/version.ts";
import type { Upgrade } from "./review.ts";
import { verdicts } from "./review.ts";

const GAPS: readonly WarningCode[] = ["notes-missing", "notes-unavailable", "releases-cut-off"];

export function changeCount({ report }: Upgrade, category: Category): number {
  return report?.changes.filter((change) => change.category === category).length ?? 0;
}

/** How many lines some places are on. */
export function lineCount(places: readonly { file: string; line: number }[]): number {
  return new Set(places.map(({ file, line }) => `${file}:${line}`)).size;
}

export const hasWarning = ({ report }: Upgrade, codes: readonly WarningCode[]): boolean =>
  report?.warnings.some(({ code }) => codes.includes(code)) ?? false;

/** Whether the counts may be too low, because some of the notes are missing. */
export const hasGaps = (upgrade: Upgrade): boolean => hasWarning(upgrade, GAPS);

export function crossesMajor({ kind, from, to, problem }: Upgrade): boolean {
  // A commit is on no line, even where its hash reads as a number.
  if (kind !== "upgraded" || from === null || to === null || problem?.code === "unknown-version") return false;
  return compatibleLine(from) !== compatibleLine(to);
}

/** Reasons for concern, the weightiest first. */
function concerns(upgrade: Upgrade): number[] {
  const { report, mentions, notices, problem, kind } = upgrade;
  const noticed = (category: Category): number => notices.filter((notice) => notice.category === category).length;
  const mentioned = [...new Set(mentions.map(({ change }) => change))];
  const advisories = upgrade.advisories ?? [];
  return [
    advisories.filter((advisory) => isThreat(advisory) && advisory.severity === "malicious").length,
    verdicts.length - 1 - verdicts.indexOf(upgrade.verdict),
    lineCount(upgrade.impacts),
    mentioned.filter((index) => report?.changes[index]?.category === "breaking").length,
    changeCount(upgrade, "breaking") + noticed("breaking"),
    changeCount(upgrade, "security") + advisories.length,
    mentioned.length,
    Number(problem !== null),
    Number(kind === "downgraded"),
    noticed("deprecations"),
    Number(hasGaps(upgrade)),
    Number(crossesMajor(upgrade)),
    changeCount(upgrade, "deprecations"),
  ];
}

export const isOfConcern = (upgrade: Upgrade): boolean => concerns(upgrade).some(Boolean);

/** The same in every locale. */
export const compareText = (a: string, b: string): number => (a < b ? -1 : Number(a > b));

/** By verdict, and within one the riskiest first. */
export function byRisk(upgrades: readonly Upgrade[]): Upgrade[] {
  const ranked = upgrades.map((upgrade) => {
    const { kind, direct, name, ecosystem, from } = upgrade;
    const weights = [...concerns(upgrade), Number(kind === "upgraded"), Number(kind === "added"), Number(direct)];
    return { upgrade, weights, label: `${name} ${ecosystem} ${from}` };
  });
  ranked.sort((a, b) => {
    const difference = b.weights.map((weight, index) => weight - (a.weights[index] ?? 0)).find(Boolean);
    return difference ?? compareText(a.label, b.label);
  });
  return ranked.map(({ upgrade }) => upgrade);
}
