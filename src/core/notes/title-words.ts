import type { Notes } from "../model/listing.ts";
import { findDate } from "./dates.ts";

const FLAG = /(?<!non[- ]?|no )breaking|incompatib|💥|:boom:/i;

/** What a title says after its version and date, as it is written. */
export function wordsAfter(title: string, version: string): string {
  const after = title.slice(title.indexOf(version) + version.length).replace(/^\](?:\([^()]*\)|\[[^[\]]*\])/, "");
  const date = findDate(after.slice(0, 40));
  return (date ? after.slice(date.index + date.length) : after).replace(/^[\s*_)\]:,.|–—-]+/, "").replace(/ ?\|$/, "");
}

export const flagsBreak = (words: string): boolean => words.length < 1000 && FLAG.test(words);

/** A code name, a channel and the releaser's name stand in quotes or brackets, or are short. */
export function tellsChange(words: string, isAllThereIs: boolean): boolean {
  const amount = words.split(/\s+/).filter((word) => /\w/.test(word)).length;
  return flagsBreak(words) || (!/^[(["“'‘<{]|@|https?:/.test(words) && amount >= (isAllThereIs ? 2 : 3));
}

/** Words from a title as an entry of their own, which cannot be taken for the label of the list below. */
export function titleNotes(words: string, firstLine: number | null, links: Notes["links"] = new Map()): Notes {
  return { lines: [`- ${words}`], firstLine, format: "markdown", links };
}
