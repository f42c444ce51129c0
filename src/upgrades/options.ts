/** How far to go from a locked version. */
export const targets = ["latest", "minor", "patch"] as const;

export type Target = (typeof targets)[number];

/** The least `maxLength`: room for the title, the verdict and the word on what was left out. */
export const MIN_LENGTH = 1000;
