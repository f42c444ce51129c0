import { Argument, type Command } from "commander";
import { tools } from "../compat/index.ts";
import { completeWith } from "./completion/suggestions.ts";

const HELP = `
Examples:
  changelens as auto-changelog --template keepachangelog
  changelens as fchange added "Dark mode"
  changelens as frelease --help`;

export function define(program: Command): void {
  const command = program
    .command("as")
    .description("Stand in for another tool, with its arguments, configuration and output")
    .addArgument(new Argument("<tool>", "the tool's command").choices([...tools.keys()]))
    .argument("[arguments...]", "what you would give that tool")
    .passThroughOptions()
    .addHelpText("after", HELP)
    .action(async (name: string, args: string[]) => {
      const tool = await tools.get(name)?.();
      await tool?.run(args).catch(async (error: unknown) => {
        throw await (await import("../compat/support/hints.ts")).withOwnHint(error, tool);
      });
    });
  completeWith(command, async ([name = "", ...words]) => (await tools.get(name)?.())?.complete(words) ?? null);
}
