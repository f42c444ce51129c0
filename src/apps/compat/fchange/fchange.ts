import { join, relative } from "node:path";
import { Argument, type Command } from "commander";
import { type EntryType, entryTypes } from "../../../changelog/document/entry-types.ts";
import { createFile } from "../../../changelog/document/init.ts";
import { reportCreations, runAdd } from "../../cli/changelog/actions.ts";
import type { Completer } from "../../cli/completion/suggestions.ts";
import { DEFAULTS, loadFchangeConfig } from "./config.ts";
import { completerFor, createFchangeTool, type Flags, projectFor } from "./shared.ts";

async function init(flags: Flags): Promise<void> {
  const cwd = process.cwd();
  const loaded = await loadFchangeConfig(cwd);
  // A new fchange.json would hide a configuration that comes later in the order.
  const path = (loaded.folder === cwd && loaded.path) || join(cwd, "fchange.json");
  const content = `${JSON.stringify(DEFAULTS, null, 2)}\n`;
  await reportCreations([await createFile(path, relative(cwd, path), content, flags.dryRun)], flags);
}

function define(): Command {
  const tool = createFchangeTool("fchange", "Add an entry to CHANGELOG.md, under Unreleased", 'added "Dark mode"');
  return tool
    .addArgument(new Argument("[type]", "its section").choices(entryTypes))
    .argument("[message...]", "without it, $EDITOR opens")
    .option("--init", "write fchange.json")
    .option("--dry-run", "show the change, and write nothing")
    .action(async (type: EntryType | undefined, words: string[], flags: Flags & { init?: boolean }) => {
      if (flags.init) return type ? tool.error("error: --init takes no entry") : init(flags);
      if (!type) return tool.error(`error: name the type of the entry: ${entryTypes.join(", ")}`);
      return runAdd(await projectFor(flags), { type }, words, { ...flags, recordLevel: true, inSections: true });
    });
}

export async function run(args: string[]): Promise<void> {
  await define().parseAsync(args, { from: "user" });
}

export const complete: Completer = completerFor(define);
