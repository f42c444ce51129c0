import { classifyHeading } from "../../core/classify/headings.ts";
import type { EntryType } from "./entry-types.ts";

const TYPES: Record<string, EntryType> = {
  "features-heading": "added",
  "changed-heading": "changed",
  "deprecations-heading": "deprecated",
  "removed-heading": "removed",
  "fixes-heading": "fixed",
  "security-heading": "security",
};

/** The reader counts improvements as features, but a new one does not belong among them. */
const IMPROVEMENTS =
  /^\W*(?:changes|improve\w+|enhance\w+|verbesserung\w*|améliorations?|mejoras)\W*$|улучшен|优化|改进|改善/i;

/** An entry under one of these would say more than its type does. */
const NARROWER = /revert|known issue|regression|[()]/i;

const GROUP_LABEL =
  /^(?:(?:bug|new|breaking|security|other|minor|major|internal|performance) )?[a-z]+(?: (?:changes|fixes|improvements))?$/i;

/** Whether a list item only names a kind of change, as "Bugfixes" does and "Fix the parser" does not. */
export const isGroupLabel = (text: string): boolean => GROUP_LABEL.test(text) && classifyHeading(text) !== undefined;

/** The type that a heading stands for, in any wording that the reader knows: "🐛 Bug Fixes" is `fixed`. */
export function typeOfHeading(heading: string): EntryType | undefined {
  if (NARROWER.test(heading)) return undefined;
  if (IMPROVEMENTS.test(heading)) return "changed";
  const rule = classifyHeading(heading);
  // "Fixed" takes any fix, and "Parser fixes" or "Security policy" only some.
  const isGeneral = !/[a-z]{2} [a-z]{2}/i.test(
    heading.replace(/:\w+:|\b(?:bugs?|new|security|features(?= added))\b/gi, "-"),
  );
  return rule && isGeneral ? TYPES[rule.id] : undefined;
}
