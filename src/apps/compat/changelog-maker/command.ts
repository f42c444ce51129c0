import { type Command, Option } from "commander";
import { createStandIn } from "../support/command.ts";

const FORMATS = ["simple", "markdown", "plaintext", "messageonly", "sha"] as const;

export type Format = (typeof FORMATS)[number];

export interface Flags extends Partial<Record<Format, boolean>> {
  format?: Format;
  group?: boolean;
  reverse?: boolean;
  commitUrl?: string;
  startRef?: string;
  endRef?: string;
  filterRelease?: boolean;
  findMatchingPrs?: boolean;
  quiet?: boolean;
  all?: boolean;
  color?: boolean;
}

export function define(): Command {
  const description = "List the commits since the last release, in the style of Node.js";
  return createStandIn("changelog-maker", description, "--markdown --group --start-ref=v1.0.0")
    .argument("[github-user]", "the repository's owner (default: from package.json, else nodejs)")
    .argument("[github-project]", "its name (default: from package.json, else node)")
    .addOption(new Option("--format <format>", "simple by default; plaintext and messageonly group").choices(FORMATS))
    .option("--simple", "the same as --format simple")
    .option("--md, --markdown", "the same as --format markdown")
    .option("-p, --plaintext", "the same as --format plaintext")
    .option("--mo, --messageonly", "the same as --format messageonly")
    .option("--sha", "the same as --format sha")
    .option("-g, --group", 'sort by the "group:" that a subject starts with')
    .option("--reverse", "list from the bottom up; not for plaintext")
    .option("--commit-url <url>", "the address of a commit, with {ref}, {ghUser} and {ghRepo}")
    .option("--start-ref <ref>", "the oldest commit to list, in place of the last release")
    .option("--end-ref <ref>", "the newest commit to list (default: HEAD)")
    .option("-a, --all", "list from the first commit")
    .option("--filter-release", 'leave out version, release and "Working on" commits')
    .option("--find-matching-prs", "ask GitHub for the pull requests of commits that name none")
    .option("-q, --quiet", "print no list")
    .option("--color", "use colours, even if the output is no terminal")
    .option("--no-color", "use no colours");
}

export const formatOf = (flags: Flags): Format =>
  flags.format ?? (["sha", "plaintext", "markdown", "messageonly"] as const).find((name) => flags[name]) ?? "simple";
