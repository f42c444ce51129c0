import { isUtf8 } from "node:buffer";
import type { Git } from "../io/git.ts";
import type { MergedNode } from "./graph.ts";

/** After `.mailmap`. */
export interface Person {
  readonly name: string;
  readonly email: string;
}

/** A commit as git has it, before any interpretation. */
export interface Commit extends MergedNode {
  author: Person;
  /** The committer's, as ISO 8601 in the time zone that it was written in. */
  date: string;
  /** The author's, likewise. A forge may not tell. */
  authorDate?: string;
  /** The first paragraph of the message, on one line. */
  subject: string;
  /** The rest, trimmed, with `\n` line ends. */
  body: string;
}

export interface SignedCommit extends Commit {
  authorDate: string;
  committer: Person;
}

export interface Stats {
  files: number;
  insertions: number;
  deletions: number;
}

/** A part of the history. The revisions are hashes or `HEAD`, and `^hash` to leave out what a commit holds. */
export interface Walk {
  revisions: readonly string[];
  firstParent?: boolean | undefined;
}

const FIELDS = ["%H", "%P", "%aN%n%aE", "%cI", "%B", "%aI"];
const LISTED = ["--no-walk=unsorted", "--stdin"];

const walkArguments = ({ revisions, firstParent }: Walk): string[] => [
  ...(firstParent ? ["--first-parent"] : []),
  ...revisions,
  "--",
];

