import type { Argument, Command, Option } from "commander";

export const shells = ["bash", "zsh", "fish"] as const;
export type Shell = (typeof shells)[number];

/** Words to offer for a value that is not limited to them, or the name of a list that the project gives. */
export type Suggestions = readonly string[] | "packages" | "commit-types" | "versions";

const suggestions = new WeakMap<Argument | Option, Suggestions>();

export function suggest<Value extends Argument | Option>(value: Value, offered: Suggestions): Value {
  suggestions.set(value, offered);
  return value;
}

export const suggestionsFor = (value: Argument | Option): Suggestions | undefined =>
  suggestions.get(value) ?? value.argChoices;

/** Gives the candidates for the last of the words after a tool's name. Null leaves it to the shell to offer files. */
export type Completer = (words: readonly string[]) => Promise<Candidate[] | null>;

export interface Candidate {
  word: string;
  description?: string;
}

const completers = new WeakMap<Command, Completer>();

/** For a command whose definition does not describe its arguments. */
export function completeWith(command: Command, completer: Completer): void {
  completers.set(command, completer);
}

export const completerOf = (command: Command): Completer | undefined => completers.get(command);
