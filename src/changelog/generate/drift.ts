import { stripMarkdown } from "../../core/model/markup.ts";
import { formatList, pluralize } from "../../core/model/phrases.ts";
import { type Change, type Report, UNRELEASED } from "../../core/model/report.ts";
import { versionIdentity } from "../../core/versions/version.ts";
import { citedIn } from "../document/cited.ts";
import type { ExistingChangelog } from "./insert.ts";

const plain = (text: string): string => stripMarkdown(text).toLowerCase().trim();
const titleOf = (version: string): string => (version === UNRELEASED ? "Unreleased" : version);
const subjectOf = ({ text }: Change): string => plain(text.split("\n", 1)[0] ?? "");

const mentionedIn = (notes: string): ((change: Change) => boolean) =>
  citedIn(notes.split("\n").map((line) => line.replace(/^\s*[-*+] /, "")));

const changesIn = ({ changes }: Report, versions: readonly string[]): Change[] => {
  const wanted = new Set(versions);
  return changes.filter(({ version, commit }) => commit && wanted.has(version));
};

/** A section that was written before its tag goes stale with the next commit. */
export function staleWarnings(existing: ExistingChangelog, report: Report, version: string, name: string): string[] {
  if (!existing.has(version)) return [];
  const notes = existing.notesOf(version);
  const changes = changesIn(report, [version]);
  // A template of one's own may give neither the hash nor a line to each entry.
  const words = plain(notes);
  const isCited = mentionedIn(notes);
  const isMentioned = changes.some(isCited) ? isCited : (change: Change) => words.includes(subjectOf(change));
  const missing = changes.filter((change) => !isMentioned(change));
  if (missing.length === 0) return [];
  const subjects = formatList(
    missing.map((change) => `"${subjectOf(change).slice(0, 80)}"`),
    4,
  );
  return [
    `${name} has ${titleOf(version)} already, but without ${pluralize(missing.length, "change")}: ${subjects}. Add what is missing, or delete that section and run this again.`,
  ];
}

/** What was written under Unreleased, or under a version that never got its tag, is in the added releases too. */
export function repeatWarnings(
  existing: ExistingChangelog,
  report: Report,
  added: readonly string[],
  name: string,
): string[] {
  const changes = changesIn(report, added);
  const generated = new Set(report.releases.map(({ version }) => versionIdentity(version)));
  const { latest } = existing;
  const suspects = [UNRELEASED, ...(latest && !generated.has(versionIdentity(latest)) ? [latest] : [])];
  return suspects.flatMap((version) => {
    const repeated = changes.filter(mentionedIn(existing.notesOf(version)));
    if (repeated.length === 0) return [];
    const versions = formatList([...new Set(repeated.map((change) => titleOf(change.version)))], 4);
    return `${name} has ${pluralize(repeated.length, "change")} of ${versions} under ${titleOf(version)} as well. Delete the older copy.`;
  });
}
