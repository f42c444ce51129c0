import { Argument, type Command, Option } from "commander";
import { findMonorepo, locateProject, type Project } from "../../../changelog/project.ts";
import { ChangelensError } from "../../../core/model/errors.ts";
import { formatList } from "../../../core/model/phrases.ts";
import { candidatesFor } from "../../cli/completion/candidates.ts";
import { printScript } from "../../cli/completion/index.ts";
import { listFor } from "../../cli/completion/lists.ts";
import { type Completer, shells, suggest } from "../../cli/completion/suggestions.ts";
import { createStandIn, exampleHelp } from "../support/command.ts";
import { loadFchangeConfig } from "./config.ts";

export interface Flags {
  pkg?: string;
  dryRun?: boolean;
}

/** A stand-in with what the three tools have in common: `--pkg` anywhere on the line, and `completion`. */
export function createFchangeTool(name: string, description: string, example: string): Command {
  const tool = createStandIn(name, description, example, "-V, --version")
    .addOption(suggest(new Option("--pkg <name>", "the package, in one of the configured folders"), "packages"))
    .configureHelp({ showGlobalOptions: true });
  tool
    .command("completion")
    .description(`Print the script that completes an alias named ${name}`)
    .addArgument(new Argument("<shell>").choices(shells))
    .addHelpText("after", exampleHelp(name, "completion bash >> ~/.bashrc"))
    .action((shell) => printScript(shell, name));
  return tool;
}

export function completerFor(define: () => Command): Completer {
  return (words) =>
    candidatesFor(define(), words, async (...wanted) => listFor(await loadFchangeConfig(process.cwd()), ...wanted));
}

export async function projectFor({ pkg }: Flags): Promise<Project> {
  const cwd = process.cwd();
  const loaded = await loadFchangeConfig(cwd);
  if (pkg !== undefined || !loaded.config.folders?.length) return locateProject(loaded, { cwd, package: pkg });
  const names = (await findMonorepo(cwd, loaded)).packages.map(({ name }) => name);
  throw new ChangelensError("bad-option", '--pkg is required, since the configuration has "folders".', {
    hint: names.length > 0 ? `The packages are ${formatList(names, 20)}.` : "No packages were found in those folders.",
  });
}
