import type { Change } from "../../core/model/report.ts";

const searchable = /* @__PURE__ */ new WeakMap<Change, string>();

/** What a reader sees of a change: the addresses behind its links would match too much. */
function wordsOf(change: Change): string {
  const { version, heading, scope, text } = change;
  const words =
    searchable.get(change) ??
    [version, heading, scope, text.replace(/\]\([^()\s]{0,2000}\)|[`*\\]/g, "")].join(" ").toLowerCase();
  searchable.set(change, words);
  return words;
}

/** Tests whether a change holds every word of a search. */
export function matcherFor(search: string): (change: Change) => boolean {
  const terms = search.toLowerCase().split(/\s+/).filter(Boolean);
  return (change) => terms.every((term) => wordsOf(change).includes(term));
}
