import { MAINTENANCE } from "../../core/classify/category-headings.ts";
import { pluralize } from "../../core/model/phrases.ts";
import type { Category, Change, Report } from "../../core/model/report.ts";
import { type ReleaseSection, releaseSections } from "../../core/render/by-release/sections.ts";
import { plainOpening } from "../../core/render/templates/plain.ts";

import { withoutGuesses } from "../guesses.ts";

/** Google Play's limit. The App Store's is 4,000. */
const STORE_LIMIT = 500;

/** What the users of an app care about. */
const TITLES: Partial<Record<Category, string>> = {
  breaking: "Important",
  security: "Security",
  deprecations: "Going away",
  features: "New",
  fixes: "Fixed",
  performance: "Faster",
  other: "Changed",
};

const isForUsers = ({ category, heading }: Change): boolean => category in TITLES && heading !== MAINTENANCE;

/** Only a plain word is capitalised: "iOS" stays. */
const sentence = (text: string): string => text.replace(/^[a-z](?=[a-z]*(?:\s|$))/, (letter) => letter.toUpperCase());

/** Each change, after the headings that it is the first to need. */
function* passages(chapters: readonly ReleaseSection[]): Generator<string> {
  for (const { title, groups } of chapters) {
    let version = chapters.length > 1 ? `${title}\n` : "";
    for (const { category, changes } of groups) {
      let heading = `\n${version}${TITLES[category ?? "other"]}\n`;
      for (const change of changes.filter(isForUsers)) {
        yield `${heading}• ${sentence(plainOpening(change))}\n`;
        [version, heading] = ["", ""];
      }
    }
  }
}

/** "What's new" as plain text of at most `limit` characters. What does not fit is counted in its last line. */
export function storeNotes(report: Report, limit: number = STORE_LIMIT): string {
  const total = report.changes.filter(isForUsers).length;
  if (total === 0) return report.changes.length > 0 ? "Maintenance, with no visible changes.\n" : "";
  const ending = (shown: number): string =>
    shown < total ? `\n…and ${pluralize(total - shown, "more change")}.\n` : "";
  let [notes, shown] = ["", 0];
  for (const written of passages(releaseSections({ ...withoutGuesses(report), groupBy: "category" }))) {
    const passage = notes ? written : written.trimStart();
    const room = limit - notes.length - ending(shown + 1).length;
    if (passage.length > room && shown > 0) break;
    notes += passage.length > room ? `${passage.slice(0, room - 2).replace(/[\ud800-\udbff]$/, "")}…\n` : passage;
    shown++;
  }
  return notes + ending(shown);
}
