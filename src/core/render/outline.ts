import type { ElementContent } from "hast";
import { groupBy } from "../model/collections.ts";
import { ALPHANUMERIC } from "../model/markup.ts";
import { formatList, pluralize } from "../model/phrases.ts";
import {
  type Category,
  type Change,
  categories,
  GUIDE_RULE,
  isThreat,
  type Release,
  type Report,
  releaseKey,
} from "../model/report.ts";
import { advisoryFindings, brief, type Findings } from "./findings.ts";
import { CATEGORY_NAMES, reasonFor } from "./names.ts";
import { oneLine } from "./printable.ts";
import { provenanceOf, withProvenance } from "./provenance.ts";
import { stepTree } from "./steps.ts";
import { safeUrl, toTree } from "./tree/index.ts";
import { withEmoji } from "./tree/references.ts";

export interface RenderOptions {
  /** Name the rule behind each change's category. */
  explain?: boolean | undefined;
}

export interface Section {
  category: Category;
  title: string;
  /** Such as "3 fixes". */
  tally: string;
  size: number;
  /** One group without a heading, except under `other`, where the authors' headings are kept. */
  groups: { heading: string | null; changes: Change[] }[];
}

/** What every format shows, in order, as plain text. */
export interface Outline {
  title: string;
  /** Such as "12 releases, 2022-04-25 to 2025-03-31". */
  span: string;
  /** The verdict on breaking changes, and what the report leaves out. */
  verdict: string;
  guides: { title: string; url: string | null }[];
  sections: Section[];
  findings: Findings[];
  releaseOf(change: Change): Release | undefined;
  /** The text of a change as a safe tree, which the caller may alter. */
  treeOf(change: Change): ElementContent[];
}

const DECORATION = new RegExp(`:\\w+:|[^${ALPHANUMERIC}]`, "g");

const displayed = (heading: string): string => oneLine(withEmoji(heading));

function groupByHeading(changes: readonly Change[]): Section["groups"] {
  const key = ({ heading }: Change): string => heading?.toLowerCase().replace(DECORATION, "") ?? "";
  const groups = [...groupBy(changes, key)].sort(([a], [b]) => Number(a !== "") - Number(b !== ""));
  return groups.map(([name, members]) => ({
    heading: name ? displayed(members[0]?.heading ?? "") : null,
    changes: members,
  }));
}

function titleOf({ source, range: { from, to }, releases, groupBy: grouping }: Report): string {
  if (grouping && !from && !to) return oneLine(source.name);
  const range = from
    ? `${from} → ${to ?? releases[0]?.version ?? "latest"}`
    : to && (releases.length > 1 ? `up to ${to}` : to);
  return oneLine(range ? `${source.name} ${range}` : source.name);
}

function spanOf({ releases }: Report): string {
  const dates = releases.flatMap(({ date }) => date ?? []).sort();
  const [first, last] = [dates[0], dates.at(-1)];
  const period = first === last ? first : `${first} to ${last}`;
  return oneLine([pluralize(releases.length, "release"), period].filter(Boolean).join(", "));
}

function verdictOf(report: Report): string {
  const threat = report.advisories?.find(isThreat);
  const what = threat?.severity === "malicious" ? "is malicious" : "brings in a vulnerability";
  return `${threat ? `The new version ${what} (${oneLine(threat.id)}). ` : ""}${verdictOnBreaks(report)}`;
}

function verdictOnBreaks({ changes, releases, only, warnings }: Report): string {
  const narrowed = only ? `Only ${formatList(only)} changes are shown.` : "";
  if (releases.length === 0) return "There is nothing to compare.";
  if (only && !only.includes("breaking")) return narrowed;
  if (changes.length === 0 && !only) return "No notes were found, so nothing is known about what changed.";
  const amount = (kind: string): number => changes.filter(({ breaking }) => breaking?.kind === kind).length;
  const [marked, implied] = [amount("marked"), amount("implied")];
  const parts = [marked && `${marked} marked by the authors`, implied && `${implied} implied by the wording`].filter(
    Boolean,
  );
  const place = changes.some(({ commit }) => commit) ? "commits" : "notes";
  const hasGaps = warnings.some(({ code }) => /^notes-|cut-off/.test(code));
  const isMajor = warnings.some(({ code }) => code === "major-without-breaks");
  const doubt = hasGaps ? ", but some notes are missing" : isMajor ? ", but this is a new major version" : "";
  const verdict = parts.length
    ? `${pluralize(marked + implied, "breaking change")}: ${parts.join(", ")}.`
    : `No breaking changes were found in the ${place}${doubt}.`;
  return `${verdict} ${narrowed}`.trim();
}

