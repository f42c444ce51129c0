import type { Category } from "../model/report.ts";

export const CATEGORY_NAMES: Record<Category, { title: string; one: string; several?: string }> = {
  breaking: { title: "Breaking changes", one: "breaking" },
  security: { title: "Security", one: "security" },
  deprecations: { title: "Deprecations", one: "deprecation", several: "deprecations" },
  features: { title: "Features", one: "feature", several: "features" },
  fixes: { title: "Fixes", one: "fix", several: "fixes" },
  performance: { title: "Performance", one: "performance" },
  documentation: { title: "Documentation", one: "documentation" },
  dependencies: { title: "Dependencies", one: "dependency update", several: "dependency updates" },
  other: { title: "Other changes", one: "other" },
  credits: { title: "Credits", one: "credit", several: "credits" },
  thanks: { title: "Thanks", one: "thanks" },
  artifacts: { title: "Artifacts and links", one: "artifact", several: "artifacts" },
};

const REASONS: Record<string, string> = {
  "drops-runtime": "drops a runtime",
  "raises-requirement": "raises a requirement",
  "esm-only": "changes the module format",
  "drops-support": "drops support",
  "removes-deprecated": "removes what was deprecated",
  "removes-api": "removes something",
  "renames-api": "renames something",
  "moves-api": "moves or replaces something",
  "changes-default": "changes a default",
  "changes-signature": "changes a signature",
  "changes-behaviour": "changes behaviour",
  "no-longer-accepts": "asks more of callers",
  "restricts-input": "is stricter",
  "no-longer": "stops doing something",
  "needs-action": "tells how to get the old behaviour",
  "may-break": "may break code",
  "compatibility-heading": "listed under compatibility",
};

/** Why a change was taken for a breaking one, from the rule that fired. */
export const reasonFor = (rule: string): string => (Object.hasOwn(REASONS, rule) && REASONS[rule]) || rule;

/** Long, and seldom what a reader came for: a page folds them. */
export const NOISY_CATEGORIES: ReadonlySet<Category> = new Set(["dependencies", "credits", "thanks", "artifacts"]);
