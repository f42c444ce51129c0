import { ChangelensError, rethrowIfUnexpected } from "../../../core/model/errors.ts";
import { stripControlCharacters } from "../../../core/render/printable.ts";
import { readRecords } from "../../../history/commits.ts";
import { splitRange } from "../../../history/range.ts";
import { checkRef, type Git } from "../../../io/git.ts";
import { debugOf } from "./debug.ts";
import type { Settings } from "./options.ts";
import type { Commit } from "./types.ts";

const FIELDS = ["%H", "%an", "%ae", "%aD", "%cn", "%ce", "%cD", "%s", "%D", "%w(80,1,1)%b"];
/** These add to what git prints, or send it elsewhere. */
const RESHAPING =
  /^(?:output|graph|patch|raw|(?:num|short|dir)?stat|(?:compact-)?summary|name-(?:only|status)|show-signature|log-size)\b/;

const log = debugOf("git");
const logParsed = debugOf("parser");

function reshaped(options: readonly string[]): ChangelensError {
  return new ChangelensError("bad-option", `-o ${options.join(" -o ")} changes what git log prints.`, {
    hint: "Give only options that choose or order commits, such as first-parent, reverse or author=NAME.",
  });
}

function readTitle(subject: string, { title, meanings }: Settings): { title: string } {
  const match = title.exec(subject);
  const fields = Object.fromEntries(match ? meanings.map((name, index) => [name, match[index + 1]]) : []);
  return { ...fields, title: fields.title || subject };
}

function parseCommit(record: string, settings: Settings): Commit {
  const lines = record.split("\n");
  const field = (): string => stripControlCharacters(lines.shift() ?? "").trim();
  const signed = {
    sha1: field(),
    authorName: field(),
    authorEmail: field(),
    authorDate: field(),
    committerName: field(),
    committerEmail: field(),
    committerDate: field(),
  };
  if (!/^[\da-f]{40,64}$/.test(signed.sha1)) throw reshaped(settings.logOptions);
  const titled = readTitle(field(), settings);
  const tag = /tag: refs\/tags\/(\S+?)(?:, |$)/.exec(field())?.[1];
  logParsed("%s: %o", signed.sha1, { ...titled, tag });
  // Where git joins two lines that ended in CRLF, the CR stays, and is still a line end.
  const body = lines.join("\n").split(/\r\n?|\n/);
  // Templates are written around the empty line that the tool leaves where there is no tag.
  const messageLines = [...(tag ? [] : [""]), ...body.map((line) => stripControlCharacters(line).replace(/^ /, ""))];
  return { messageLines, ...signed, ...titled, ...(tag && { tag }) };
}

/** The tool gives the branch to `--branches`, where only a pattern or a prefix matches. It also closes an open range. */
async function revisionsOf(git: Git, range: string, branch: string | undefined): Promise<string[]> {
  const isPattern = branch === undefined || /[*?[]|\/$/.test(branch);
  const end = !isPattern && range.endsWith("..") ? await git.resolve(branch) : "";
  return [`--branches=${branch ?? "master"}`, checkRef(range + end), "--"];
}

/** Git's own message does not say which end is wrong. */
async function checkEnds(git: Git, range: string): Promise<void> {
  const { from, to } = splitRange(range);
  for (const end of [from, to]) await git.resolve(end ?? "HEAD");
}

/** The commits in a range, as `git log` chooses and orders them. */
export async function readRange(git: Git, range: string, settings: Settings): Promise<Commit[]> {
  const { logOptions, mergeCommits, branch } = settings;
  const reshaping = logOptions.filter((option) => RESHAPING.test(option));
  if (reshaping.length > 0) throw reshaped(reshaping);
  const choice = logOptions.length > 0 ? logOptions : [mergeCommits ? "merges" : "no-merges"];
  // A format among the user's options is overridden, as in the tool.
  const options = choice
    .filter((option) => !/^(?:$|oneline|pretty|format)/.test(option))
    .map((option) => `--${option}`);
  const args = [...options, "--no-color", "--decorate=full", ...(await revisionsOf(git, range, branch))];
  log("Running git log with %o", args);

  const commits = await readRecords(git, FIELDS, args, (record) => parseCommit(record, settings)).catch(
    async (error: unknown) => {
      if (/bad revision|invalid revision/i.test(rethrowIfUnexpected(error).message)) await checkEnds(git, range);
      throw error;
    },
  );
  const last = commits.at(-1);
  if (!last) {
    throw new ChangelensError("nothing-to-do", `No commits in the specified range: ${range}`, {
      hint: "Write the older end first. Merge commits count only with --merge-commits, and then no others do.",
    });
  }
  // The tool trims the whole log, and so the last message.
  while (last.messageLines.at(-1)?.trim() === "") last.messageLines.pop();
  return commits;
}
