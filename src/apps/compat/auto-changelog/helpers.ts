import type { HelperOptions } from "handlebars";
import type { Helpers } from "../../../changelog/templates/engines.ts";
import type { Commit } from "./data.ts";

type Item = Commit & { commit?: Commit };

/** The block once for each commit, merge or fix that matches, under a heading if there is any. */
function commitList(items: Item[] | undefined, { hash, fn }: HelperOptions): string {
  const { heading, message, subject, exclude } = hash;
  const isWanted = (commit: Commit): boolean => {
    if (exclude && RegExp(exclude, "m").test(commit.message)) return false;
    return message ? RegExp(message, "m").test(commit.message) : !subject || RegExp(subject).test(commit.subject);
  };
  const text = (items || []).map((item) => (isWanted(item.commit ?? item) ? fn(item) : "")).join("");
  return text && heading ? `${heading}\n\n${text}` : text;
}

function matches(this: unknown, value: string, pattern: string, { hash, fn, inverse }: HelperOptions): string {
  return (RegExp(pattern, hash.flags).test(value) ? fn : inverse)(this);
}

export const helpers: Helpers = {
  "commit-list": commitList,
  matches,
  json: (value: unknown) => JSON.stringify(value, null, 2),
};
