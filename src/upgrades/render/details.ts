import type { Element, ElementContent } from "hast";
import { groupBy } from "../../core/model/collections.ts";
import { pluralize } from "../../core/model/phrases.ts";
import type { Change, Report } from "../../core/model/report.ts";
import { advisoryFindings, code, type Findings } from "../../core/render/findings.ts";
import { CATEGORY_NAMES } from "../../core/render/names.ts";
import { type Outline, outline, type Section } from "../../core/render/outline.ts";
import { oneLine } from "../../core/render/printable.ts";
import { safeUrl } from "../../core/render/tree/index.ts";
import { asBlocks, element, text } from "../../core/render/tree/nodes.ts";
import type { Mention, Notice, Upgrade } from "../review.ts";
import { typeCheckGap } from "../verdict.ts";
import { lineFindings } from "./lines.ts";
import { verdictLabel } from "./summary.ts";

const MAX_PLACES = 8;

const NOTICE_TITLES: Record<Notice["category"], string> = {
  breaking: "Breaking",
  deprecations: "Deprecated",
  dependencies: "Dependencies",
};

export interface DetailSection extends Section {
  /** Whether its changes are those mentioned in the project's code. */
  isMentioned: boolean;
}

/** What every format shows of one package below the table. */
export interface Details {
  name: string;
  /** Such as "4.2.0 → 5.0.0". */
  versions: string;
  url: string | null;
  /** Such as "breaks 2 lines". */
  verdict: string;
  /** The releases, the verdict on them and how far the code was searched. */
  lead: string;
  callouts: { label: string; message: string }[];
  /** Broken lines, advisories and what is worth a look. */
  findings: Findings[];
  /** The mentioned changes first. The tree of each ends with its places in the code. */
  view: (Omit<Outline, "sections"> & { sections: DetailSection[] }) | null;
}

/** Whether a section is shown unfolded. */
export const isUrgent = ({ category }: Section): boolean => ["breaking", "security", "deprecations"].includes(category);

function places(mentions: readonly Mention[]): Element {
  const parts = [...groupBy(mentions, ({ symbol }) => symbol)].flatMap(([symbol, found], index): ElementContent[] => [
    text(index ? "; " : " "),
    code(symbol),
    ...found.slice(0, MAX_PLACES).flatMap(({ file, line }, at) => [text(at ? ", " : " at "), code(`${file}:${line}`)]),
    text(found.length > MAX_PLACES ? ` and ${found.length - MAX_PLACES} more` : ""),
  ]);
  return element("p", { className: ["mentioned"] }, [
    element("strong", {}, [text("Mentioned in your code:")]),
    ...parts,
  ]);
}

function withMentionsFirst(sections: readonly Section[], isMentioned: (change: Change) => boolean): DetailSection[] {
  const [first, rest]: [DetailSection[], DetailSection[]] = [[], []];
  for (const section of sections) {
    const all = section.groups.flatMap(({ changes }) => changes);
    const [mentioned, others] = [all.filter(isMentioned), all.filter((change) => !isMentioned(change))];
    const { one, several = one } = CATEGORY_NAMES[section.category];
    const part = (title: string, changes: Change[]): DetailSection => ({
      ...section,
      title,
      tally: pluralize(changes.length, one, several),
      size: changes.length,
      groups: [{ heading: null, changes }],
      isMentioned: changes === mentioned,
    });
    if (mentioned.length === 0) rest.push({ ...section, isMentioned: false });
    else {
      first.push(part(`${section.title} mentioned in your code`, mentioned));
      if (others.length > 0) rest.push(part(`Other ${section.title.toLowerCase()}`, others));
    }
  }
  return [...first, ...rest];
}

function withMentions(view: Outline, report: Report, mentions: readonly Mention[]): Details["view"] {
  const byChange = groupBy(mentions, ({ change }) => report.changes[change]);
  return {
    ...view,
    sections: withMentionsFirst(view.sections, (change) => byChange.has(change)),
    treeOf(change) {
      const found = byChange.get(change);
      return found ? [...asBlocks(view.treeOf(change)), places(found)] : view.treeOf(change);
    },
  };
}

/** No mention is no proof of safety, so the reader is told what was searched. */
function searchNote({ report, filesSearched, mentions, typeCheck, impacts }: Upgrade): string {
  if (impacts.length > 0) return "";
  if (typeCheck.checked) return "The compiler finds no new errors in your code.";
  if (!report?.changes.some(({ category }) => category === "breaking") || mentions.length > 0) return "";
  if (filesSearched === null) return "Your code was not searched for this kind of package.";
  if (filesSearched === 0) return "No file was found that imports it.";
  return `No name from them was found in the ${pluralize(filesSearched, "file that uses", "files that use")} it.`;
}

/** Null for a package whose row says all that there is to say. */
export function detailsOf(upgrade: Upgrade): Details | null {
  const { name, from, to, report, problem, notices } = upgrade;
  const plain = report && outline(report);
  const view = report && plain && withMentions(plain, report, upgrade.mentions);
  const advisories = advisoryFindings(upgrade.advisories ?? []);
  const lines = lineFindings(upgrade, plain);
  const findings = [
    ...(upgrade.verdict === "vulnerable" ? [...advisories, ...lines] : [...lines, ...advisories]),
    ...(view?.findings ?? []),
  ];
  const gap = typeCheckGap(upgrade);
  if (!report && !problem && !gap && notices.length + findings.length === 0) return null;
  const isDeprecated = notices.some(({ kind }) => kind === "deprecated");
  const toldAlready = [problem && "notes-missing", isDeprecated && "deprecated"];
  const warnings = (report?.warnings ?? []).filter(
    ({ code, message }) => message !== problem?.message && !toldAlready.includes(code),
  );
  const callouts = [
    ...(problem ? [{ label: "No notes", message: `${problem.message} ${problem.hint}` }] : []),
    ...(gap ? [{ label: "Types not checked", message: gap }] : []),
    ...notices.map(({ category, message }) => ({ label: NOTICE_TITLES[category], message })),
    ...warnings.map(({ message }) => ({ label: "Warning", message })),
  ];
  return {
    name: oneLine(name),
    versions: oneLine(`${from ?? "–"} → ${to ?? "?"}`),
    url: safeUrl(report?.source.url),
    verdict: verdictLabel(upgrade),
    findings,
    lead: view && !problem ? `${view.span}. ${view.verdict} ${searchNote(upgrade)}`.trim() : "",
    callouts: callouts.map(({ label, message }) => ({ label, message: oneLine(message) })),
    view,
  };
}
