import { type Command, Option } from "commander";
import { forges, groupings } from "../../core/model/report.ts";
import { favourOnePass } from "./engine.ts";
import { copyOption, formatOption, maxLengthOption, onlyOption, repeated, templateOption } from "./options.ts";

const HELP = `
Most options can also be set in changelens.config.json, or in the "changelens"
key of package.json.

Examples:
  changelens generate
  changelens generate v1.0.0..v2.0.0 --format html > changes.html
  changelens generate --release auto --write
  changelens generate --latest --template github --pull-requests
  changelens generate --package api --release minor --write`;

export function define(program: Command): void {
  const command = program
    .command("generate")
    .description("Write a changelog from git history")
    .argument("[range]", "A..B of tags, versions or any refs, A.., ..B, or one release (default: all)");
  command
    .optionsGroup("Selecting:")
    .option("--unreleased", "only the commits after the last release")
    .option("--latest", "only the newest release")
    .option(
      "--release <version>",
      "give the unreleased commits this version, or the next major, minor or patch; auto chooses",
    )
    .option("--date <date>", "the date of that release (default: today, in UTC)")
    .option("--path <path>", "only the commits that touch this folder or file; may be repeated", repeated)
    .option("-p, --package <name>", "the package of a monorepo: its tags and, of a workspace, its folder and changelog")
    .option("--tag-prefix <prefix>", "take the tags that are this and a version")
    .option("--tag-pattern <regex>", "take the tags that match, versions or not")
    .option("--ignore <regex>", "leave out commits with such a subject; may be repeated", repeated)
    .option("--first-parent", "follow only the first parent of each merge")
    .option("--no-first-parent", "undo firstParent of the configuration")
    .option("--roll-up", "put the changes of prereleases under their final release")
    .option("--no-roll-up", "keep prereleases apart, even from a final release that is asked for alone")
    .addOption(onlyOption());
  command
    .optionsGroup("Links and pull requests:")
    .option("--remote <name>", "the git remote or address that links point to (default: origin)")
    .addOption(new Option("--forge <name>", "what runs there, if its address does not tell").choices(forges))
    .option("--issue-pattern <regex>", "what a ticket looks like, such as 'PROJ-\\d+'")
    .option("--issue-url <url>", "the address of a ticket, with {id} in it")
    .option("--pull-requests", "ask GitHub or GitLab for titles, labels, authors and bodies")
    .option("--no-pull-requests", "undo pullRequests of the configuration")
    .option("--exclude-label <label>", "leave out pull requests with this label; may be repeated", repeated)
    .option("--offline", "take pull requests only from the cache");
  command
    .optionsGroup("Output:")
    .addOption(formatOption())
    .addOption(templateOption())
    .addOption(maxLengthOption())
    .addOption(new Option("--group-by <key>", "how each release is divided (default: category)").choices(groupings))
    .option("--explain", "name the rule that classified each change")
    .addOption(copyOption())
    .addOption(
      new Option(
        "-w, --write [file]",
        "add the releases that the file lacks (default: the project's changelog)",
      ).conflicts(["copy", "explain"]),
    )
    .option("--all", "with --release and --write, add maintenance and documentation even if the file lists none")
    .option("--dry-run", "with --write, show the change and make none")
    .option("--encoding <name>", "the encoding of that file, if it is not Unicode");
  command
    .optionsGroup("Options:")
    .option("--config <file>", "the configuration to use, in place of the nearest")
    .addHelpText("after", HELP)
    .action(async (range, flags) => {
      favourOnePass();
      await (await import("./run-generate.ts")).runGenerate(range, flags);
    });
}
