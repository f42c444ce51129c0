import pLimit from "p-limit";
import { ChangelensError } from "../core/model/errors.ts";
import type { Git } from "../io/git.ts";
import { readRecords, type Stats, statsIn } from "./commits.ts";
import type { Node } from "./graph.ts";

/** What `tip` contains and none of `bases` does, all by their hashes. Unlike releases, spans may overlap. */
export interface Span {
  tip: string;
  bases: readonly string[];
}

/** A commit as it was written, with its message whole. */
export interface WrittenCommit extends Node {
  author: string;
  email: string;
  /** The author's name after `.mailmap`. */
  knownAs: string;
  /** The author's date and the committer's, in milliseconds. */
  writtenAt: number;
  committedAt: number;
  message: string;
}

export interface Spans {
  /** The commits of each span, in the order of `git log`. */
  commits: WrittenCommit[][];
  /** Only after a log with the user's arguments, since those also decide which files count. */
  stats: Map<string, Stats> | null;
}

/** Up to this many spans are quicker to ask for one by one than to cut from the whole history. */
const FEW = 4;
const AT_ONCE = 4;
const FIELDS = ["%H", "%P", "%an", "%ae", "%aN", "%at", "%ct", "%B"];

function parseWritten(record: string): WrittenCommit {
  const lines = record.split("\n", FIELDS.length - 1);
  const [hash = "", parents, author = "", email = "", knownAs = "", writtenAt, committedAt] = lines;
  return {
    hash,
    parents: parents ? parents.split(" ") : [],
    author,
    email,
    knownAs,
    writtenAt: 1000 * Number(writtenAt),
    committedAt: 1000 * Number(committedAt),
    message: record.slice(lines.reduce((length, line) => length + line.length + 1, 0)),
  };
}

const asInput = (revisions: Iterable<string>): string => `${[...new Set(revisions)].join("\n")}\n`;

/** These commits, each once, in this order. */
export async function readWritten(git: Git, hashes: readonly string[]): Promise<WrittenCommit[]> {
  const args = ["--no-walk=unsorted", "--stdin"];
  return hashes.length > 0 ? readRecords(git, FIELDS, args, parseWritten, asInput(hashes)) : [];
}

/** Git always goes on with the newest commit that it has come to, and among equals with the first that it met. */
function inLogOrder(commits: readonly WrittenCommit[], tip: string): WrittenCommit[] {
  const unmet = new Map(commits.map((commit) => [commit.hash, commit]));
  const oldestFirst: WrittenCommit[] = [];
  const meet = (hash: string): void => {
    const commit = unmet.get(hash);
    if (!commit) return;
    unmet.delete(hash);
    oldestFirst.splice(oldestFirst.findLastIndex(({ committedAt }) => committedAt < commit.committedAt) + 1, 0, commit);
  };
  const ordered: WrittenCommit[] = [];
  meet(tip);
  for (let next = oldestFirst.pop(); next; next = oldestFirst.pop()) {
    ordered.push(next);
    next.parents.forEach(meet);
  }
  return ordered;
}

/** Goes down a list in which children come before their parents, until only what a base contains is left. */
function membersOf({ tip, bases }: Span, all: readonly WrittenCommit[], places: Map<string, number>): WrittenCommit[] {
  const open = new Set([tip]);
  const closed = new Set<string>();
  const close = (hash: string): void => {
    closed.add(hash);
    open.delete(hash);
  };
  bases.forEach(close);
  const members: WrittenCommit[] = [];
  let place = bases.reduce((first, base) => Math.min(first, places.get(base) ?? first), places.get(tip) ?? 0);
  for (let commit = all[place]; commit && open.size > 0; commit = all[++place]) {
    if (closed.has(commit.hash)) commit.parents.forEach(close);
    else if (open.delete(commit.hash)) {
      members.push(commit);
      for (const parent of commit.parents) if (!closed.has(parent)) open.add(parent);
    }
  }
  return members;
}

async function cutFromWhole(git: Git, spans: readonly Span[]): Promise<Spans> {
  const ends = asInput(spans.flatMap(({ tip, bases }) => [tip, ...bases]));
  const all = await readRecords(git, FIELDS, ["--date-order", "--stdin"], parseWritten, ends);
  const places = new Map(all.map(({ hash }, place) => [hash, place]));
  return { commits: spans.map((span) => inLogOrder(membersOf(span, all, places), span.tip)), stats: null };
}

async function askForEach(git: Git, spans: readonly Span[], logArguments: readonly string[]): Promise<Spans> {
  const stats = logArguments.length > 0 ? new Map<string, Stats>() : null;
  const options = ["--format=%x00%H", "--stdin", ...(stats ? ["--shortstat", ...logArguments] : [])];
  const lists = await pLimit(AT_ONCE).map(spans, async ({ tip, bases }) => {
    const input = asInput([tip, ...bases.map((base) => `^${base}`)]);
    const [before, ...records] = (await git.run(["log", ...options], { input })).split("\0");
    if (before) {
      throw new ChangelensError("bad-option", `With "${logArguments.join(" ")}", git log prints another format.`, {
        hint: "Give only arguments that choose or order commits, such as --first-parent or a path.",
      });
    }
    return records.map((record) => {
      const [hash, size] = [record.slice(0, record.indexOf("\n")), statsIn(record)];
      if (size) stats?.set(hash, size);
      return hash;
    });
  });
  const byHash = new Map((await readWritten(git, lists.flat())).map((commit) => [commit.hash, commit]));
  return { commits: lists.map((list) => list.flatMap((hash) => byHash.get(hash) ?? [])), stats };
}

/** What a `git log` for each span would give. Only the user's own arguments for it cost a process for each. */
export async function readSpans(
  git: Git,
  spans: readonly Span[],
  logArguments: readonly string[] = [],
): Promise<Spans> {
  const isEach = logArguments.length > 0 || spans.length <= FEW;
  return isEach ? askForEach(git, spans, logArguments) : cutFromWhole(git, spans);
}
