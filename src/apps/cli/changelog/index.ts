import { Argument, type Command, InvalidArgumentError, Option } from "commander";
import { type EntryType, entryTypeOf, entryTypes } from "../../../changelog/document/entry-types.ts";
import { levels } from "../../../history/increment.ts";
import { shells, suggest } from "../completion/suggestions.ts";
import { copyOption } from "../options.ts";

const commands = (): Promise<typeof import("./run.ts")> => import("./run.ts");

const examples = (...lines: string[]): string =>
  `\n${lines.length > 1 ? "Examples" : "Example"}:\n${lines.map((line) => `  ${line}`).join("\n")}`;

const dryRunOption = (shown = "the change"): Option => new Option("--dry-run", `show ${shown}, and write nothing`);
const packageOption = (): Option =>
  suggest(new Option("-p, --package <name>", "the package of a monorepo"), "packages");
const configOption = (): Option => new Option("--config <file>", "the configuration, in place of the nearest one");

/** The options that choose a changelog and say how to read it. */
function withChangelog(command: Command): Command {
  return command
    .addOption(packageOption())
    .addOption(configOption())
    .option("--encoding <name>", "the encoding of a changelog that is not Unicode");
}

function defineInit(program: Command): void {
  program
    .command("init")
    .description("Write a configuration and a changelog, where there is none")
    .addOption(dryRunOption())
    .addOption(packageOption())
    .addHelpText("after", examples("changelens init"))
    .action(async (flags) => (await commands()).init(flags));
}

function parseEntryType(word: string): EntryType {
  const type = entryTypeOf(word);
  if (type) return type;
  throw new InvalidArgumentError(`Allowed choices are ${entryTypes.join(", ")}.`);
}

function defineAdd(program: Command): void {
  const command = program
    .command("add")
    .description("Add an entry to the changelog, under Unreleased")
    .addArgument(
      new Argument("<type>", "its section; fix and feat will do too").choices(entryTypes).argParser(parseEntryType),
    )
    .argument("[message...]", "Markdown, or the changelog's own markup; without it, $VISUAL or $EDITOR opens")
    .option("--breaking", "mark it as a breaking change")
    .addOption(dryRunOption());
  withChangelog(command)
    .addHelpText(
      "after",
      examples(
        'changelens add fixed "Keep the cursor in place after a paste"',
        'changelens add changed --breaking "Time out after 30 seconds"',
        'changelens add added -- "--quiet hides the progress bar"',
      ),
    )
    .action(async (type, words, flags) => (await commands()).add(type, words, flags));
}

function defineCommit(program: Command): void {
  program
    .command("commit")
    .description("Commit what is staged, with a conventional subject")
    .addArgument(
      suggest(new Argument("<type>", "such as feat or fix; with ! after it for a breaking change"), "commit-types"),
    )
    .argument("[message...]", "without it, $VISUAL or $EDITOR opens")
    .option("--breaking", "the same as ! after the type")
    .addOption(new Option("-s, --scope <name>", "the part of the project, as in fix(parser)").conflicts("package"))
    .addOption(dryRunOption("the message"))
    .addOption(packageOption())
    .addOption(configOption())
    .addHelpText(
      "after",
      examples('changelens commit fix "handle empty input"', 'changelens commit feat! "need Node 20" --package core'),
    )
    .action(async (type, words, flags) => (await commands()).commit(type, words, flags));
}

function defineCheck(program: Command): void {
  const command = program
    .command("check")
    .description("Find mistakes in a changelog or in a commit message")
    .argument("[file]", "by default the project's changelog; - is standard input")
    .option("--after <version>", "leave this release and older ones alone")
    .option("--strict", "list every warning, and fail on it")
    .addOption(
      new Option("--commit-msg <file>", "check this commit message instead, as a git hook").conflicts([
        "after",
        "strict",
        "package",
        "encoding",
      ]),
    );
  withChangelog(command)
    .addHelpText(
      "after",
      examples("changelens check", "changelens check docs/NEWS.md --after 2.0.0", 'changelens check --commit-msg "$1"'),
    )
    .action(async (file, flags) => (await commands()).check(file, flags));
}

function defineRelease(program: Command): void {
  const command = program
    .command("release")
    .description("Turn Unreleased into a dated release, and print its version")
    .addArgument(
      suggest(new Argument("[version]", "a version, or major, minor or patch; by default the entries decide"), levels),
    )
    .option("--prerelease [name]", "make a prerelease, such as beta; by default the last one's name, or rc")
    .option("--date <date>", "the day of the release as YYYY-MM-DD; by default today in UTC")
    .option("--from-git", "add an entry for each commit since the last tag that users would notice")
    .option("--bump", "set the version in package.json, Cargo.toml or pyproject.toml, and in its lockfile")
    .option("--no-bump", "leave those alone when committing a release that is written already")
    .option("--commit", "commit the files that the release changes")
    .addOption(new Option("--tag", "commit, and tag the commit").implies({ commit: true }))
    .addOption(
      new Option("--message <subject>", "commit with this subject, which may hold {version}").implies({ commit: true }),
    )
    .addOption(dryRunOption());
  withChangelog(command)
    .addHelpText(
      "after",
      examples(
        "changelens release --dry-run",
        "changelens release --bump --tag",
        "changelens release --from-git",
        "changelens release major --prerelease beta",
      ),
    )
    .action(async (target, flags) => (await commands()).release(target, flags));
}

function defineNotes(program: Command): void {
  const command = program
    .command("notes")
    .description("Print the notes of one release")
    .addArgument(
      suggest(new Argument("[version]", "a version, a tag or `unreleased`; by default the latest"), "versions"),
    )
    .option("--version-only", "print the version in place of the notes")
    .addOption(copyOption());
  withChangelog(command)
    .addHelpText(
      "after",
      examples(
        "changelens notes 1.2.0",
        'changelens notes | gh release create "v$(changelens notes --version-only)" --notes-file -',
      ),
    )
    .action(async (version, flags) => (await commands()).notes(version, flags));
}

function defineCompletion(program: Command): void {
  program
    .command("completion")
    .description("Print the script that completes commands in a shell")
    .addArgument(new Argument("<shell>").choices(shells))
    // The script calls this with the words that have been typed.
    .addOption(new Option("--complete").hideHelp())
    .allowExcessArguments()
    .addHelpText(
      "after",
      examples(
        'eval "$(changelens completion bash)"     in ~/.bashrc',
        'eval "$(changelens completion zsh)"      in ~/.zshrc, after compinit',
        "changelens completion fish | source      in ~/.config/fish/config.fish",
      ),
    )
    .action(async (shell, { complete }, command: Command) => {
      const { printCandidates, printScript } = await import("../completion/index.ts");
      const words = command.args.slice(1);
      if (complete) return printCandidates(program, words);
      if (words.length > 0) command.error("error: name one shell.");
      printScript(shell);
    });
}

export function define(program: Command): void {
  for (const one of [defineInit, defineAdd, defineCommit, defineCheck, defineRelease, defineNotes, defineCompletion])
    one(program);
}
