import type { Level } from "../../history/increment.ts";

// It is also tried on the line as it is written, whose spaces may be tabs or non-breaking ones.
export const WRITTEN_LEVEL: RegExp =
  /(?:\s{1,4}(?:[-–—:]\s{0,4})?|:\s{0,4})[([]?(major|minor|patch)[)\]]?(?=(?:\s+#+)?\s*$)/i;

/** A heading such as "[Unreleased] - minor" without its level. */
export const withoutLevel = (line: string): string => line.replace(WRITTEN_LEVEL, "");

export function withLevel(line: string, level: Level): string {
  if (!WRITTEN_LEVEL.test(line)) return line.replace(/(?: +#+)? *$/, (closing) => ` - ${level}${closing}`);
  return line.replace(WRITTEN_LEVEL, (all, old: string) =>
    old.toLowerCase() === level ? all : all.replace(old, level),
  );
}
