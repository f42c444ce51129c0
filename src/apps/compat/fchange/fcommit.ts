import { Argument, type Command } from "commander";
import { runCommit, runCommitCheck } from "../../cli/changelog/actions.ts";
import { type Completer, suggest } from "../../cli/completion/suggestions.ts";
import { exampleHelp } from "../support/command.ts";
import { loadFchangeConfig } from "./config.ts";
import { completerFor, createFchangeTool, type Flags, projectFor } from "./shared.ts";

function define(): Command {
  const tool = createFchangeTool("fcommit", "Commit what is staged, with a conventional subject", 'feat "add search"');
  tool
    .command("validate")
    .description("Check a commit message, as the commit-msg hook")
    .argument("<file>")
    .addHelpText("after", exampleHelp("fcommit", 'validate "$1"'))
    // A hook sees the commits of every package, so it needs no --pkg.
    .action(async (file: string) => runCommitCheck((await loadFchangeConfig(process.cwd())).config.commit ?? {}, file));
  return tool
    .addArgument(suggest(new Argument("<type>", "with ! after it for a breaking change"), "commit-types"))
    .argument("[message...]", "without it, $EDITOR opens")
    .option("--dry-run", "print the subject, and commit nothing")
    .action(async (type: string, words: string[], flags: Flags) => {
      const { config } = await loadFchangeConfig(process.cwd());
      // With no folders to check it against, the package is only a scope.
      if (config.folders?.length) await projectFor(flags);
      await runCommit(config.commit ?? {}, type, words, { ...flags, package: flags.pkg });
    });
}

export async function run(args: string[]): Promise<void> {
  await define().parseAsync(args, { from: "user" });
}

export const complete: Completer = completerFor(define);
