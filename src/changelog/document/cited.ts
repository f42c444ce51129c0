import { stripMarkdown } from "../../core/model/markup.ts";
import type { Change } from "../../core/model/report.ts";

const REFERENCE = /[#!]\d+|\b[\da-f]{7}/g;

const plain = (text: string): string =>
  stripMarkdown(text)
    .toLowerCase()
    .trim()
    .replace(/^breaking: |\.$/g, "");

/** Tells whether some entries have a change from git: in the same words, by its hash or by its pull request. */
export function citedIn(entries: readonly string[]): (change: Change) => boolean {
  const known = new Set(entries.flatMap((entry) => [plain(entry), ...(entry.match(REFERENCE) ?? [])]));
  return ({ text, commit }) => {
    const [subject = ""] = text.split("\n", 1);
    const keys = [plain(text), plain(subject), commit?.hash.slice(0, 7), commit?.pullRequest?.id];
    return keys.some((key) => key && known.has(key));
  };
}
