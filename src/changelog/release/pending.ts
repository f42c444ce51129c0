import type { Entry } from "../../core/model/listing.ts";
import type { Change } from "../../core/model/report.ts";
import { splitNotes } from "../../core/notes/entries.ts";
import { changesOf } from "../../core/report/changes.ts";
import { type Document, notesOf, type Unreleased } from "../document/document.ts";
import { ITEM_LEVEL, readBody } from "../document/parts.ts";

const NOTHING = String.raw`(?:there (?:are|is|have been) )?(?:currently )?(?:nothing(?: new| unreleased| to (?:report|release))?|no (?:[\w-]+ ){0,2}(?:changes|entries))`;
const SO_FAR =
  "here|yet|so far|at (?:the moment|present|this time)|(?:right |for )now|currently|since the (?:last|latest) release|(?:has|have) (?:been (?:made|released)|changed)";
const PLACEHOLDER = new RegExp(
  [
    String.raw`^[(_* ]*(?:none|n/a|tb[ad]|todo|\.\.\.|…|${NOTHING})(?: (?:${SO_FAR}))*[.!)_* ]*$`,
    String.raw`^[(_* ]*(?:your (?:\w+ ){1,2}(?:goes )?here|(?:add|put) (?:your|new) (?:changes?|entry|entries) here)\b`,
    String.raw`^\\\[[^[\]]{0,55}\\\]$|^$`,
  ].join("|"),
  "i",
);

/** Whether an entry only says that there is none, as "Nothing yet" and "\[Describe the change\]" do. */
export const isPlaceholder = (text: string): boolean => text.length < 120 && PLACEHOLDER.test(text);

/** The names of the list items that serve as headings, by their line numbers. */
function labelsIn(document: Document, unreleased: Unreleased): Map<number | null, string> {
  const { parts } = readBody(document, unreleased);
  return new Map(
    parts.flatMap(({ heading, name }) => (heading.level === ITEM_LEVEL ? [[heading.start + 1, name]] : [])),
  );
}

/** The entries under Unreleased, placeholders too. */
export function writtenEntries(document: Document, unreleased: Unreleased): Entry[] {
  const labels = labelsIn(document, unreleased);
  return splitNotes(notesOf(document, unreleased), "Unreleased").flatMap((entry) => {
    const label = labels.get(entry.line);
    if (label === undefined) return entry;
    return (entry.group?.items ?? []).map((item) => ({ ...item, headings: [...item.headings, label] }));
  });
}

/** Those that tell of a change. */
export const pendingEntries = (document: Document, unreleased: Unreleased): Entry[] =>
  writtenEntries(document, unreleased).filter(({ text }) => !isPlaceholder(text));

/** The same, classified. Wording is weighed as in a minor release, where a break would come as a surprise. */
export function pendingChanges(document: Document, unreleased: Unreleased): Change[] {
  const release = { version: "Unreleased", tag: null, date: null, prerelease: false, url: null };
  const labels = labelsIn(document, unreleased);
  return changesOf({ release, notes: [notesOf(document, unreleased)] }).filter(
    ({ text, line, endLine }) => !isPlaceholder(text) && !(labels.has(line) && line === endLine),
  );
}
