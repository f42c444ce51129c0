import { CODE_SPAN } from "../model/markup.ts";
import type { Breaking } from "../model/report.ts";
import type { Significance } from "../model/version.ts";
import { classifyHeading, type HeadingRule } from "./headings.ts";
import { impliedRules } from "./implied.ts";
import { labelRules } from "./labels.ts";
import { MARKER_CUE, markerRules, NOTHING, removedLabel } from "./markers.ts";
import { isPointer, POINTER_RULE } from "./pointer.ts";
import { type CategoryRule, matches, type Verdict } from "./rule.ts";
import { readStatement, type Statement } from "./statement.ts";
import { NOT_YET, WORKSHOP } from "./vocabulary.ts";
import { overridingRules, wordingRules } from "./wording.ts";

export interface Context {
  /** The headings above the entry, outermost first. */
  headings: readonly string[];
  significance: Significance;
  /** False to leave out what only the wording implies. */
  implied?: boolean;
}

const CODE = new RegExp(CODE_SPAN, "g");
const PEOPLE_AND_FILES = new Set(["credits", "thanks", "artifacts"]);

const breaks = (kind: Breaking["kind"], rule: string): Verdict => ({
  category: "breaking",
  rule,
  breaking: { kind, rule },
});
const filed = (rule: CategoryRule | undefined): Verdict => ({
  category: rule?.category ?? "other",
  rule: rule?.id ?? null,
  breaking: null,
});

/** The nearest heading that names a kind of change, unless one further out says that all under it breaks. */
function sectionOf(headings: readonly string[]): HeadingRule | undefined {
  const rules = headings.map(classifyHeading).filter((rule) => rule !== undefined);
  const nearest = rules.at(-1);
  const overrules = nearest && (PEOPLE_AND_FILES.has(nearest.category) || /^(?:non|future)-breaking/.test(nearest.id));
  return (!overrules && rules.findLast((rule) => rule.category === "breaking")) || nearest;
}

function findMarker({ opening, details }: Statement): string | undefined {
  for (const paragraph of [opening, ...details].filter((text) => MARKER_CUE.test(text))) {
    const prose = paragraph.includes("`")
      ? paragraph.replace(CODE, (code) =>
          /^`\[?breaking( change)?\]?`$/i.test(code) && paragraph.startsWith(code) ? "[breaking]" : "``",
        )
      : paragraph;
    const marker = markerRules.find((rule) => matches(rule, prose));
    if (marker) return marker.id;
  }
  return matches(removedLabel, opening) ? removedLabel.id : undefined;
}

function findLabel({ labels }: Statement): HeadingRule | undefined {
  const found = labels
    .map((label) => labelRules.find((rule) => matches(rule, label)))
    .filter((rule) => rule !== undefined);
  // The type comes first, but "chore(deps)" and "fix(security)" are about their scope.
  return found.find((rule) => rule.category === "security" || rule.category === "dependencies") ?? found[0];
}

/** The rule for the category that the entry has unless it breaks. */
function findCategory(
  statement: Statement,
  section: HeadingRule | undefined,
  label: HeadingRule | undefined,
): HeadingRule | undefined {
  if (section?.category === "security") return section;
  if (label?.category === "security") return label;
  const byWording = (rules: readonly CategoryRule[]): CategoryRule | undefined =>
    rules.find((rule) => matches(rule, statement.subject));
  const isDocumentation = (section ?? label)?.category === "documentation";
  const overriding = isDocumentation ? undefined : byWording(overridingRules);
  if (overriding) return overriding;
  if (label?.category === "dependencies" || label?.category === "deprecations") return label;
  if (section && section.category !== "other" && section.tone !== "general") return section;
  if (label && label.tone !== "caution")
    return section?.tone === "internal" && label.tone === "internal" ? section : label;
  const isOpen =
    !section || (section.category === "other" && (section.tone === "general" || section.tone === "caution"));
  return (isOpen && byWording(wordingRules)) || section;
}

/** Fixes, additions and chores are worded like breaking changes far more often than they are. */
function weightNeeded(context: Context, section: HeadingRule | undefined, found: HeadingRule | undefined): number {
  const isChange = section?.id === "changed-heading" && context.significance === "initial";
  const base = context.significance === "major" || isChange || section?.tone === "caution" ? 1 : 2;
  if (found?.category === "documentation") return context.significance === "major" ? 4 : Infinity;
  if (found?.tone === "internal" || found?.id === "internal-wording") return context.significance === "major" ? 3 : 4;
  if (found?.category === "dependencies" || found?.category === "performance") return 3;
  if (found?.category === "fixes") return base === 1 ? 2 : 3;
  if (found?.category === "features") return Math.max(found.id === "feature-wording" ? 2 : 1, base);
  return found?.category === "deprecations" ? 3 : base;
}

function findImplied({ subject, details }: Statement, needed: number): string | undefined {
  const find = (text: string, least: number): string | undefined => {
    const rule = impliedRules.find((candidate) => candidate.weight >= least && matches(candidate, text));
    return rule && !NOT_YET.test(text) && (rule.weight > 2 || !WORKSHOP.test(text)) ? rule.id : undefined;
  };
  // Further paragraphs explain and compare, so they must say more than the opening does.
  const inDetail = (detail: string): string | undefined =>
    find(detail, /^(?:important|warning|note)\b|^⚠/i.test(detail) ? 2 : Math.max(needed + 1, 3));
  return find(subject, needed) ?? details.map(inDetail).find(Boolean);
}

/** Under "Deprecations and removals", whatever does not say that it deprecates has been taken away. */
function isOnlyDeprecation({ subject }: Statement): boolean {
  return (
    /deprecat|\bwarn|\bwill be\b/i.test(subject) &&
    !/^(?:remov|drop)|(?<!be )\b(?:removed|dropped)\b|no longer/i.test(subject)
  );
}

/** Gives an entry its category. Breaking wins, and what the author says comes before what the wording does. */
export function classify(text: string, context: Context): Verdict {
  const section = sectionOf(context.headings);
  const statement = readStatement(text);
  if (isPointer(statement)) return { category: "artifacts", rule: POINTER_RULE, breaking: null };
  if (section && PEOPLE_AND_FILES.has(section.category)) return filed(section);
  if (section?.category === "breaking") {
    if (statement.details.length === 0 && /^[ -~]*$/.test(statement.opening) && NOTHING.test(statement.opening))
      return filed(undefined);
    if (section.tone !== "implied") return breaks("marked", section.id);
  }
  const marker = findMarker(statement);
  if (marker) return breaks("marked", marker);
  if (section?.tone === "implied") return breaks("implied", section.id);
  if (section?.tone === "mixed" && !isOnlyDeprecation(statement)) return breaks("marked", "removed-heading");

  const label = findLabel(statement);
  const found = findCategory(statement, section, label);
  const isDenied =
    context.implied === false || section?.id === "non-breaking-heading" || section?.id === "future-breaking-heading";
  const implied = isDenied
    ? undefined
    : findImplied(statement, label?.tone === "caution" ? 1 : weightNeeded(context, section, found));
  return implied ? breaks("implied", implied) : filed(found);
}
