import { highest, isLevel, type Level } from "../model/level.ts";
import type { Entry } from "../model/listing.ts";
import { wording } from "../model/markup.ts";
import type { Change } from "../model/report.ts";
import { splitNotes } from "../notes/entries.ts";
import { changesOf } from "../report/changes.ts";
import { type Document, notesOf, type Unreleased } from "./document.ts";
import { levelOfType, typeOfHeading } from "./entry-types.ts";

const PLACEHOLDER =
  /^[(_* ]*(?:none|n\/a|tb[ad]|todo|\.\.\.|nothing|no (?:\w+ )?changes)(?: here| yet| so far)*[.!)_* ]*$|^\\\[[^[\]]*\\\]$|^$/i;

/** Whether an entry only says that there is none, as "Nothing yet" and "\[Describe the change\]" do. */
export const isPlaceholder = (text: string): boolean => text.length < 60 && PLACEHOLDER.test(text);

/** The entries under Unreleased. */
export function pendingEntries(document: Document, unreleased: Unreleased): Entry[] {
  return splitNotes(notesOf(document, unreleased), "Unreleased").filter(({ text }) => !isPlaceholder(text));
}

/** The same, classified. Wording is weighed as in a minor release, where a break would come as a surprise. */
export function pendingChanges(document: Document, unreleased: Unreleased): Change[] {
  const release = { version: "Unreleased", tag: null, date: null, prerelease: false, url: null };
  return changesOf({ release, notes: [notesOf(document, unreleased)] }).filter(({ text }) => !isPlaceholder(text));
}

function levelOfChange({ breaking, category, heading }: Change): Level {
  if (breaking?.kind === "marked") return "major";
  if (typeOfHeading(heading ?? "")) return "patch";
  return breaking || category === "features" || category === "deprecations" ? "minor" : "patch";
}

/** The level that the entries call for: by their section, and by their wording if that is of no known type. */
export function levelOfEntries(document: Document, unreleased: Unreleased): Level | undefined {
  const types = pendingEntries(document, unreleased).map(({ headings }) => headings.map(typeOfHeading).find(Boolean));
  return highest([
    ...types.map((type) => type && levelOfType[type]),
    ...pendingChanges(document, unreleased).map(levelOfChange),
  ]);
}

const WRITTEN_LEVEL = /(?: {1,4}(?:[-–—:] {0,4})?|: {0,4})[([]?(major|minor|patch)[)\]]?(?=(?: +#+)? *$)/i;

/** The level in a heading such as "[Unreleased] - minor". */
export function writtenLevel({ mark, planned }: Unreleased): Level | undefined {
  const word = WRITTEN_LEVEL.exec(wording(mark.text))?.[1]?.toLowerCase() ?? "";
  return !planned && isLevel(word) ? word : undefined;
}

export const withoutLevel = (line: string): string => line.replace(WRITTEN_LEVEL, "");

export function withLevel(line: string, level: Level): string {
  if (!WRITTEN_LEVEL.test(line)) return line.replace(/(?: +#+)? *$/, (closing) => ` - ${level}${closing}`);
  return line.replace(WRITTEN_LEVEL, (all, old: string) =>
    old.toLowerCase() === level ? all : all.replace(old, level),
  );
}
