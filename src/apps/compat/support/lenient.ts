import type { Command, Option } from "commander";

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
