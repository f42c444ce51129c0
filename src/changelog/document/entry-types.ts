/** The sections of Keep a Changelog, in its order. */
export const entryTypes = ["added", "changed", "deprecated", "removed", "fixed", "security"] as const;
export type EntryType = (typeof entryTypes)[number];

const OTHER_WORDS: Record<EntryType, RegExp> = {
  added: /^(?:add|feat(?:ures?)?|new)$/,
  changed: /^(?:changes?|perf)$/,
  deprecated: /^deprecat(?:e|ions?)$/,
  removed: /^remov(?:e|als?)$/,
  fixed: /^(?:bug)?fix(?:es)?$/,
  security: /^sec$/,
};

/** The type that a word on the command line names: `fixed`, `Fixed` and `fix` are one. */
export function entryTypeOf(written: string): EntryType | undefined {
  const word = written.toLowerCase();
  return entryTypes.find((type) => type === word || OTHER_WORDS[type].test(word));
}
