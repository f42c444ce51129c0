import { stripControlCharacters } from "../../../core/render/printable.ts";
import type { WrittenCommit } from "../../../history/spans.ts";
import { type Project, urlOf } from "./project.ts";

export interface PullRequest extends Project {
  url: string;
  number: number;
}

/** A commit, read in the style of Node.js. */
export interface Entry {
  commit: WrittenCommit;
  author: string;
  isRevert: boolean;
  /** The `fs` of "fs: add a thing", or empty. */
  group: string;
  /** The first line, without the above and without a pull request's number. */
  summary: string;
  cve: string | undefined;
  pullRequest: PullRequest | undefined;
  labels: string[];
}

const VERSION = String.raw`\d+\.\d+\.\d+`;
const DAY = String.raw`\d{4}-\d\d-\d\d,?`;
const RELEASE_SUBJECTS = [
  `${VERSION}$`,
  `Working on v?${VERSION}$`,
  String.raw`${DAY} (?:Version|Node\.js) v?${VERSION} (?:['"][ A-Za-z]+['"] )?\((?:LTS|Current|Maintenance|Stable)\)`,
  String.raw`${DAY} io\.js v${VERSION} Release`,
].map((source) => new RegExp(`^${source}`));

const REVERT = /^revert\s+"?/i;
/** Words with commas, hyphens or single colons between them, and perhaps a scope and a `!`. */
const GROUP = /^((?:-|, ?|:?\w){1,200}(?:\([-\w,.]+\))?)!?:\s*/;
const NUMBER_AT_END = /\(#(\d+)\)$/;
const TRAILER = /^PR(?:[ -]?URL)?:?\s*(#?\d+|https?:\/\/\S+)$/;

// biome-ignore lint/suspicious/noControlCharactersInRegex: colours pasted from a terminal go whole
const plain = (text: string): string => stripControlCharacters(text.replace(/\x1b\[[\d;]*m/g, ""));

function linesOf({ message }: WrittenCommit): string[] {
  return message.split("\n").flatMap((line) => plain(line).trim() || []);
}

const withoutNumber = (line: string): string => line.replace(NUMBER_AT_END, "").trimEnd();

export function isRelease(commit: WrittenCommit): boolean {
  const subject = withoutNumber(linesOf(commit)[0] ?? "");
  return RELEASE_SUBJECTS.some((pattern) => pattern.test(subject));
}

/** By its address, or by its number in the project. */
export function pullRequestAt(reference: string, project: Project): PullRequest | undefined {
  const url = /^#?\d+$/.test(reference) ? `${urlOf(project)}/pull/${reference.replace("#", "")}` : reference;
  const steps = url.replace(/\/$/, "").split("/").slice(3);
  const [owner, name, , number = ""] = steps.slice(-4);
  return owner && name && /^\d{1,9}$/.test(number) ? { url, owner, name, number: Number(number) } : undefined;
}

/** A trailer says it best. Numbers in the body are the last resort, since a squashed commit lists those of others. */
function pullRequestIn([subject = "", ...body]: readonly string[], project: Project): PullRequest | undefined {
  const lastFirst = body.toReversed();
  return [
    ...lastFirst.map((line) => TRAILER.exec(line)?.[1]),
    ...[subject, ...lastFirst].map((line) => NUMBER_AT_END.exec(line)?.[1]),
  ]
    .map((reference) => reference && pullRequestAt(reference, project))
    .find((found) => typeof found === "object");
}

export function toEntry(commit: WrittenCommit, project: Project): Entry {
  const lines = linesOf(commit);
  const subject = withoutNumber(lines[0] ?? "");
  const isRevert = REVERT.test(subject);
  const change = isRevert ? subject.replace(REVERT, "").replace(/"$/, "") : subject;
  const [prefix = "", group = ""] = GROUP.exec(change) ?? [];
  return {
    commit,
    author: plain(commit.knownAs),
    isRevert,
    group,
    summary: change.slice(prefix.length),
    cve: [...commit.message.matchAll(/\bCVE-ID:[ \t]+(CVE-\d{4}-\d{4,})\b/g)].at(-1)?.[1],
    pullRequest: pullRequestIn(lines, project),
    labels: [],
  };
}
