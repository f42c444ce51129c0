import type { Argument, Command, Option } from "commander";
import { categories } from "../../../core/model/report.ts";
import { type Candidate, completerOf, type Suggestions, suggestionsFor } from "./suggestions.ts";

/** Gives a list that depends on the project. `chosen` is the package that the words so far name. */
export type Lookup = (list: Extract<Suggestions, string>, chosen: string | undefined) => Promise<readonly string[]>;

const PATH = /file|path|folder|dir|source|template|output|script/i;

const findOption = ({ options }: Command, flag: string): Option | undefined =>
  options.find(({ long, short }) => flag === long || flag === short);

/** What the finished words leave open: the arguments so far, and an option that waits for its value. */
function readWords(command: Command, words: readonly string[]) {
  const state = {
    operands: [] as string[],
    waiting: undefined as Option | undefined,
    isLiteral: false,
    chosen: undefined as string | undefined,
  };
  for (const word of words) {
    const { waiting } = state;
    state.waiting = undefined;
    if (waiting && (waiting.required || !word.startsWith("-"))) {
      if (suggestionsFor(waiting) === "packages") state.chosen = word;
    } else if (state.isLiteral || !/^-./.test(word)) state.operands.push(word);
    else if (word === "--") state.isLiteral = true;
    else {
      const option = findOption(command, word);
      if (option?.required || option?.optional) state.waiting = option;
    }
  }
  return state;
}

async function valuesFor(
  value: Argument | Option,
  lookup: Lookup,
  chosen: string | undefined,
): Promise<Candidate[] | null> {
  const usage = "flags" in value ? value.flags : value.name();
  const offered = suggestionsFor(value) ?? (usage.includes("<categories>") ? categories : undefined);
  if (!offered) return PATH.test(usage) ? null : [];
  return (typeof offered === "string" ? await lookup(offered, chosen) : offered).map((word) => ({ word }));
}

const prefixed = (prefix: string, candidates: Candidate[] | null): Candidate[] | null =>
  candidates?.map((candidate) => ({ ...candidate, word: prefix + candidate.word })) ?? null;

/** What the last of `words` could be, by the command's definition. Null stands for the names of files. */
export async function candidatesFor(
  command: Command,
  words: readonly string[],
  lookup: Lookup,
): Promise<Candidate[] | null> {
  const [done, current = ""] = [words.slice(0, -1), words.at(-1)];
  const { operands, waiting, isLiteral, chosen } = readWords(command, done);
  const inner = command.commands.find((candidate) => candidate.name() === operands[0]);
  if (inner) {
    const rest = words.slice(done.indexOf(inner.name()) + 1);
    return candidatesFor(inner, rest, (list, own) => lookup(list, own ?? chosen));
  }
  const completer = completerOf(command);
  if (completer && done.length > 0) return completer(words);

  const help = command.createHelp();
  if (waiting && (waiting.required || !current.startsWith("-")))
    return prefixed(current.slice(0, current.lastIndexOf(",") + 1), await valuesFor(waiting, lookup, chosen));
  if (current.startsWith("-") && !isLiteral) {
    const joined = current.includes("=") && findOption(command, current.slice(0, current.indexOf("=")));
    if (joined) return prefixed(current.replace(/[^=,]*$/, ""), await valuesFor(joined, lookup, chosen));
    return help
      .visibleOptions(command)
      .map(({ long, short, description }) => ({ word: long ?? short ?? "", description }));
  }

  const names = operands.length === 0 || operands.join() === "help" ? help.visibleCommands(command) : [];
  const named = names.map((other) => ({ word: other.name(), description: other.description() }));
  const last = command.registeredArguments.at(-1);
  const argument = command.registeredArguments[operands.length] ?? (last?.variadic ? last : undefined);
  const values = argument ? await valuesFor(argument, lookup, chosen) : [];
  return named.length > 0 ? [...named, ...(values ?? [])] : values;
}