/** Git joins all of the first paragraph into the subject. A list or a footer there is meant as the body. */
const SUBJECT_END =
  /\n(?=[ \t]*(?:\n|[-*#] |[\w-]{1,40}(?: CHANGES?)?(?:\([^()\n]{0,80}\))?!?: |\w{1,10} #\d|This reverts))/;

export function splitMessage(written: string): Pick<Commit, "subject" | "body"> {
  const message = (written.includes("\r") ? written.replace(/\r\n?/g, "\n") : written).trim();
  if (!message.includes("\n")) return { subject: message, body: "" };
  const end = message.search(SUBJECT_END);
  const opening = end < 0 ? message : message.slice(0, end);
  const subject = opening.includes("\n")
    ? opening
        .split("\n")
        .map((line) => line.trim())
        .join(" ")
    : opening.trimEnd();
  return { subject, body: end < 0 ? "" : message.slice(end).trimStart() };
}

/** Histories imported from older systems hold Latin-1 that says nothing of its encoding. */
function decodeField(latin1: string): string {
  if (!/[\x80-\xff]/.test(latin1)) return latin1;
  const bytes = Buffer.from(latin1, "latin1");
  return isUtf8(bytes) ? bytes.toString() : latin1;
}

/** A part of a string is as wide as the whole, and every pattern would be compiled a second time to search it. */
function readMessage(latin1: string): Pick<Commit, "subject" | "body"> {
  const message = decodeField(latin1);
  const parts = splitMessage(message);
  if (message !== latin1 && latin1.startsWith(parts.subject)) parts.subject = latin1.slice(0, parts.subject.length);
  return parts;
}

function toPerson(field: string): Person {
  const [name = "", email = ""] = decodeField(field).split("\n");
  return { name, email };
}

/** A long history has few authors, who are each kept once in `people`. */
function toCommit(fields: readonly string[], at: number, people: Map<string, Person>): Commit {
  const parents = fields[at + 1] ?? "";
  const person = fields[at + 2] ?? "";
  let author = people.get(person);
  if (!author) {
    author = toPerson(person);
    people.set(person, author);
  }
  const { subject, body } = readMessage(fields[at + 4] ?? "");
  return {
    hash: fields[at] ?? "",
    parents: parents.includes(" ") ? parents.split(" ") : parents ? [parents] : [],
    author,
    date: fields[at + 3] ?? "",
    authorDate: fields[at + 5] ?? "",
    subject,
    body,
    mergedBy: null,
  };
}

/** Reads each commit while git is writing the next. `parse` finds its fields from `at` on, still undecoded. */
async function streamLog<Item>(
  git: Git,
  formats: readonly string[],
  args: readonly string[],
  parse: (fields: readonly string[], at: number) => Item,
  input?: string,
): Promise<Item[]> {
  const items: Item[] = [];
  let unfinished = [""];
  const take = (chunk: Buffer): void => {
    // Field by field, one accent does not turn all the text around it into wide strings, which are slower to search.
    const arrived = chunk.toString("latin1").split("\0");
    arrived[0] = (unfinished.pop() ?? "") + arrived[0];
    const fields = unfinished.concat(arrived);
    let at = 0;
    for (; at + formats.length < fields.length; at += formats.length) items.push(parse(fields, at));
    unfinished = fields.slice(at);
  };
  await git.stream(["log", "-z", `--format=${formats.join("%x00")}`, ...args], take, { input });
  return items;
}

function readLog(git: Git, args: readonly string[], input?: string): Promise<Commit[]> {
  const people = new Map<string, Person>();
  return streamLog(git, FIELDS, args, (fields, at) => toCommit(fields, at, people), input);
}

/** A log in git's own wording of `fields`, such as `%aD`. Each record has them line by line. */
export function readRecords<Item>(
  git: Git,
  fields: readonly string[],
  args: readonly string[],
  parse: (record: string) => Item,
  input?: string,
): Promise<Item[]> {
  return streamLog(git, [fields.join("%n")], args, (records, at) => parse(decodeField(records[at] ?? "")), input);
}

/** Newest first. */
export const readCommits = (git: Git, walk: Walk): Promise<Commit[]> => readLog(git, walkArguments(walk));

/** Those that were committed at or after a time, in milliseconds. */
export const readCommitsSince = (git: Git, walk: Walk, time: number): Promise<Commit[]> =>
  readLog(git, [`--max-age=${Math.max(0, Math.floor(time / 1000))}`, ...walkArguments(walk)]);

/** With both people and both dates, which a changelog has no use for. */
export function readSignedCommits(git: Git, walk: Walk): Promise<SignedCommit[]> {
  const people = new Map<string, Person>();
  return streamLog(git, [...FIELDS, "%cN%n%cE"], walkArguments(walk), (fields, at) => ({
    ...toCommit(fields, at, people),
    authorDate: fields[at + 5] ?? "",
    committer: toPerson(fields[at + FIELDS.length] ?? ""),
  }));
}

/** These commits, in this order. */
export async function readListedCommits(git: Git, hashes: readonly string[]): Promise<Commit[]> {
  return hashes.length > 0 ? readLog(git, LISTED, `${hashes.join("\n")}\n`) : [];
}

const linesOf = (output: string): string[] => output.split("\n").filter(Boolean);

/** Only the shape of the history, which is far less to read. */
export async function readNodes(git: Git, walk: Walk): Promise<MergedNode[]> {
  return linesOf(await git.run(["rev-list", "--parents", ...walkArguments(walk)])).map((line) => {
    const [hash = "", ...parents] = line.split(" ");
    return { hash, parents, mergedBy: null };
  });
}

/** The commits that change something under these paths. A merge counts only on a walk of first parents. */
export async function readTouching(git: Git, walk: Walk, paths: readonly string[]): Promise<Set<string>> {
  const pathspecs = paths.map((path) => `:(literal)${path}`);
  const options = ["--full-history", ...(walk.firstParent ? [] : ["--no-merges"])];
  return new Set(linesOf(await git.run(["rev-list", ...options, ...walkArguments(walk), ...pathspecs])));
}

/** Reads what `--shortstat` prints. */
export function statsIn(record: string): Stats | null {
  const count = (pattern: RegExp): number => Number(pattern.exec(record)?.[1] ?? 0);
  const files = count(/ (\d+) file/);
  return files ? { files, insertions: count(/ (\d+) ins/), deletions: count(/ (\d+) del/) } : null;
}

/** The size of each commit, by its hash. Merges and empty commits have none. This costs a diff for each. */
export async function readStats(git: Git, hashes: readonly string[]): Promise<Map<string, Stats>> {
  const stats = new Map<string, Stats>();
  if (hashes.length === 0) return stats;
  const options = ["--format=%x00%H", "--shortstat", "--find-renames", "--no-ext-diff", "--no-textconv"];
  const output = await git.run(["log", ...LISTED, ...options], { input: `${hashes.join("\n")}\n` });
  for (const record of output.split("\0")) {
    const size = statsIn(record);
    if (size) stats.set(record.slice(0, record.indexOf("\n")), size);
  }
  return stats;
}
