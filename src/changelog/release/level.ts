import { stripMarkdown } from "../../core/model/markup.ts";
import { highestLevel, isLevel, type Level, levelOf } from "../../history/increment.ts";
import type { Document, Unreleased } from "../document/document.ts";
import type { EntryType } from "../document/entry-types.ts";
import { WRITTEN_LEVEL } from "../document/heading-level.ts";
import { typeOfHeading } from "../document/headings.ts";
import { pendingChanges, pendingEntries } from "./pending.ts";

export const LEVEL_OF_TYPE: Record<EntryType, Level> = {
  added: "minor",
  changed: "minor",
  deprecated: "minor",
  removed: "major",
  fixed: "patch",
  security: "patch",
};

/** The level that the entries call for: by their section, and by their wording if that is of no known type. */
export function levelOfEntries(document: Document, unreleased: Unreleased): Level | undefined {
  const types = pendingEntries(document, unreleased).map(({ headings }) => headings.map(typeOfHeading).find(Boolean));
  return highestLevel([
    ...types.map((type) => type && LEVEL_OF_TYPE[type]),
    ...pendingChanges(document, unreleased)
      .filter(({ breaking, heading }) => breaking?.kind === "marked" || !typeOfHeading(heading ?? ""))
      .map(levelOf),
  ]);
}

/** The level in a heading such as "[Unreleased] - minor". */
export function writtenLevel({ mark, planned }: Unreleased): Level | undefined {
  const word = WRITTEN_LEVEL.exec(stripMarkdown(mark.text))?.[1]?.toLowerCase() ?? "";
  return !planned && isLevel(word) ? word : undefined;
}
