import { Argument, type Command } from "commander";
import { runNotes, runRelease } from "../../cli/changelog/actions.ts";
import { type Completer, suggest } from "../../cli/completion/suggestions.ts";
import { exampleHelp } from "../support/command.ts";
import { completerFor, createFchangeTool, type Flags, projectFor } from "./shared.ts";

function define(): Command {
  const tool = createFchangeTool("frelease", "Turn Unreleased into a release, and print its version", "--dry-run");
  tool
    .command("changelog")
    .description("Print the notes of a release")
    .addArgument(suggest(new Argument("[version]", "by default the latest"), "versions"))
    .addHelpText("after", exampleHelp("frelease", "changelog 1.1.0"))
    .action(async (version?: string) => runNotes(await projectFor(tool.opts()), version, {}));
  tool
    .command("changelog-version")
    .description("Print the latest version")
    .addHelpText("after", exampleHelp("frelease", "changelog-version"))
    .action(async () => runNotes(await projectFor(tool.opts()), undefined, { versionOnly: true }));
  return tool
    .option("--dry-run", "print the version, and write nothing")
    .action(async (flags: Flags) => runRelease(await projectFor(flags), { ...flags, keepsUnreleased: true }));
}

export async function run(args: string[]): Promise<void> {
  await define().parseAsync(args, { from: "user" });
}

export const complete: Completer = completerFor(define);
