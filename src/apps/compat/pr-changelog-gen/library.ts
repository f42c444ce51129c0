import { ChangelensError } from "../../../core/model/errors.ts";
import { scriptContext } from "../support/context.ts";
import { addSection } from "./changelog.ts";
import { FLAGS, keyOf, type Name } from "./flags.ts";
import type { Options } from "./types.ts";

export type { Configuration, Options, Pattern, TitleMatcher } from "./types.ts";

/** Does what `changelens as pr-changelog-gen` does, and gives the new section: "" if no pull request belongs in it. */
export async function prChangelogGen(options: Options): Promise<string> {
  const { cwd, ...rest } = options ?? {};
  const { section, isForStdout } = await addSection(rest, scriptContext(cwd));
  if (isForStdout) process.stdout.write(section);
  return section;
}

export type Argument = readonly [key: string, value: unknown];

/** An option for `MainAction.init`, by its key or by one of its flags. */
export function argument(name: Name, value: Options[keyof Options]): Argument {
  const key = keyOf(name);
  if (key) return [key, value];
  throw new ChangelensError("bad-option", `Invalid argument: ${name}`, {
    hint: `The arguments are ${Object.keys(FLAGS).join(", ")}, and their flags.`,
  });
}

export const arg: typeof argument = argument;

/** `prChangelogGen` as the tool has it: `MainAction.init(arg("targetVersion", "1.2.0")).run()`. */
export const MainAction = {
  init(...args: Argument[]): { run(): Promise<string> } {
    // The caller gets the error, with its stack, whatever `trace` says.
    const options: unknown = Object.fromEntries(args.filter(([key]) => key !== "trace"));
    return { run: () => prChangelogGen(options as Options) };
  },
};
