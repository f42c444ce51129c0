import type { Significance } from "../versions/version.ts";
import type { HeadingRule } from "./headings.ts";
import { impliedRules } from "./implied.ts";
import type { Statement } from "./statement.ts";
import { ADDITION, ALIASED, HARMLESS, NOT_YET, normalised, PROJECT_TOOLING, SENTENCE_END } from "./vocabulary.ts";

/** Where an entry stands. */
export interface Context {
  /** The headings above the entry, outermost first. */
  headings: readonly string[];
  significance: Significance;
  /** False to leave out what only the wording implies. */
  implied?: boolean;
  /** Whether the release has a section of breaking changes, which its author left this entry out of. */
  listsBreaks?: boolean;
  /** The second tier, for an entry that no rule flags. It is passed in so that only reports load the model. */
  findCues?: ((statement: Statement, needed: number) => string[]) | undefined;
}

/** The rules that matched an entry's heading, its label, and the category that it has unless it breaks. */
type MatchedRules = Record<"section" | "label" | "found", HeadingRule | undefined>;

const NEVER = Infinity;

/** The minimum weight of a rule, from the kind of release and the heading alone. */
function baseWeight(
  { significance, listsBreaks }: Context,
  section: HeadingRule | undefined,
  statement: Statement,
): number {
  const isChange = section?.id === "changed-heading" || statement.labels.some((label) => /^changed$/i.test(label));
  const mayBreak = significance === "major" || significance === "initial";
  if (section?.tone === "caution" || section?.tone === "behaviour") return mayBreak && !listsBreaks ? 0 : 1;
  if (significance === "patch") return isChange ? 2 : 3;
  if (!mayBreak || listsBreaks || section?.id === "features-and-fixes-heading") return 2;
  if (isChange) return 0;
  // A new 0.x line is a major release to some authors only, so their other headings are taken at their word.
  return significance === "major" || !section || statement.subject.startsWith("`") ? 1 : 2;
}

/** Fixes, additions and chores are worded like breaking changes far more often than they are. */
export function weightNeeded(context: Context, { section, label, found }: MatchedRules, statement: Statement): number {
  if (section?.tone === "denial") return NEVER;
  // Under "Bug fixes", "api:" is the scope of a commit.
  const isScope =
    label?.id === "change-label" && section && (section.category !== "other" || section.tone === "internal");
  if (label?.tone === "caution" && !isScope) return 1;

  const [base, isMajor] = [baseWeight(context, section, statement), context.significance === "major"];
  // What CI no longer runs on may still be supported.
  if (found?.tone === "internal" && statement.labels.some((name) => /^ci$/i.test(name))) return NEVER;
  if (found?.tone === "internal" || found?.id === "internal-wording") return isMajor ? 3 : 4;
  switch (found?.category) {
    case "documentation":
      return isMajor ? 4 : NEVER;
    case "dependencies":
    case "performance":
    case "deprecations":
      return isMajor && base < 2 ? 2 : 3;
    case "fixes":
      return base < 2 ? 2 : 3;
    case "features":
      return Math.max(1, base);
    default:
      return base;
  }
}

const WARNING = /^(?:important|warning|note)\b|^⚠/i;

const RULES_BY_MIN_WEIGHT = [0, 1, 2, 3, 4].map((least) => impliedRules.filter(({ weight }) => weight >= least));

function findInSentence(sentence: string, paragraph: string, least: number): string | undefined {
  let plain: string | undefined;
  const rule = RULES_BY_MIN_WEIGHT[least]?.find((rule) => {
    if (rule.cue && !rule.cue.test(sentence)) return false;
    plain ??= normalised(sentence);
    return rule.pattern.test(plain) && !rule.unless?.test(sentence) && !(rule.aliasable && ALIASED.test(paragraph));
  });
  if (!rule || NOT_YET.test(sentence) || HARMLESS.test(paragraph)) return undefined;
  return rule.weight > 2 || !PROJECT_TOOLING.test(sentence) ? rule.id : undefined;
}

/** The first sentence states the change. Later ones explain and compare, so they need a heavier rule. */
export function findImplied({ subject, details }: Statement, needed: number): string | undefined {
  if (needed === NEVER) return undefined;
  for (const [index, paragraph] of [subject, ...details].entries()) {
    const first = index === 0 ? needed : WARNING.test(paragraph) ? 2 : Math.min(4, Math.max(needed + 1, 2));
    for (const [place, sentence] of paragraph.split(SENTENCE_END).entries()) {
      const rule = findInSentence(
        sentence,
        paragraph,
        place === 0 && !ADDITION.test(sentence) ? first : Math.max(first, 2),
      );
      if (rule) return rule;
    }
  }
  return undefined;
}
