import { escapeHtml } from "../../../core/render/to-html.ts";
import type { Commit, Person, SignedCommit } from "../../../history/commits.ts";
import type { Deployment } from "./deployments.ts";
import { messageOf, type Story } from "./stories.ts";

export interface Group extends Deployment {
  stories: Story[];
}

const EXCERPT_LENGTH = 60;

const linesOf = (commit: Commit): string[] =>
  messageOf(commit)
    .split("\n")
    .map((line) => line.trimEnd());
const asLines = (lines: readonly string[]): string => lines.map((line) => `${line}\n`).join("");

function excerpt(commit: Commit): string {
  const characters = [
    ...linesOf(commit)
      .flatMap((line) => line.trim() || [])
      .join("|"),
  ];
  return characters.length > EXCERPT_LENGTH
    ? `${characters.slice(0, EXCERPT_LENGTH - 3).join("")}...`
    : characters.join("");
}

function text(groups: readonly Group[]): string {
  const story = ({ name, commits }: Story): string[] => [
    ...(name ? [`\t${name}`] : []),
    ...commits.map((commit) => `\t\t${excerpt(commit)}`),
  ];
  return asLines(
    groups.flatMap(({ names, stories }) => [...(names.length > 0 ? [names.join(",")] : []), ...stories.flatMap(story)]),
  );
}

function markdown(groups: readonly Group[]): string {
  const broken = (lines: readonly string[]): string => lines.map(escapeHtml).join("<br>");
  const story = ({ name, commits }: Story): string[] => [
    `\t* ${escapeHtml(name)}`,
    ...commits.map((commit) => `\t\t* <code>${broken(linesOf(commit))}</code>`),
  ];
  return asLines(groups.flatMap(({ names, stories }) => [`* ${broken(names)}`, ...stories.flatMap(story)]));
}

function json(groups: readonly Group[]): string {
  const person = ({ name, email }: Person, date: string): object => ({ name, email, date: new Date(date) });
  const details = (commit: SignedCommit): object => ({
    commit: { sha: commit.hash },
    committer: person(commit.committer, commit.date),
    author: person(commit.author, commit.authorDate),
    message: linesOf(commit),
  });
  const story = ({ name, commits }: Story): object => ({ name, commits: commits.map(details) });
  return `${JSON.stringify(
    groups.map(({ names, stories }) => ({ names, stories: stories.map(story) })),
    null,
    2,
  )}\n`;
}

function html(groups: readonly Group[]): string {
  const entry = (name: string, kind: string, inner: readonly string[]): string =>
    `<dt class="name">${escapeHtml(name)}</dt>\n<dd><dl class="${kind}">\n${inner.join("")}</dl></dd>\n`;
  const details = (commit: Commit): string =>
    `<dt class="commit">${commit.hash}</dt>\n<dd class="message"><pre>${escapeHtml(messageOf(commit))}</pre></dd>\n`;
  const story = ({ name, commits }: Story): string => entry(name, "commits", commits.map(details));
  const entries = groups.map(({ names, stories }) => entry(names.join(","), "stories", stories.map(story)));
  return `<dl class="sip-changelog">\n${entries.join("")}</dl>\n`;
}

export type Format = "html" | "json" | "markdown" | "text";

/** What is printed. Where several are asked for, the first here wins. */
export const FORMATS: Readonly<Record<Format, (groups: readonly Group[]) => string>> = { html, json, markdown, text };
