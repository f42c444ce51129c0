import { type Command, Option } from "commander";
import { stripControlCharacters } from "../../../core/render/printable.ts";
import type { Completer } from "../../cli/completion/suggestions.ts";
import { createStandIn, inTerminal } from "../support/command.ts";
import { completeFlags } from "../support/completion.ts";
import { parseLeniently } from "../support/lenient.ts";
import { addSection } from "./changelog.ts";
import { FLAGS, type Key, keyOf } from "./flags.ts";
import { DEFAULT_DATE_FORMAT, DEFAULT_LABELS } from "./settings.ts";

const HELP: Record<Key, [value: string, description: string]> = {
  targetVersion: ["<version>", "the version of the release (required)"],
  includePrBody: ["", "put each description under its title (default: true)"],
  prTitleMatcher: ["<pattern>", "take the pull requests whose titles match (default: feat and fix)"],
  excludePrs: ["<numbers>", "leave these out, as in 12,15"],
  excludePatterns: ["<pattern>", "leave out those whose titles match"],
  dateFormat: ["<pattern>", `for date-fns (default: ${DEFAULT_DATE_FORMAT})`],
  validLabels: ["<labels>", `take the pull requests with these (default: ${DEFAULT_LABELS})`],
  outputFile: ["<file>", "the changelog (default: CHANGELOG.md)"],
  onlySince: ["<date>", "start from this ISO 8601 date or Unix time, not from the last version tag"],
  groupByLabels: ["", "make a group of each label; also -gl"],
  groupByMatchers: ["", "make a group of each matcher's label; also -gm (default: true)"],
  noOutput: ["", "write and print nothing"],
  outputToStdout: ["", "print the section, and write no file"],
  sloppy: ["", "skip the checks of the work tree, the branch and the remote"],
  trace: ["", "show the stack of an error"],
};

async function add(_flags: unknown, command: Command): Promise<void> {
  const values = command.options.flatMap((option) => {
    const key = keyOf(option.long ?? "");
    return key ? [[key, command.getOptionValue(option.attributeName())]] : [];
  });
  const { trace, ...options } = Object.fromEntries(values);
  try {
    const { section, isForStdout } = await inTerminal((context) => addSection(options, context));
    if (isForStdout) process.stdout.write(section);
  } catch (error) {
    if (trace) process.stderr.write(`${stripControlCharacters(String(Object(error).stack))}\n`);
    throw error;
  }
}

function define(): Command {
  const description = "Put the pull requests merged since the last version tag at the top of the changelog";
  const command = createStandIn("pr-changelog-gen", description, "-v 1.2.0 --include-pr-description false");
  for (const [key, [value, help]] of Object.entries(HELP)) {
    const [short, long] = FLAGS[key as Key];
    const option = new Option(`${short.length === 2 ? `${short}, ` : ""}${long} ${value}`.trim(), help);
    // --no-output is a flag of its own, and not the opposite of one.
    option.negate = false;
    command.addOption(option);
  }
  return command.action(add);
}

export const run = (args: string[]): Promise<void> =>
  parseLeniently(define(), args, Object.fromEntries(Object.values(FLAGS)));

export const complete: Completer = completeFlags(define);
