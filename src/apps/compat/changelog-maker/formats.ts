import picocolors from "picocolors";
import { groupBy } from "../../../core/model/collections.ts";
import { oneLine } from "../../../core/render/printable.ts";
import { type Flags, type Format, formatOf } from "./command.ts";
import type { Entry } from "./entry.ts";
import { link, toMarkdown } from "./markdown.ts";
import type { Project } from "./project.ts";

export interface Style {
  project: Project;
  flags: Flags;
  hasColor: boolean;
}

const COMMIT_URL = "https://github.com/{ghUser}/{ghRepo}/commit/{ref}";

const shortHash = ({ commit }: Entry): string => commit.hash.slice(0, 10);
const bracketed = (text: string | undefined): string => (text ? `(${text})` : "");
const bold = (text: string): string => text && `**${text}**`;
const spaced = (...parts: (string | undefined)[]): string => parts.filter(Boolean).join(" ");
const withGroup = (group: string, summary: string): string => (group ? `${group}: ${summary}` : summary);
const reverted = ({ group, summary }: Entry): string => `Revert "${withGroup(group, summary)}"`;

const levelOf = ({ labels }: Entry): string =>
  bracketed(oneLine(labels.filter((label) => label.includes("semver")).join(", ")).toUpperCase());

function simple(entry: Entry, { hasColor }: Style): string {
  const { isRevert, group, summary, author, pullRequest } = entry;
  const change = isRevert ? reverted(entry) : withGroup(group, summary);
  const line = spaced(`* [${shortHash(entry)}] -`, levelOf(entry), change, bracketed(author), pullRequest?.url);
  const { green, bold, gray } = picocolors.createColors(hasColor);
  if (levelOf(entry)) return green(bold(line));
  return group === "doc" ? gray(line) : line;
}

function pullRequestLink({ pullRequest }: Entry, project: Project): string {
  if (!pullRequest) return "";
  const { owner, name, number, url } = pullRequest;
  const isOwn = owner === project.owner && name === project.name;
  return link(`${isOwn ? "" : toMarkdown(`${owner}/${name}`).replaceAll("]", "\\]")}#${number}`, url);
}

function markdown(entry: Entry, { project, flags }: Style): string {
  const values: Record<string, string> = { ghUser: project.owner, ghRepo: project.name, ref: shortHash(entry) };
  const url = (flags.commitUrl || COMMIT_URL).replace(/\{(ghUser|ghRepo|ref)\}/g, (_, key) => values[key] ?? "");
  const change = withGroup(bold(toMarkdown(entry.group)), toMarkdown(entry.summary + (entry.isRevert ? '"' : "")));
  return spaced(
    `* \\[${link(`\`${shortHash(entry)}\``, url)}] -`,
    bold(toMarkdown(levelOf(entry))),
    bold(bracketed(entry.cve)),
    entry.isRevert ? `_**Revert**_ "${change}` : change,
    toMarkdown(bracketed(entry.author)),
    pullRequestLink(entry, project),
  );
}

function plaintext(entry: Entry): string {
  const { cve, isRevert, summary, author, pullRequest } = entry;
  const change = isRevert ? reverted(entry) : summary;
  return `  * ${spaced(bracketed(cve), levelOf(entry), change, bracketed(author), pullRequest?.url)}`;
}

const LINES: Record<Format, (entry: Entry, style: Style) => string> = {
  simple,
  markdown,
  plaintext,
  messageonly: ({ cve, summary }) => `  * ${spaced(bracketed(cve), summary.trim())}`,
  sha: shortHash,
};

export function formatLines(entries: readonly Entry[], style: Style): string[] {
  const { flags } = style;
  const format = formatOf(flags);
  const hasHeadings = format === "plaintext" || format === "messageonly";
  const ordered = <Item>(items: Item[]): Item[] =>
    flags.reverse && format !== "plaintext" ? items.toReversed() : items;
  const groups = groupBy(entries, ({ group }) => (hasHeadings || flags.group ? group : ""));
  return ordered([...groups.keys()].sort()).flatMap((group) => [
    ...(hasHeadings ? [group && `${group}:`] : []),
    ...ordered(groups.get(group) ?? []).map((entry) => LINES[format](entry, style)),
  ]);
}
