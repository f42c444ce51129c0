import type { Forge } from "../core/model/report.ts";
import type { Commit } from "./commits.ts";

/** What a commit's message says it is. */
export interface Heading {
  /** Empty for a merge that gives none. */
  title: string;
  /** Of the pull request. */
  number: number | undefined;
  /** The rest of the message. */
  body: string;
  /** It is the fix for a security advisory, which was made in a private fork. */
  isAdvisory?: boolean;
}

/** How each forge words a merge. Without a `title` group, the title is the first line of the body. */
const MERGES: readonly RegExp[] = [
  /^Merge pull request '(?<title>.*)' \(#(?<number>\d+)\) from /, // Gitea
  /^Merge pull request #(?<number>\d+) (?:from|in) /, // GitHub
  /^Merged in \S+ \(pull request #(?<number>\d+)\)/, // Bitbucket
  /^(?:Merged PR |Pull request #)(?<number>\d+): *(?<title>.*)/, // Azure DevOps, Bitbucket Data Center
  /^(?:Auto merge|Rollup merge) of #(?<number>\d+) /, // bors
];
const GITLAB = /^See merge request \S*!(\d+)$/m;
const SUFFIX = / \([#!](\d{1,9})\)$/;
const MERGE_REQUEST_SUFFIX = / \(!(\d{1,9})\)$/;
const PLAIN_MERGE = /^Merged? (?:remote[- ]tracking |remote )?(?:branch(?:es)?|tag|commit) |^Merged? \S+ into \S+$/i;
/** What a forge or git itself puts in the body of a merge that has no title. */
const NO_TITLE = /^(?:[*#] |Conflicts:|See merge request |[\w-]+-by: |Closes #)/;

const ADVISORY = /^Merge (?:commit from fork|pull request from (GHSA-[\w-]+))$/;

/** The body is a title, or the list of a squash merge, whose first commit is the fix. */
function advisoryHeading(body: string, id: string | undefined): Heading {
  const [title, rest] = titleIn(body.replace(/^\* /, ""));
  const told = title || "Fix a vulnerability";
  return {
    title: id && !told.includes(id) ? `${told} (${id})` : told,
    number: undefined,
    body: rest,
    isAdvisory: true,
  };
}

function titleIn(body: string): [title: string, rest: string] {
  const [line = ""] = body.split("\n", 1);
  return NO_TITLE.test(line) ? ["", body] : [line.trim(), body.slice(line.length + 1)];
}

/** The title of a commit, or of the pull request that it merges or squashes. */
export function readHeading({ subject, body }: Pick<Commit, "subject" | "body">, forge: Forge = "github"): Heading {
  if (/^(?:Merge|Pull request|Auto merge|Rollup merge)/.test(subject)) {
    const advisory = ADVISORY.exec(subject);
    if (advisory) return advisoryHeading(body, advisory[1]);
    const found = MERGES.find((pattern) => pattern.test(subject))?.exec(subject)?.groups;
    const number = found?.number ?? GITLAB.exec(body)?.[1];
    if (found?.title !== undefined) return { title: found.title, number: Number(number), body };
    if (found || PLAIN_MERGE.test(subject)) {
      const [title, rest] = titleIn(body);
      return { title: title.replace(` (#${number})`, ""), number: number ? Number(number) : undefined, body: rest };
    }
  }
  // Where issues and pull requests are numbered apart, "(#12)" is an issue.
  const suffix = subject.endsWith(")")
    ? (forge === "github" || forge === "gitea" ? SUFFIX : MERGE_REQUEST_SUFFIX).exec(subject)
    : null;
  const number = suffix?.[1] ?? (body.includes("See merge request") ? GITLAB.exec(body)?.[1] : undefined);
  return { title: subject.slice(0, suffix?.index), number: number ? Number(number) : undefined, body };
}