/** With `explain`: where the notes came from. */
export const filesRead = ({ files }: Report, { explain }: RenderOptions): string | null =>
  explain && files ? oneLine(files.join(", ")) : null;

export function outline(report: Report): Outline {
  const byCategory = groupBy(report.changes, (change) => change.category);
  const releases = new Map(report.releases.map((release) => [releaseKey(release), release]));
  const sections = categories.flatMap((category) => {
    const changes = byCategory.get(category);
    if (!changes) return [];
    const { title, one, several = one } = CATEGORY_NAMES[category];
    const groups = category === "other" ? groupByHeading(changes) : [{ heading: null, changes }];
    return { category, title, tally: pluralize(changes.length, one, several), size: changes.length, groups };
  });
  const treeOf = (change: Change): ElementContent[] => {
    const { repository } = report.source;
    const url = safeUrl(change.url);
    const changelogUrl = url?.replace(/[?#].*/, "") ?? releases.get(releaseKey(change))?.changelogUrl;
    const tree = toTree(change.text, { repository, changelogUrl });
    return change.rule === GUIDE_RULE ? stepTree(tree, url) : withProvenance(tree, provenanceOf(change, repository));
  };
  const doubtful = report.changes
    .filter(({ possiblyBreaking }) => possiblyBreaking)
    .map((change) => brief(change, treeOf(change)));
  const worthALook: Findings = { title: "Worth a look", tone: "deprecations", items: doubtful, followsBreaking: true };
  return {
    title: titleOf(report),
    span: spanOf(report),
    verdict: verdictOf(report),
    guides: (report.guides ?? []).map(({ title, url }) => ({
      title: oneLine(title),
      url: /^file:\/\/\/[!-~]+$/.test(url) ? url : safeUrl(url),
    })),
    sections,
    findings: [...advisoryFindings(report.advisories ?? []), ...(doubtful.length > 0 ? [worthALook] : [])],
    releaseOf: (change) => releases.get(releaseKey(change)),
    treeOf,
  };
}

/** The sections with the lists of findings in their places. */
export function inOrder<Part extends Section>(
  sections: readonly Part[],
  findings: readonly Findings[],
): (Part | Findings)[] {
  const split = sections.findLastIndex(({ category }) => category === "breaking") + 1;
  const [first, later] = [
    findings.filter((list) => !list.followsBreaking),
    findings.filter((list) => list.followsBreaking),
  ];
  return [...first, ...sections.slice(0, split), ...later, ...sections.slice(split)];
}

/** What a change needs of its headings to be understood away from them: its part of the project, and "Removed". */
export function scopeOf({ scope, category, heading, rule, text }: Change): string | null {
  const isBareName = rule === "removed-heading" && !/remov|drop|delet|no longer/i.test(text.slice(0, 200));
  const parts = [category === "other" && scope === heading ? null : scope, isBareName && "Removed"].filter(Boolean);
  return parts.length > 0 ? displayed(parts.join(" · ")) : null;
}

/** What is said after a change: that its break is only implied, and on request the rule that fired. */
export function remarkOn({ breaking, rule, cues }: Change, { explain }: RenderOptions): string | null {
  const doubt = explain && cues && `worth a look for ${cues.map((cue) => `"${cue}"`).join(", ")}`;
  const reason = breaking?.kind === "implied" && `implied: ${reasonFor(breaking.rule)}`;
  const explanation =
    explain && (rule ? `${breaking?.kind === "marked" ? "marked, " : ""}rule ${rule}` : "no rule matched");
  return reason || explanation ? oneLine([reason, explanation, doubt].filter(Boolean).join(", ")) : null;
}
