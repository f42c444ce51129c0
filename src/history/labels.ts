import { type Category, categories } from "../core/model/report.ts";
import { type Kind, kindOfType } from "./subject.ts";

/** The category of each label, by its name in any case. */
export type LabelCategories = Readonly<Record<string, Category>>;

const BREAKING = /^(?:breaking(?:[ -]changes?)?|(?:semver[ :/-]+)?major|(?:backwards?[ -])?incompatible|bc[ -]break)$/;
/** As in "type: bug", "kind/feature", "PR: New Feature :rocket:" and "C-bug". */
const DECORATION = /:[a-z_+-]+:(?= |$)|^(?:type|kind|category|changelog|pr|tag|[ct])(?: ?[:/-]+ ?)|[^ -~]/g;

function kindOfLabel(written: string, custom: LabelCategories): Kind | undefined {
  const label = written.toLowerCase();
  const chosen = Object.entries(custom).find(([name]) => name.toLowerCase() === label)?.[1];
  const name = label.replace(DECORATION, "").trim();
  const category = chosen ?? (BREAKING.test(name) ? "breaking" : undefined);
  const kind = category ? { category, isInternal: false } : kindOfType(name.replace(/^semver[ :/]+/, "semver-"));
  return kind && { ...kind, rule: "pull-request-label" };
}

/** What the labels of a pull request say. Of several, the one whose category comes first in a report. */
export function kindOfLabels(labels: readonly string[], custom: LabelCategories = {}): Kind | undefined {
  return mostNotable(labels.map((label) => kindOfLabel(label, custom)));
}

export function mostNotable(kinds: readonly (Kind | undefined)[]): Kind | undefined {
  return kinds
    .filter((kind) => kind !== undefined)
    .sort((a, b) => categories.indexOf(a.category) - categories.indexOf(b.category))[0];
}
