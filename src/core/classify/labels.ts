import { memoize } from "../model/collections.ts";
import type { HeadingRule } from "./headings.ts";
import { matches } from "./rule.ts";

/** What an entry's own label says: a conventional prefix, a word in brackets or an emoji. Each matches a whole label. */
const labelRules: readonly HeadingRule[] = [
  { id: "security-label", category: "security", pattern: /^(?:sec|security(?: fix| update)?|🔒|:lock:)$/i },
  { id: "deprecation-label", category: "deprecations", pattern: /^(?:deprecat(?:ed?|ions?)|🗑|:wastebasket:)$/i },
  {
    id: "dependencies-label",
    category: "dependencies",
    pattern: /^(?:(?:dev-?)?deps?(?:-dev)?|dependenc(?:y|ies)|⬆|⬇|📌|:arrow_(?:up|down):)$/i,
  },
  {
    id: "documentation-label",
    category: "documentation",
    pattern: /^(?:docs?|documentation|readme|📝|📚|:memo:|:books:)$/i,
  },
  { id: "performance-label", category: "performance", pattern: /^(?:perf|performance|⚡|:zap:)$/i },
  {
    id: "fix-label",
    category: "fixes",
    pattern: /^(?:(?:bug ?|hot)?fix(?:e[sd])?|bug|(?:semver-)?patch|修复|🐛|🐞|🚑|🩹|:bug:|:ambulance:)$/i,
  },
  {
    id: "feature-label",
    category: "features",
    pattern:
      /^(?:feat(?:ure)?|new(?: feature)?|add(?:ed)?|enh(?:ancement)?|improve(?:d|ment)|(?:semver-)?minor|新增|✨|🆕|:sparkles:)$/i,
  },
  { id: "behaviour-label", category: "other", tone: "behaviour", pattern: /^(?:api|behaviou?r(?:al)?) change$/i },
  { id: "change-label", category: "other", tone: "caution", pattern: /^(?:api|change)$/i },
  {
    id: "caution-label",
    category: "other",
    tone: "caution",
    pattern: /^(?:important|warning|caution|attention|⚠|:warning:|🚨)$/i,
  },
  {
    id: "internal-label",
    category: "other",
    tone: "internal",
    pattern:
      /^(?:chore|ci(?:\/\w+)?|build|tests?|testing|refactor(?:ing)?|style|internal|lint|tools?|meta|examples?|benchmarks?|dev|♻|✅|👷|🎨|🔧)$/i,
  },
];

// A project has a handful of labels, each hundreds of times.
export const classifyLabel: (label: string) => HeadingRule | undefined = memoize((label) =>
  labelRules.find((rule) => matches(rule, label)),
);
