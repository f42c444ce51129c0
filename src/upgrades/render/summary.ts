import { formatList, pluralize } from "../../core/model/phrases.ts";
import type { Category } from "../../core/model/report.ts";
import { oneLine } from "../../core/render/printable.ts";
import type { Notice, Review, Upgrade } from "../review.ts";
import { changeCount, crossesMajor, hasGaps, hasWarning, placeCount } from "../risk.ts";

export const COLUMNS = ["Package", "From", "To", "Breaking", "Security", "Mentions", "Remarks"] as const;

/** One line of the table, as plain text. A count is "?" where it is unknown, and "–" where nothing was counted. */
export interface Row {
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
  verdict: string;
}

const FULL_HASH = /^([\da-f]{7})[\da-f]{33,}$/;

const NOTICE_LABELS: Record<Notice["kind"], string> = {
  engines: "newer Node",
  peers: "peers changed",
  "esm-only": "ESM only",
  deprecated: "deprecated",
};

function remarksOn(upgrade: Upgrade): string[] {
  const { kind, problem, notices, direct } = upgrade;
  const remarks = [
    kind !== "upgraded" && kind,
    problem !== null && (problem.isPrivate ? "private registry" : "no notes"),
    problem === null && hasGaps(upgrade) && "some notes missing",
    ...notices.map((notice) => NOTICE_LABELS[notice.kind]),
    hasWarning(upgrade, ["from-tarball"]) && "from tarball",
    crossesMajor(upgrade) && "major",
    !direct && "indirect",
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
    name: oneLine(name),
    from: oneLine(from ?? "–"),
    to: oneLine(to ?? (problem ? "?" : "–")),
    breaking: counted("breaking"),
    security: counted("security"),
    mentions: problem ? "?" : isSearched || upgrade.mentions.length > 0 ? String(placeCount(upgrade)) : "–",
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
  const having = (test: (upgrade: Upgrade) => unknown, one: string, several: string): string => {
    const amount = upgrades.filter(test).length;
    return amount ? `${pluralize(amount, `package ${one}`, `packages ${several}`)}.` : "";
  };
  const only = upgrades.find(({ report }) => report?.only)?.report?.only;
  const isBreaking = (upgrade: Upgrade): boolean =>
    changeCount(upgrade, "breaking") > 0 || upgrade.notices.some(({ category }) => category === "breaking");
  const hasNotes = upgrades.some(({ report, problem }) => report && !problem) && only?.includes("breaking") !== false;
  const sentences = [
    having(isBreaking, "has breaking changes", "have breaking changes") ||
      (hasNotes && "No breaking changes were found in the notes."),
    having(
      ({ mentions }) => mentions.length,
      "has changes that are mentioned in your code",
      "have changes that are mentioned in your code",
    ),
    having((upgrade) => changeCount(upgrade, "security"), "has security fixes", "have security fixes"),
    having(
      ({ problem }) => problem,
      "has no notes to read, so its risk is unknown",
      "have no notes to read, so their risk is unknown",
    ),
    having((upgrade) => !upgrade.problem && hasGaps(upgrade), "lacks some notes", "lack some notes"),
    only && `Only ${formatList(only)} changes are shown.`,
  ];
  return sentences.filter(Boolean).join(" ") || "No package was upgraded.";
}

function verdictOf(review: Review): string {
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
    verdict: verdictOf(review),
  };
}
