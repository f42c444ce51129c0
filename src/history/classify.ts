import { headingFor, MAINTENANCE } from "../core/classify/category-headings.ts";
import { type Context, classifyStatement } from "../core/classify/classify.ts";
import type { Classification } from "../core/classify/rule.ts";
import { readStatement } from "../core/classify/statement.ts";
import type { Category } from "../core/model/report.ts";
import type { Kind, Subject } from "./subject.ts";

/** A commit that says "Thanks" or "See the changelog" is still a change. */
const NO_CHANGE = new Set<Category>(["credits", "thanks", "artifacts"]);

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
): Classification {
  const { type, scope } = subject;
  const label = type && scope ? `${type}(${scope})` : (scope ?? (kind?.isInternal ? type : undefined));
  const words = `${label ? `${label}: ` : ""}${text} (${ANY_HASH})`;
  const statement = readStatement(words);
  const under = (heading: string | undefined): Classification =>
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
