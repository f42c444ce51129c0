import { CODE_SPAN } from "../model/markup.ts";
import type { Breaking } from "../model/report.ts";
import { classifyHeading, type HeadingRule } from "./headings.ts";
import { classifyLabel } from "./labels.ts";
import { ABOUT_THE_LIST, MARKER_CUE, markerRules, NOT_BREAKING, NOTHING, removedLabel } from "./markers.ts";
import { isPointer, POINTER_RULE } from "./pointer.ts";
import { type CategoryRule, type Classification, matches } from "./rule.ts";
import { readStatement, type Statement } from "./statement.ts";
import { type Context, findImplied, weightNeeded } from "./thresholds.ts";
import { overridingRules, wordingRules } from "./wording.ts";

export type { Context };

const CODE = new RegExp(CODE_SPAN, "g");
const BADGE = /^`\[?breaking(?: change)?\]?`$/i;
const ALARMS = new Set(["breaking", "security", "deprecations"]);
/** The categories that unmarked breaks hide in. */
const MAY_HIDE_BREAKS = new Set(["security", "features", "fixes", "other"]);
const NOT_CHANGES = new Set(["credits", "thanks", "artifacts"]);

const breaks = (kind: Breaking["kind"], rule: string): Classification => ({
  category: "breaking",
  rule,
  breaking: { kind, rule },
});
const filed = (rule: CategoryRule | undefined): Classification => ({
  category: rule?.category ?? "other",
  rule: rule?.id ?? null,
  breaking: null,
});

/** The nearest heading that names a kind of change, unless one further out says that all under it breaks. */
function sectionOf(headings: readonly string[]): HeadingRule | undefined {
  const rules = headings.map(classifyHeading).filter((rule) => rule !== undefined);
  const nearest = rules.at(-1);
  const overrules = nearest && (NOT_CHANGES.has(nearest.category) || nearest.tone === "denial");
  return (!overrules && rules.findLast((rule) => rule.category === "breaking")) || nearest;
}

/** Code spans are emptied, except one that is a badge: "`breaking`" at the start, or before a colon. */
function withoutCode(paragraph: string): string {
  return paragraph.replace(CODE, (code, at: number) =>
    BADGE.test(code) && (at === 0 || paragraph[at + code.length] === ":") ? "[breaking]" : "``",
  );
}

function findMarker({ opening, details }: Statement): string | undefined {
  for (const paragraph of [opening, ...details].filter((text) => MARKER_CUE.test(text))) {
    const prose = withoutCode(paragraph);
    const marker = markerRules.find((rule) => matches(rule, prose));
    if (marker) return marker.id;
  }
  return matches(removedLabel, opening) ? removedLabel.id : undefined;
}

function findLabel({ labels }: Statement): HeadingRule | undefined {
  if (labels.length === 0) return undefined;
  const found = labels.map(classifyLabel).filter((rule) => rule !== undefined);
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
  if (label && label.tone !== "caution" && label.tone !== "behaviour")
    return section?.tone === "internal" && label.tone === "internal" ? section : label;
  const isOpen = !section || (section.category === "other" && section.tone && section.tone !== "internal");
  return (isOpen && byWording(wordingRules)) || section;
}

/** Under "Deprecations and removals", whatever does not say that it deprecates has been taken away. */
function isOnlyDeprecation({ subject }: Statement): boolean {
  return (
    /deprecat|\bwarn|\bwill be\b/i.test(subject) &&
    !/^(?:remov|drop)|(?<!be )\b(?:removed|dropped)\b|no longer/i.test(subject)
  );
}

/** What would raise an alarm under its heading, and tells of no change. */
function isNoChange({ opening, details }: Statement, { category }: HeadingRule): boolean {
  if (!ALARMS.has(category) || details.length > 0) return false;
  return (
    (/^[ -~]*$/.test(opening) && NOTHING.test(opening)) ||
    (category === "breaking" && ABOUT_THE_LIST.test(opening) && !/`|\. [A-Z]/.test(opening))
  );
}

/** Gives an entry its category. Breaking wins, and what the author says comes before what the wording does. */
export const classify = (text: string, context: Context): Classification =>
  classifyStatement(readStatement(text), context);

export function classifyStatement(statement: Statement, context: Context): Classification {
  const section = sectionOf(context.headings);
  if (isPointer(statement)) return { category: "artifacts", rule: POINTER_RULE, breaking: null };
  if (section && NOT_CHANGES.has(section.category)) return filed(section);
  if (section && isNoChange(statement, section)) return filed(undefined);
  if (section?.category === "breaking" && section.tone !== "implied") return breaks("marked", section.id);
  const marker = findMarker(statement);
  if (marker) return breaks("marked", marker);
  if (section?.tone === "implied") return breaks("implied", section.id);
  if (section?.tone === "mixed" && !isOnlyDeprecation(statement)) return breaks("marked", "removed-heading");

  const label = findLabel(statement);
  const found = findCategory(statement, section, label);
  if (context.implied === false) return filed(found);
  // GNU's "Changes in behavior" also holds what plainly mends or adds, and that has been filed elsewhere.
  const isBehaviour = label?.tone === "behaviour" || (section?.tone === "behaviour" && found === section);
  const needed = weightNeeded(context, { section, label, found }, statement);
  const implied = findImplied(statement, needed) ?? (isBehaviour ? "changes-behaviour" : undefined);
  const isDenied = (): boolean => [statement.opening, ...statement.details].some((part) => NOT_BREAKING.test(part));
  if (implied) return isDenied() ? filed(found) : breaks("implied", implied);

  const plain = filed(found);
  const cues = MAY_HIDE_BREAKS.has(plain.category) ? context.findCues?.(statement, needed) : undefined;
  return cues?.length && !isDenied() ? { ...plain, cues } : plain;
}
