/** The sections of Keep a Changelog, in its order. */
export const entryTypes = ["added", "changed", "deprecated", "removed", "fixed", "security"] as const;
export type EntryType = (typeof entryTypes)[number];
