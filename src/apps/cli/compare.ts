import type { Command } from "commander";
import { ChangelensError } from "../../core/model/errors.ts";
import { type Category, categories } from "../../core/model/report.ts";
import { narrowReport } from "../../core/report/narrow.ts";
import { favourShortRun } from "./engine.ts";
import { applyFailOn, checkGate } from "./gate.ts";
import {
  advisoriesOption,
  copyOption,
  failOnOption,
  formatOption,
  maxLengthOption,
  onlyOption,
  templateOption,
} from "./options.ts";
import { type OutputFlags, printReport, rendererFor } from "./output.ts";
import { withProgress } from "./progress.ts";
import { printMessage } from "./streams.ts";

interface Flags extends OutputFlags {
  package?: string;
  notes?: string;
  advisories?: boolean;
  only?: Category[];
  failOn?: string[];
  keepDuplicates?: boolean;
  offline?: boolean;
  encoding?: string;
}

const HELP = `
Categories:
  ${categories.slice(0, 6).join(", ")},
  ${categories.slice(6).join(", ")}

Examples:
  changelens compare express 4.18.0..5.1.0
  changelens compare express                    from the installed version to the latest
  changelens compare pypi:flask 2.3..3.0
  changelens compare vitejs/vite 6..7 --only breaking,security
  changelens compare ./CHANGELOG.md ^2.0.0 --format html > changes.html
  changelens compare express --fail-on breaking,missing`;

async function run(
  source: string,
  range: string | undefined,
  { only, failOn, ...flags }: Flags,
  { args }: Command,
): Promise<void> {
  if (args.length > 2) {
    const hint =
      args.length === 3 ? `Join two versions with dots: ${range}..${args[2]}` : "Quote a range that has spaces.";
    throw new ChangelensError("bad-option", "compare takes a source and one range.", { hint });
  }
  checkGate({ ...flags, ...(failOn && { failOn }) });
  const { compare } = await import("../../compare/index.ts");
  const renderer = await rendererFor(flags);
  const report = await withProgress((onProgress) => compare(source, range, { ...flags, onProgress }));
  await printReport(only ? narrowReport(report, only) : report, flags, renderer);
  if (report.warnings.some(({ code }) => code === "encoding-guessed"))
    printMessage("hint", "If the guess is wrong, name the encoding with --encoding.");
  // On the whole report: --only chooses what is shown, and must not let a change slip past CI.
  if (failOn) process.exitCode = applyFailOn(report, failOn);
}

export function define(program: Command): void {
  program
    .command("compare")
    .description("Show every change between two versions, breaking changes first")
    .argument(
      "<source>",
      "an npm package, owner/repo, a repository's address, a file, a folder, or - for standard input; or a name after pypi:, crates:, gem:, go:, composer:, maven:, nuget:, actions:, gitlab:, codeberg: or bitbucket:",
    )
    .argument("[range]", "A..B (after A, up to and including B), A.., ..B, one version, or a semver range")
    .addOption(formatOption())
    .addOption(templateOption())
    .addOption(maxLengthOption())
    .addOption(copyOption())
    .option("-p, --package <name>", "the package to take from a monorepo")
    .option("--notes <path>", "the file or folder in the repository that holds the notes")
    .addOption(onlyOption())
    .addOption(failOnOption())
    .option("--explain", "name the files that were read, and the rule that classified each change")
    .option("--keep-duplicates", "keep entries repeated from prereleases and backports")
    .addOption(advisoriesOption())
    .option("--offline", "use only local files and the cache")
    .option("--encoding <name>", "the encoding of a changelog that is not Unicode")
    .addHelpText("after", HELP)
    .allowExcessArguments()
    .hook("preAction", favourShortRun)
    .action(run);
}
