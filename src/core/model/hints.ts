const COMMAND = /`[^`]*`/g;
const FLAG = /(?<![\w-])--[a-z][a-z-]*/g;

/**
 * A hint for a front end that lacks some of the command's flags: the sentences that name one are left out. A flag in
 * backticks is a part of a whole command, such as git's.
 */
export function withoutUnknownFlags(hint: string, known: readonly string[] = []): string {
  const applies = (sentence: string): boolean =>
    (sentence.replace(COMMAND, "").match(FLAG) ?? []).every((flag) => known.includes(flag));
  return hint
    .split(/(?<=\.) (?=[A-Z])/)
    .filter(applies)
    .join(" ");
}
