import { Argument, type Command } from "commander";
import type { Completer } from "../../cli/completion/suggestions.ts";
import { repeated } from "../../cli/options.ts";
import { createStandIn, inTerminal } from "../support/command.ts";
import { completeFlags } from "../support/completion.ts";
import { parseLeniently } from "../support/lenient.ts";
import { DEFAULT_TEMPLATE, writeNotes } from "./notes.ts";
import { resolveSettings } from "./options.ts";
import { BUILT_IN } from "./template.ts";

const ALIASES = {
  "-mg": "--merge-commits",
  "--mg": "--merge-commits",
  "--mergeCommits": "--merge-commits",
  "--ignoreCase": "--ignore-case",
  "--gitlogOption": "--gitlog-option",
};

async function print(range: string, template: string, flags: object): Promise<void> {
  const settings = await resolveSettings(flags);
  const notes = await inTerminal((context) => writeNotes(settings, range, template, context));
  process.stdout.write(`${notes}\n`);
  if (!settings.copy) return;
  await (await import("../../../io/clipboard.ts")).copy(notes);
  process.stderr.write("Copied to the clipboard.\n");
}

function define(): Command {
  const templates = `${[...BUILT_IN.keys()].join(", ")}, or an EJS file`;
  return createStandIn("release-notes", "Write release notes for a range of commits", "v1.4.0..v1.5.2 appstore --copy")
    .argument("<range>", "<since>..<until>, as for git log")
    .addArgument(new Argument("[template]", templates).default(DEFAULT_TEMPLATE))
    .option("-p, --path <folder>", "the repository (default: the working folder)")
    .option("-b, --branch <name>", "where an open range ends; a pattern adds the branches that match")
    .option("-t, --title <pattern>", "a regular expression that takes each title apart")
    .option("-i, --ignore-case", "match the title in any case")
    .option("-m, --meaning <name>", "the field for the pattern's next group; repeat it (default: type)", repeated)
    .option("-f, --file <file>", "a JSON file of options, which win over the flags")
    .option("-s, --script <file>", "a script that changes the data before the template gets it")
    .option("--merge-commits", "list only merge commits; also -mg")
    .option("-c, --copy", "also put the notes on the clipboard")
    .option("-o, --gitlog-option <option>", "an option for git log, without its dashes; repeat it", repeated)
    .action(print);
}

export const run = (args: string[]): Promise<void> => parseLeniently(define(), args, ALIASES);

export const complete: Completer = completeFlags(define);
