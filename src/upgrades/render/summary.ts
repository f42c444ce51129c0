import { formatList, pluralize } from "../../core/model/phrases.ts";
import type { Category } from "../../core/model/report.ts";
import { isThreat } from "../../core/model/report.ts";
import { oneLine } from "../../core/render/printable.ts";
import type { Notice, Review, Upgrade } from "../review.ts";
import { type Verdict, verdicts } from "../review.ts";
import { changeCount, crossesMajor, hasGaps, hasWarning, lineCount } from "../risk.ts";
import { mentionsPossibleBreak, typeCheckGap } from "../verdict.ts";

export const COLUMNS = ["Verdict", "Package", "From", "To", "Breaking", "Security", "Mentions", "Remarks"] as const;

/** One line of the table, as plain text. A count is "?" where it is unknown, and "–" where nothing was counted. */
export interface Row {
  verdict: string;
  name: string;
  from: string;
  to: string;
  breaking: string;
  security: string;
  mentions: string;
  remarks: string;
}

/** What stands above the table, as plain text. */
export interface Summary {
  title: string;
  /** Such as "12 upgraded, 1 added and 2 removed, of 40 packages". */
  tally: string;
  /** Such as "2 break your code, 3 need reading, 14 with nothing found." */
  verdict: string;
}

export const VERDICT_PHRASES: Record<Verdict, [one: string, several: string]> = {
  vulnerable: ["is vulnerable", "are vulnerable"],
  breaks: ["breaks your code", "break your code"],
  review: ["needs reading", "need reading"],
  unknown: ["unknown", "unknown"],
  clear: ["with nothing found", "with nothing found"],
};

const FULL_HASH = /^([\da-f]{7})[\da-f]{33,}$/;

const NOTICE_LABELS: Record<Notice["kind"], string> = {
  engines: "newer Node",
  peers: "peers changed",
  "esm-only": "ESM only",
  deprecated: "deprecated",
};

export function verdictLabel({ verdict, advisories, impacts }: Upgrade): string {
  const threat = advisories?.find(isThreat);
  if (threat) return threat.severity === "malicious" ? "malicious" : "vulnerable";
  if (verdict === "breaks") return `breaks ${pluralize(lineCount(impacts), "line")}`;
  return verdict === "review" ? "needs reading" : verdict === "clear" ? "nothing found" : verdict;
}

function remarksOn(upgrade: Upgrade): string[] {
  const { kind, problem, notices, direct, advisories, impacts, project } = upgrade;
  const [threat, having] = [
    advisories?.find(isThreat),
    (status: string) => advisories?.filter((advisory) => advisory.status === status).length ?? 0,
  ];
  const remarks = [
    threat !== undefined && oneLine(threat.id),
    threat !== undefined && impacts.length > 0 && `breaks ${pluralize(lineCount(impacts), "line")}`,
    having("fixed") > 0 && `fixes ${pluralize(having("fixed"), "advisory", "advisories")}`,
    having("remains") > 0 && pluralize(having("remains"), "advisory remains", "advisories remain"),
    mentionsPossibleBreak(upgrade) && "worth a look",
    typeCheckGap(upgrade) !== null && "types not checked",
    kind !== "upgraded" && kind,
    problem !== null && (problem.isPrivate ? "private registry" : "no notes"),
    problem === null && hasGaps(upgrade) && "some notes missing",
    ...notices.map((notice) => NOTICE_LABELS[notice.kind]),
    hasWarning(upgrade, ["from-tarball"]) && "from tarball",
    crossesMajor(upgrade) && "major",
    !direct && "indirect",
    project !== undefined && `in ${oneLine(project)}`,
  ];
  return [...new Set(remarks.filter((remark) => remark !== false))];
}

export function rowOf(upgrade: Upgrade): Row {
  const { name, from, to, report, problem, filesSearched } = upgrade;
  const counted = (category: Category): string => {
    if (problem) return "?";
    return !report || report.only?.includes(category) === false ? "–" : String(changeCount(upgrade, category));
  };
  const isSearched = filesSearched !== null && report?.only?.includes("breaking") !== false;
  return {
    verdict: verdictLabel(upgrade),
    name: oneLine(name),
    from: oneLine(from ?? "–"),
    to: oneLine(to ?? (problem ? "?" : "–")),
    breaking: counted("breaking"),
    security: counted("security"),
    mentions: problem ? "?" : isSearched || upgrade.mentions.length > 0 ? String(lineCount(upgrade.mentions)) : "–",
    remarks: remarksOn(upgrade).join(", "),
  };
}

function tallyOf({ upgrades, checked, since }: Review): string {
  const kinds = (["upgraded", "downgraded", "added", "removed"] as const).flatMap((kind) => {
    const amount = upgrades.filter((upgrade) => upgrade.kind === kind && (upgrade.to || kind === "removed")).length;
    if (amount === 0) return [];
    return since === null ? pluralize(amount, "upgrade") : `${amount} ${kind}`;
  });
  return [`${pluralize(checked, "package")} checked`, ...kinds].join(" · ");
}

function findingsOf({ upgrades, since, checked, unchecked }: Review): string {
  if (upgrades.length === 0 && checked === 0) return "Nothing was checked.";
  if (upgrades.length === 0 && since !== null) return "No locked version has changed.";
  if (upgrades.length === 0) return `No newer versions were found${unchecked.length > 0 ? " of those checked" : ""}.`;
  const counts = verdicts.flatMap((verdict) => {
    const amount = upgrades.filter((upgrade) => upgrade.verdict === verdict).length;
    return amount > 0 ? pluralize(amount, ...VERDICT_PHRASES[verdict]) : [];
  });
  const only = upgrades.find(({ report }) => report?.only)?.report?.only;
  return `${counts.join(", ")}.${only ? ` Only ${formatList(only)} changes are shown.` : ""}`;
}

function verdictOn(review: Review): string {
  const { length } = review.unchecked;
  const gap = pluralize(length, "package has no locked release, so its", "packages have no locked release, so their");
  return length > 0 ? `${findingsOf(review)} ${gap} risk is unknown.` : findingsOf(review);
}

export function summaryOf(review: Review): Summary {
  return {
    title:
      review.since === null
        ? "Available upgrades"
        : oneLine(`Dependency changes since ${review.since.replace(FULL_HASH, "$1")}`),
    tally: tallyOf(review),
    verdict: verdictOn(review),
  };
}
