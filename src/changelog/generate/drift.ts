import { stripMarkdown } from "../../core/model/markup.ts";
import { formatList, pluralize } from "../../core/model/phrases.ts";
import { type Change, type Release, type Report, UNRELEASED } from "../../core/model/report.ts";
import { isCalendarVersion, parseVersion, versionIdentity } from "../../core/versions/version.ts";
import { citedIn } from "../document/cited.ts";
import { isGuess } from "../guesses.ts";
import { pendingEntries } from "../release/pending.ts";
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

/** Entries that were written by hand for the next release are not part of one that is generated. */
export function pendingWarnings({ document }: ExistingChangelog, changes: readonly Change[], name: string): string[] {
  const entries = document.unreleased.flatMap((section) => pendingEntries(document, section));
  if (entries.every(({ text }) => changes.some(citedIn([text])))) return [];
  return [
    `${name} has unreleased entries that were written by hand, and they stay as they are. To release those, use \`changelens release\` instead.`,
  ];
}

/** Breaks among the added changes that the file will not show, or that the new release's number does not. */
export function breakWarnings(
  changes: readonly Change[],
  untagged: string | undefined,
  releases: readonly Release[],
): string[] {
  const guesses = changes.filter(isGuess);
  const own = guesses.filter(({ version }) => version === untagged);
  const others = guesses.length - own.length;
  const [version, previous] = releases.slice(0, 2).map((release) => parseVersion(release.version));
  const isCompatible =
    version?.numbers[0] &&
    version.numbers[0] === previous?.numbers[0] &&
    previous.stage !== "pre" &&
    !isCalendarVersion(version);
  const isMarked = changes.some((change) => change.version === untagged && change.breaking?.kind === "marked");
  return [
    ...(isCompatible && isMarked ? [`${untagged} is not a major release, but it has breaking changes.`] : []),
    ...own.map(
      ({ text }) =>
        `This may be a breaking change, and is not written as one. Mark it if it is: ${stripMarkdown(text).slice(0, 120)}`,
    ),
    ...(others > 0
      ? [
          `Tagged releases have ${pluralize(others, "change")} that may be breaking, and got no mark. List them with --only breaking.`,
        ]
      : []),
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
