import type { Entry } from "../../core/model/listing.ts";
import type { Change } from "../../core/model/report.ts";
import { splitNotes } from "../../core/notes/entries.ts";
import { changesOf } from "../../core/report/changes.ts";
import { type Document, notesOf, type Unreleased } from "../document/document.ts";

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
