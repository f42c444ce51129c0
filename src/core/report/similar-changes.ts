import { readStatement } from "../classify/statement.ts";
import { ALPHANUMERIC } from "../model/markup.ts";
import type { Change } from "../model/report.ts";

const PUNCTUATION = new RegExp(`[^${ALPHANUMERIC}]+`, "g");

/** What a change says, less its labels, references, credits, case and punctuation. */
function normalizedText(change: Change): string {
  return readStatement(change.text)
    .subject.toLowerCase()
    .replace(/ by @.*|https?:\S+|[#@][\w-]+|\b(?=[a-f]*\d)[\da-f]{7,40}\b|\bcloses\b/g, "")
    .replace(PUNCTUATION, " ")
    .trim();
}

/** Finds the change that says the same as another, within one release. */
export class SimilarChanges {
  private readonly byGist = new Map<string, Change>();

  constructor(changes: readonly Change[]) {
    for (const change of changes) {
      const key = normalizedText(change);
      if (key && (change.breaking || !this.byGist.has(key))) this.byGist.set(key, change);
    }
  }

  find(change: Change): Change | undefined {
    return this.byGist.get(normalizedText(change));
  }
}
