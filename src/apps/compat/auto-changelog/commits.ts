import type { Stats } from "../../../history/commits.ts";
import type { WrittenCommit } from "../../../history/spans.ts";
import { type Commit, type Fix, niceDate } from "./data.ts";
import type { Links } from "./links.ts";
import type { Options } from "./options.ts";

const CLOSING_WORD = "fix(?:e?[sd]|e)?|(?:clos|resolv)e[sd]?";
const ISSUE_ADDRESS = String.raw`https?://\S{1,500}?/(?:issues|pull(?:-requests)?|merge_requests)/(\d+)`;
/** Its groups are laid out as in a user's pattern: the second may be an address, and the last is the id. */
const CLOSES_ISSUE = new RegExp(String.raw`(?:${CLOSING_WORD})\s(?:#(\d+)|(${ISSUE_ADDRESS}))`, "gi");

type PullRequest = { id: string; title: string };

/** The merges that GitHub, Bitbucket and GitLab write, and squashed ones. */
function pullRequestIn(message: string): PullRequest | null {
  const [subject = "", gap, title] = message.replaceAll("\r\n", "\n").split("\n", 3);
  if (gap) return null;
  const onGitHub = /^Merge pull request #(\d+) from ./.exec(subject)?.[1];
  if (onGitHub && title) return { id: onGitHub, title };
  // GitHub ends a message of one line without a line break. One that has it was written by hand, and is a plain commit.
  const isByHand = gap === "" && title === undefined;
  const squashed = isByHand ? null : / \(#(\d+)\)$/.exec(subject);
  if (squashed?.[1] && squashed.index > 0) return { id: squashed[1], title: subject.slice(0, squashed.index) };
  const id = subject.startsWith("Merged in ")
    ? / \(pull request #(\d+)\)$/.exec(subject)?.[1]
    : subject.startsWith("Merge branch ") &&
      subject.includes(" into ") &&
      [...message.matchAll(/See merge request [^!]{0,500}!(\d+)/g)].at(-1)?.[1];
  return id && title && !title.startsWith("See merge request ") ? { id, title } : null;
}

/** Whichever of the first two groups is a number is the id. */
function pullRequestBy(pattern: RegExp | null, message: string): PullRequest | null {
  const match = pattern?.exec(message);
  if (!match) return null;
  const [, first = "", second = ""] = match;
  return /^\d+$/.test(first) ? { id: first, title: second } : { id: second, title: first };
}

const compiled = (source: string | undefined, flags = ""): RegExp | null => (source ? new RegExp(source, flags) : null);

/** Gives what templates know of a commit, or null for one that the options leave out. */
export type Describe = (commit: WrittenCommit, stats: Stats | undefined) => Commit | null;

export function describer(options: Options, links: Links): Describe {
  const issue = compiled(options.issuePattern, "g") ?? CLOSES_ISSUE;
  const breaking = compiled(options.breakingPattern);
  const merge = compiled(options.mergePattern);
  const wanted = compiled(options.commitPattern);
  const ignored = compiled(options.ignoreCommitPattern);
  const replacements = Object.entries(options.replaceText ?? {}).map(([from, to]) => ({ from: RegExp(from, "g"), to }));
  const reworded = (text: string): string => replacements.reduce((last, { from, to }) => last.replace(from, to), text);

  function fixesIn(message: string, author: string): Fix[] | null {
    const fixes = [...message.matchAll(issue)].flatMap((match) => {
      const id = match.findLast(Boolean);
      return id ? { id, href: match[2]?.startsWith("http") ? match[2] : links.getIssueLink(id), author } : [];
    });
    return fixes.length > 0 ? fixes : null;
  }

  return ({ hash, author, email, writtenAt, message: written }, stats) => {
    const message = written.replaceAll("<", "&lt;").replaceAll(">", "&gt;");
    const subject = reworded(message.trim().split("\n", 1)[0]?.trim() || "_No commit message_");
    if (ignored?.test(subject) || wanted?.test(subject) === false) return null;

    const date = new Date(writtenAt);
    const commit: Commit = {
      hash,
      shorthash: hash.slice(0, 7),
      author,
      email,
      date: date.toISOString(),
      niceDate: niceDate(date),
      subject,
      message: message.trim(),
      fixes: fixesIn(message, author),
      href: links.getCommitLink(hash),
      breaking: breaking?.test(message) ?? false,
      ...stats,
    };
    const pull = pullRequestIn(message) ?? pullRequestBy(merge, message);
    return {
      ...commit,
      merge: pull && { id: pull.id, message: reworded(pull.title), href: links.getMergeLink(pull.id), author, commit },
    };
  };
}
