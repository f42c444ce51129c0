import { Command } from "commander";
import manifest from "../../../../package.json" with { type: "json" };
import { createContext } from "../../../io/context.ts";
import { withProgress } from "../../cli/progress.ts";
import { printMessage } from "../../cli/streams.ts";
import type { ToolContext } from "./context.ts";

export const exampleHelp = (name: string, args: string): string => `\nExample:\n  changelens as ${name} ${args}`;

/** The command of a tool, before its own arguments. */
export function createStandIn(name: string, description: string, example: string, versionFlags = "--version"): Command {
  return new Command(`changelens as ${name}`)
    .description(description)
    .version(manifest.version, versionFlags)
    .showHelpAfterError("hint: Add --help to see how to use it.")
    .addHelpText("after", exampleHelp(name, example))
    .exitOverride();
}

/** Runs a command's work, with its progress and then its warnings on stderr. */
export async function inTerminal<Result>(work: (context: ToolContext) => Promise<Result>): Promise<Result> {
  const messages: string[] = [];
  const warn: ToolContext["warn"] = ({ message }) => void messages.push(message);
  try {
    return await withProgress((onProgress) => work({ ...createContext({ onProgress }, []), warn }));
  } finally {
    for (const message of messages) printMessage("warning", message);
  }
}
