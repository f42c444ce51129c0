import { isUtf8 } from "node:buffer";
import type { Git } from "../io/git.ts";
import type { Node } from "./graph.ts";

export interface Signature {
  /** After `.mailmap`. */
  name: string;
  email: string;
  /** ISO 8601, in the time zone that it was written in. */
  date: string;
}

/** A commit as git has it, before any interpretation. */
export interface Commit extends Node {
  author: Signature;
  committer: Signature;
  /** The first paragraph of the message, on one line. */
  subject: string;
  /** The rest, trimmed, with `\n` line ends. */
  body: string;
  /** The nearest merge of the same release that brought it in from a side branch. */
  mergedBy: string | null;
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

const FIELDS = ["%H", "%P", "%aN", "%aE", "%aI", "%cN", "%cE", "%cI", "%B"];
const FORMAT = ["-z", `--format=${FIELDS.join("%n")}`];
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

function parseCommit(record: string): Commit {
  let start = 0;
  const line = (): string => {
    const end = record.indexOf("\n", start);
    const field = record.slice(start, end);
    start = end + 1;
    return field;
  };
  const [hash, parents] = [line(), line()];
  const author = { name: line(), email: line(), date: line() };
  const committer = { name: line(), email: line(), date: line() };
  const { subject, body } = splitMessage(record.slice(start));
  return { hash, parents: parents ? parents.split(" ") : [], author, committer, subject, body, mergedBy: null };
}

/** Histories imported from older systems hold Latin-1 that says nothing of its encoding. */
function decodeRecords(bytes: Buffer): string[] {
  if (isUtf8(bytes)) return bytes.toString().split("\0");
  return bytes
    .toString("latin1")
    .split("\0")
    .map((record) => {
      const original = Buffer.from(record, "latin1");
      return isUtf8(original) ? original.toString() : record;
    });
}

/** Reads each record while git is writing the next. */
async function readLog(git: Git, args: readonly string[], input?: string): Promise<Commit[]> {
  const commits: Commit[] = [];
  let unfinished: Buffer[] = [];
  const take = (chunk: Buffer): void => {
    const end = chunk.lastIndexOf(0);
    if (end >= 0) {
      const whole = Buffer.concat([...unfinished, chunk.subarray(0, end)]);
      for (const record of decodeRecords(whole)) commits.push(parseCommit(record));
      unfinished = [];
    }
    unfinished.push(chunk.subarray(end + 1));
  };
  await git.stream(["log", ...FORMAT, ...args], take, { input });
  return commits;
}

/** Newest first. */
export const readCommits = (git: Git, walk: Walk): Promise<Commit[]> => readLog(git, walkArguments(walk));

/** These commits, in this order. */
export async function readListedCommits(git: Git, hashes: readonly string[]): Promise<Commit[]> {
  return hashes.length > 0 ? readLog(git, LISTED, `${hashes.join("\n")}\n`) : [];
}

const linesOf = (output: string): string[] => output.split("\n").filter(Boolean);

/** Only the shape of the history, which is far less to read. */
export async function readNodes(git: Git, walk: Walk): Promise<Node[]> {
  return linesOf(await git.run(["rev-list", "--parents", ...walkArguments(walk)])).map((line) => {
    const [hash = "", ...parents] = line.split(" ");
    return { hash, parents };
  });
}

/** The commits that change something under these paths. A merge counts only on a walk of first parents. */
export async function readTouching(git: Git, walk: Walk, paths: readonly string[]): Promise<Set<string>> {
  const pathspecs = paths.map((path) => `:(literal)${path}`);
  const options = ["--full-history", ...(walk.firstParent ? [] : ["--no-merges"])];
  return new Set(linesOf(await git.run(["rev-list", ...options, ...walkArguments(walk), ...pathspecs])));
}

/** The size of each commit, by its hash. Merges and empty commits have none. This costs a diff for each. */
export async function readStats(git: Git, hashes: readonly string[]): Promise<Map<string, Stats>> {
  const stats = new Map<string, Stats>();
  if (hashes.length === 0) return stats;
  const options = ["--format=%x00%H", "--shortstat", "--find-renames", "--no-ext-diff", "--no-textconv"];
  const output = await git.run(["log", ...LISTED, ...options], { input: `${hashes.join("\n")}\n` });
  for (const record of output.split("\0")) {
    const [files = 0, insertions = 0, deletions = 0] = [/ (\d+) file/, / (\d+) ins/, / (\d+) del/].map((pattern) =>
      Number(pattern.exec(record)?.[1] ?? 0),
    );
    if (files) stats.set(record.slice(0, record.indexOf("\n")), { files, insertions, deletions });
  }
  return stats;
}
