import { type Command, Option } from "commander";
import { ChangelensError } from "../../../core/model/errors.ts";
import { pluralize } from "../../../core/model/phrases.ts";
import { stripControlCharacters } from "../../../core/render/printable.ts";
import { localGit, shallowWarnings } from "../../../history/read.ts";
import { readTags } from "../../../history/tags.ts";
import type { Completer } from "../../cli/completion/suggestions.ts";
import { createStandIn, inTerminal } from "../support/command.ts";
import { completeFlags } from "../support/completion.ts";
import type { ToolContext } from "../support/context.ts";
import { parseLeniently } from "../support/lenient.ts";
import { compilePattern } from "../support/settings.ts";
import { readDeployments } from "./deployments.ts";
import { FOLDER, writeFiles } from "./files.ts";
import { FORMATS, type Format, type Group } from "./formats.ts";
import { type Project, readProject } from "./project.ts";
import { storiesOf, ticketPattern } from "./stories.ts";

interface Flags extends Partial<Record<Format, boolean>> {
  storyMatch?: string[];
  storyMatchRegexFlag?: string[];
  storySortNumeric?: boolean;
  omitExcerpt?: boolean;
  groupByTag?: string[];
  groupByTagRegexFlag?: string[];
  start?: string;
  excludeStart?: boolean;
}

/** With these the tool is given a log to parse, and we read the repository ourselves. */
const UNSUPPORTED = ["--file", "--git-cmd", "--git-options"];

function refuse(flag: string): never {
  throw new ChangelensError("bad-option", `${flag} is not supported: the history always comes from the repository.`, {
    hint: "Run this in the repository, with git on the PATH, and bound the history with --start.",
  });
}

const patternsOf = (sources: readonly string[], flags: readonly string[] | undefined, name: string): RegExp[] =>
  sources.map((source, index) => compilePattern(source, flags?.[index] || "i", name));

async function readGroups(flags: Flags, context: ToolContext): Promise<[Group[], Project]> {
  const git = localGit(context);
  const [project, tags, warnings] = await Promise.all([readProject(git, context), readTags(git), shallowWarnings(git)]);
  for (const warning of warnings) context.warn(warning);
  const { gitName } = project;
  const ownTags = gitName ? [`^dt-${gitName.replace(/[^\w]/g, "\\$&")}-.+`] : [];
  const tagPatterns = patternsOf(flags.groupByTag ?? ownTags, flags.groupByTagRegexFlag, "--group-by-tag");
  const storyPatterns = patternsOf(
    (flags.storyMatch ?? [""]).map(ticketPattern),
    flags.storyMatchRegexFlag,
    "--story-match",
  );
  const start = flags.start ?? tags.find(({ name }) => gitName && name === `st-${gitName}`)?.commit;

  const deployments = await readDeployments(git, tags, tagPatterns, {
    start,
    excludeStart: flags.excludeStart ?? false,
  });
  const groups = deployments.map((deployment) => ({
    ...deployment,
    stories: storiesOf(deployment.commits, storyPatterns, flags.storySortNumeric ?? true),
  }));
  if (groups.every(({ stories }) => stories.length === 0)) context.warn({ message: "No commit names a ticket." });
  return [groups, project];
}

const withoutCommits = (group: Group): Group => ({
  ...group,
  stories: group.stories.map((story) => ({ ...story, commits: [] })),
});

async function print(flags: Flags): Promise<void> {
  const [groups, project] = await inTerminal((context) => readGroups(flags, context));
  const format = (Object.keys(FORMATS) as Format[]).find((name) => flags[name]);
  process.stdout.write(
    stripControlCharacters(FORMATS[format ?? "text"](flags.omitExcerpt ? groups.map(withoutCommits) : groups)),
  );
  if (!format) process.stderr.write(`Wrote ${pluralize(await writeFiles(groups, project), "file")} in ${FOLDER}.\n`);
}

function define(): Command {
  const description = `Print the tickets of each deployment, and write them to ${FOLDER}`;
  const example = "--story-match MYX --group-by-tag 'dt-release_2_0-(.*)'";
  const command = createStandIn("sip-changelog", description, example, "-v, --version")
    .option("--story-match <patterns...>", "what names a ticket in a message; its first group is what is sorted by")
    .option("--story-match-regex-flag <flags...>", "for each of those in turn (default: i)")
    .option("--story-sort-numeric", "sort tickets as numbers (default); --no-story-sort-numeric sorts them as text")
    .option("--omit-excerpt", "print the tickets without their commits")
    .option("--group-by-tag <patterns...>", "the tags of deployments (default: dt-<sip.gitname>-…)")
    .option("--group-by-tag-regex-flag <flags...>", "for each of those in turn (default: i)")
    .option("--start <tag>", "the oldest commit, by a ref or a tag pattern (default: st-<sip.gitname>)")
    .option("--exclude-start", "leave that commit out");
  for (const format of Object.keys(FORMATS)) command.option(`--${format}`, `print ${format}, and write no file`);
  for (const flag of UNSUPPORTED)
    command.addOption(new Option(`${flag} <value>`).hideHelp().argParser(() => refuse(flag)));
  return command.action(print);
}

export const run = (args: string[]): Promise<void> => parseLeniently(define(), args);

export const complete: Completer = completeFlags(define);
