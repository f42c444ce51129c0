import { Command, type Option } from "commander";
import manifest from "../../../package.json" with { type: "json" };
import { withProgress } from "../../cli/progress.ts";
import { say } from "../../cli/streams.ts";
import { createContext } from "../../io/context.ts";
import type { ToolContext } from "./context.ts";

export function createStandIn(name: string, description: string, example: string, versionFlags = "--version"): Command {
  return new Command(`changelens as ${name}`)
    .description(description)
    .version(manifest.version, versionFlags)
    .showHelpAfterError("hint: Add --help to see how to use it.")
    .addHelpText("after", `\nExample:\n  changelens as ${name} ${example}`)
    .exitOverride();
}

const isTruthValue = (word: string | undefined): boolean => word === "true" || word === "false";

/**
 * Parses `args`, with the spellings that other parsers allow and commander does not: `-t=x`, `--copy=false`,
 * `--copy false` and `--no-copy`. `aliases` gives further names of flags, such as `-gl`.
 */
export async function parseLeniently(
  command: Command,
  args: readonly string[],
  aliases: Readonly<Record<string, string>> = {},
): Promise<void> {
  const find = (name: string): Option | undefined => {
    const flag = Object.hasOwn(aliases, name) ? aliases[name] : name;
    return command.options.find(({ long, short }) => flag === long || flag === short);
  };
  const [pending, words] = [[...args], [] as string[]];
  for (let word = pending.shift(); word !== undefined; word = pending.shift()) {
    if (word === "--") {
      words.push(word, ...pending);
      break;
    }
    const [, name = word, joined] = /^(-[\w-]+)=(.*)$/s.exec(word) ?? [];
    const option = find(name);
    const negated = !option && word.startsWith("--no-") ? find(word.replace("no-", "")) : undefined;
    if (negated?.isBoolean()) command.setOptionValue(negated.attributeName(), false);
    else if (!option?.long) words.push(word);
    else if (option.required) words.push(option.long, ...(joined === undefined ? pending.splice(0, 1) : [joined]));
    else {
      const value = joined ?? (isTruthValue(pending[0]) ? pending.shift() : "true");
      if (value === "false") command.setOptionValue(option.attributeName(), false);
      else words.push(value === "true" ? option.long : word);
    }
  }
  await command.parseAsync(words, { from: "user" });
}

/** Runs a command's work, with its progress and then its warnings on stderr. */
export async function inTerminal<Result>(work: (context: ToolContext) => Promise<Result>): Promise<Result> {
  const messages: string[] = [];
  const warn: ToolContext["warn"] = ({ message }) => void messages.push(message);
  try {
    return await withProgress((onProgress) => work({ ...createContext({ onProgress }, []), warn }));
  } finally {
    for (const message of messages) say("warning", message);
  }
}
