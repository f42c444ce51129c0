import { type Commit, type Person, splitMessage } from "./commits.ts";
import { Quotations } from "./quotations.ts";

/** One of several messages that a commit holds. */
export type Message = Pick<Commit, "subject" | "body" | "author">;

const GIT_SQUASH = /^Squashed commit of the following:?$/;
const QUOTED_COMMIT = /^commit [\da-f]{40,64}\n/m;
const LISTED = /^\* (?=\S)/;
/** "fix: #12" and "fix: https://…" are footers. */
const CONVENTIONAL =
  /^(?=(?:feat|fix|perf|[a-z]{2,12}(?=(?:\([^()\n]{0,60}\))?!))(?:\([^()\n]{0,60}\))?!?: +(?!#|https?:)\S)/m;

function quotedAuthor(header: string): Person | undefined {
  const [, name, email] = /^Author: +([^<>\n]+) <([^<>\n]*)>$/m.exec(header) ?? [];
  return name && email !== undefined ? { name, email } : undefined;
}

/** The commits that `git merge --squash` quotes, newest first. */
function quotedCommits({ body, author }: Commit): Message[] {
  return body
    .split(QUOTED_COMMIT)
    .slice(1)
    .filter((quoted) => !/^Merge: /.test(quoted))
    .map((quoted) => {
      const lines = quoted.split("\n").flatMap((line) => (/^(?: {4}|$)/.test(line) ? line.slice(4) : []));
      return { ...splitMessage(lines.join("\n")), author: quotedAuthor(quoted) ?? author };
    });
}

/** Cuts a body before each line that opens a message. The first piece is what comes before any. */
function cut(body: string, opens: (line: string, above: string) => boolean): string[] {
  const pieces: string[][] = [[]];
  const quotations = new Quotations();
  let above = "";
  for (const line of body.split("\n")) {
    if (!quotations.holds(line) && opens(line, above)) pieces.push([]);
    pieces.at(-1)?.push(line);
    above = line;
  }
  return pieces.map((lines) => lines.join("\n"));
}

/** Footers may be indented under the line that opens a message. */
const toMessage = (piece: string, author: Person): Message => ({
  ...splitMessage(piece.replace(/\n {1,3}(?=[\w-]{1,40}(?: CHANGES?)?: )/g, "\n")),
  author,
});

/** The commits that a forge lists in the body of a squash merge, newest first. */
export function listedCommits({ body, author }: Commit): Message[] {
  const [, ...listed] = cut(body, (line) => LISTED.test(line));
  return listed.map((piece) => toMessage(piece.replace(LISTED, ""), author)).reverse();
}

/** The messages of a commit that holds several, or else none. `isTyped` says that its subject is conventional. */
export function messagesIn(commit: Commit, isTyped: boolean): Message[] {
  const { subject, body, author } = commit;
  if (subject.startsWith("Squashed") && GIT_SQUASH.test(subject)) return quotedCommits(commit);
  // In a squash merge's list, such a line is a part of one commit's message.
  if (!isTyped || !CONVENTIONAL.test(body) || body.startsWith("* ")) return [];
  const isRepeat = (line: string): boolean => subject.startsWith(line.trimEnd());
  const [own = "", ...more] = cut(body, (line, above) => !above.trim() && CONVENTIONAL.test(line) && !isRepeat(line));
  return more.length > 0
    ? [{ subject, body: own.trim(), author }, ...more.map((piece) => toMessage(piece, author))]
    : [];
}
