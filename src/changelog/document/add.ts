import { classify } from "../../core/classify/classify.ts";
import { ChangelensError } from "../../core/model/errors.ts";
import type { Entry } from "../../core/model/listing.ts";
import { detectFormat } from "../../core/notes/formats/index.ts";
import { outsideFences } from "../../core/notes/lines.ts";
import { stripControlCharacters } from "../../core/render/printable.ts";
import { highestLevel } from "../../history/increment.ts";
import { LEVEL_OF_TYPE, levelOfEntries, writtenLevel } from "../release/level.ts";
import { isPlaceholder, pendingEntries } from "../release/pending.ts";
import { type Document, type Unreleased, unsafeEdit } from "./document.ts";
import { type EntryType, entryTypes } from "./entry-types.ts";
import { withLevel } from "./heading-level.ts";
import { typeOfHeading } from "./headings.ts";
import { isFlat, placeItems, placeUnreleased } from "./place.ts";
import { NEW_RST_CHANGELOG } from "./rst.ts";
import { keepsReleases, readEditable } from "./safety.ts";
import { applySplices, type Splice } from "./splice.ts";
import { retitled } from "./title.ts";

export interface NewEntry {
  type: EntryType;
  /** Markdown. */
  message: string;
  breaking?: boolean | undefined;
}

export interface AddOptions {
  /** Writes the level into the Unreleased heading even if there is none yet. */
  recordLevel?: boolean | undefined;
  /** Makes a section for the entry's type even in a Markdown file that has none. */
  inSections?: boolean | undefined;
}

const NEW_CHANGELOG = `# Changelog

What changed in each release, in the format of [Keep a Changelog](https://keepachangelog.com/en/1.1.0/).
Versions follow [Semantic Versioning](https://semver.org/spec/v2.0.0.html).

## [Unreleased]
`;

/** What a changelog of this name starts with. */
export const newChangelog = (name: string): string =>
  detectFormat([], name) === "rst" ? NEW_RST_CHANGELOG : NEW_CHANGELOG;

const BREAKING = "**Breaking:**";

function itemText({ message, breaking }: NewEntry): string {
  const lines = stripControlCharacters(message.replace(/\r\n?/g, "\n")).trim().split("\n");
  const trimmed = lines.map((line) => line.trimEnd()).join("\n");
  // A list of several items stays under one bullet, so it keeps its own.
  const bare = /\n[-*+] /.test(trimmed) ? trimmed : trimmed.replace(/^[-*+](?: +|$)/, "");
  // Even inside an item, a heading would start a new section.
  const text = outsideFences(bare, (part) =>
    part.replace(/^( {0,3})(#{1,6}(?: |$|[v[]?\d+\.\d)|[=-]{2,}$)/gm, "$1\\$2"),
  );
  if (isPlaceholder(text)) {
    throw new ChangelensError("bad-option", text ? `"${text}" describes no change.` : "The entry is empty.", {
      hint: "Say what changed for those who use the project.",
    });
  }
  if (!breaking || classify(text, { headings: [], significance: "minor", implied: false }).breaking) return text;
  return `${BREAKING}${/^(?:```|~~~|[-*+>] )/.test(text) ? "\n" : " "}${text}`;
}

/** A paragraph that ends in a colon gathers the list after it into one entry. */
const ungrouped = (entries: readonly Entry[]): Entry[] =>
  entries.flatMap((entry) => (entry.prose && entry.group ? [entry.group.lead, ...entry.group.items] : entry));

/** Reads the result back: each new item must be one entry of its type, and all else must be as it was. */
function readsBack(
  before: Document,
  after: Document,
  splice: Splice,
  type: EntryType | undefined,
  count: number,
): boolean {
  const entriesOf = (document: Document): Entry[] =>
    ungrouped(document.unreleased.flatMap((section) => pendingEntries(document, section)));
  const isNew = ({ line }: Entry): boolean =>
    line !== null && line > splice.at && line <= splice.at + splice.lines.length;
  const summary = (entries: Entry[]): string => JSON.stringify(entries.map(({ text, headings }) => [text, headings]));
  const entries = entriesOf(after);
  const added = entries.filter(isNew);

  return (
    keepsReleases(before, after) &&
    added.length === count &&
    added.every(({ headings }) => !type || typeOfHeading(headings.at(-1) ?? "") === type) &&
    summary(entries.filter((entry) => !isNew(entry))) === summary(entriesOf(before))
  );
}

function misread(document: Document): ChangelensError {
  const hint = "Look for a comment or code fence left open, in the file or the message, or add the entry by hand.";
  return unsafeEdit(document, "it would not read back with the new entry and all that it has now", hint);
}

/** Anything that is wrong with the result of an edit is the edit's fault, and no line of the file is to blame. */
function edited(document: Document, splices: readonly Splice[]): Document {
  try {
    return readEditable(applySplices(document, splices), document.name);
  } catch (error) {
    throw error instanceof ChangelensError && error.code === "unsafe-edit" ? misread(document) : error;
  }
}

function unreleasedOf(document: Document): Unreleased {
  const [unreleased] = document.unreleased;
  if (!unreleased) throw misread(document);
  return unreleased;
}

/** The changelog with an Unreleased section. */
export function withUnreleased(text: string, name: string): Document {
  const document = readEditable(text.trim() ? text : newChangelog(name), name);
  if (document.unreleased.length > 0) return document;
  const result = edited(document, placeUnreleased(document));
  if (!keepsReleases(document, result)) throw misread(document);
  return result;
}

/** Where no section shows an entry's type, the heading keeps the level that the type calls for. */
function levelUpdate(document: Document, unsorted: readonly NewEntry[], { recordLevel }: AddOptions): Splice[] {
  const unreleased = unreleasedOf(document);
  const written = writtenLevel(unreleased);
  const read = levelOfEntries(document, unreleased) ?? "patch";
  const typed = unsorted.map(({ type }) => LEVEL_OF_TYPE[type]);
  const level = highestLevel([written, read, ...typed]) ?? read;
  if (unreleased.planned || (!written && !recordLevel && level === read)) return [];
  return [retitled(document, unreleased.mark, (line) => withLevel(line, level))];
}

/** A changelog's text with these entries under Unreleased. `name` tells its format, and stands in messages. */
export function addEntries(text: string, name: string, entries: readonly NewEntry[], options: AddOptions = {}): string {
  let document = withUnreleased(text, name);
  const isOneList = (!options.inSections || document.format === "rst") && isFlat(document, unreleasedOf(document));
  for (const type of entryTypes) {
    const texts = entries.filter((entry) => entry.type === type).map(itemText);
    if (texts.length === 0) continue;
    const section = isOneList ? undefined : type;
    const splice = placeItems(document, unreleasedOf(document), section, texts);
    const result = edited(document, [splice]);
    if (!readsBack(document, result, splice, section, texts.length)) throw misread(document);
    document = result;
  }
  return applySplices(document, levelUpdate(document, isOneList ? entries : [], options));
}
