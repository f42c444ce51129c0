const KINDS = ["changelog", "text", "bytes"] as const;

/** What a file can be imported as. */
export type Kind = (typeof KINDS)[number];

export const isKind = (type: unknown): type is Kind => KINDS.includes(type as Kind);
