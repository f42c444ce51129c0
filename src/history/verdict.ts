import { headingFor, MAINTENANCE } from "../core/classify/category-headings.ts";
import { type Context, classifyStatement } from "../core/classify/classify.ts";
import { rulesWeighing, weightNeeded } from "../core/classify/evidence.ts";
import { classifyHeading } from "../core/classify/headings.ts";
import { classifyLabel } from "../core/classify/labels.ts";
import { MARKER_CUE } from "../core/classify/markers.ts";
import { anyOf, type Verdict } from "../core/classify/rule.ts";
import { readStatement } from "../core/classify/statement.ts";
import { overridingRules } from "../core/classify/wording.ts";
import { memoize } from "../core/model/collections.ts";
import type { Category } from "../core/model/report.ts";
import type { Kind, Subject } from "./subject.ts";

/** A commit that says "Thanks" or "See the changelog" is still a change. */
const NO_CHANGE = new Set<Category>(["credits", "thanks", "artifacts"]);
/** A label, a reference, a name in code or a second sentence, which the rules read in their own way. */
const NOT_PLAIN = /^[^a-z]|: |[.!?] |^\S+ [#–-]|^[a-z]*[-\d]|^(?:thanks|note|warning|important|caution) /;

/** An entry ends in its commit, and some rules look at how a text ends. */
const ANY_HASH = "f00ba12";

export type ReleaseContext = Pick<Context, "significance" | "listsBreaks">;

const headingOf = ({ category, isInternal }: Kind, release: ReleaseContext): string =>
  headingFor({ category, heading: isInternal ? MAINTENANCE : null }, release.significance);

/** Reads a commit the way `compare` will read its entry: the same words, under the heading that it will have. */
export function classifyCommit(
  text: string,
  subject: Subject,
  kind: Kind | undefined,
  release: ReleaseContext,
): Verdict {
  const { type, scope } = subject;
  const label = type && scope ? `${type}(${scope})` : (scope ?? (kind?.isInternal ? type : undefined));
  const words = `${label ? `${label}: ` : ""}${text} (${ANY_HASH})`;
  const statement = readStatement(words);
  const under = (heading: string | undefined): Verdict =>
    classifyStatement(statement, {
      headings: heading ? [heading] : [],
      significance: release.significance,
      listsBreaks: release.listsBreaks ?? false,
    });
  const first = under(kind && headingOf(kind, release));
  if (NO_CHANGE.has(first.category))
    return { category: kind?.category ?? "other", rule: kind?.rule ?? null, breaking: null };
  if (first.category === kind?.category) return { ...first, rule: kind.rule };
  // Fainter wording counts under "Changed", and in a major release under other headings too.
  if (first.breaking || (release.significance !== "major" && first.category !== "other")) return first;
  const second = under(headingFor({ category: first.category, heading: null }, release.significance));
  return second.breaking ? second : first;
}

/** Whether a scope can decide the category, as "deps" and "security" do. */
const isTelling = memoize(
  (scope) => MARKER_CUE.test(scope) || /[^\w/-]|^remov/i.test(scope) || classifyLabel(scope) !== undefined,
);

export type Judge = (text: string, subject: Subject, kind: Kind | undefined) => Verdict;

/** Gives what `classifyCommit` does. Most commits have a type and nothing in them to overrule it, and one test tells. */
export class Verdicts {
  private readonly cuesByWeight = new Map<number, RegExp>();
  private readonly cuesByRelease = new Map<string, Map<Category, RegExp>>();

  /** For the commits of one release. */
  in(release: ReleaseContext): Judge {
    const key = release.significance + release.listsBreaks;
    const cuesByCategory = this.cuesByRelease.get(key) ?? new Map<Category, RegExp>();
    this.cuesByRelease.set(key, cuesByCategory);
    return (text, subject, kind) => {
      const { scope } = subject;
      if (!kind || (kind.category === "other" && !kind.isInternal) || (scope !== undefined && isTelling(scope))) {
        return classifyCommit(text, subject, kind, release);
      }
      const { category, rule } = kind;
      let cues = cuesByCategory.get(category);
      if (!cues) {
        cues = this.cuesFor(kind, release);
        cuesByCategory.set(category, cues);
      }
      return cues.test(text) ? classifyCommit(text, subject, kind, release) : { category, rule, breaking: null };
    };
  }

  /** Something that a text holds if any rule can move it from under the heading of its kind. */
  private cuesFor(kind: Kind, release: ReleaseContext): RegExp {
    const section = classifyHeading(headingOf(kind, release));
    const standing = { section, label: undefined, found: section };
    const least = weightNeeded({ ...release, headings: [] }, standing, readStatement("plain words"));
    const rules = [...overridingRules, ...rulesWeighing(least)];
    const cues =
      this.cuesByWeight.get(least) ?? anyOf(NOT_PLAIN, MARKER_CUE, ...rules.map(({ cue, pattern }) => cue ?? pattern));
    this.cuesByWeight.set(least, cues);
    return cues;
  }
}
