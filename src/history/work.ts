import type { Author, Forge } from "../core/model/report.ts";
import type { Commit } from "./commits.ts";
import { type Footers, readFooters } from "./footers.ts";
import { readHeading } from "./merges.ts";
import { cancelled } from "./reverts.ts";
import { listedCommits, messagesIn } from "./squashes.ts";
import { isVersionBump, type Kind, readSubject, type Subject } from "./subject.ts";

/** A pull request as its forge has it. */
export interface PullRequestDetails {
  number: number;
  title: string;
  body: string;
  labels: string[];
  /** Null if the account is gone. */
  author: Author | null;
  isByBot: boolean;
  /** ISO 8601; null if its commits were landed some other way. */
  mergedAt: string | null;
}

/** What makes one entry: a commit, or a pull request with all its commits. */
export interface Work {
  commit: Commit;
  title: string;
  subject: Subject;
  footers: Footers;
  /** Of the pull request. */
  number: number | undefined;
  /** The commits that the pull request brought in, newest first. */
  parts: Work[];
  /** Set once the forge has been asked. */
  details?: PullRequestDetails;
}

export interface WorkOptions {
  /** Tried on each subject, and on the title that a merge gives. */
  ignore?: readonly RegExp[] | undefined;
  /** The commits are first parents only, so a merge is all there is to tell of its branch. */
  firstParent?: boolean | undefined;
  forge?: Forge | undefined;
}

/** The title of a pull request that carries one long-lived branch into another, and tells nothing itself. */
const CARRIER =
  /^(?:dev(?:elop(?:ment)?)?|main|master|next|staging|stable|release(?:[ /]\S+)?|merge (?:from )?(?:dev(?:elop)?|main|master)|(?:merge|sync|promote) \S+(?: branch)? (?:into|to|with) \S+(?: branch)?|\S+ (?:->|=>|→) \S+)$/i;
/** The title that a forge makes of a branch's name, such as "Feature/moon phases". */
const BRANCH = /^(?:feat(?:ure)?s?|(?:bug|hot)?fix(?:es)?|chore|dev|topic)\/\S/i;
const ADVISORY: Kind = { category: "security", rule: "advisory-merge", isInternal: false };
const AUTOSQUASH = /^(?:(?:fixup|squash|amend)! )+/;

function toWork(commit: Commit, forge: Forge | undefined): Work {
  const { title, number, body, isAdvisory } = readHeading(commit, forge);
  const subject = readSubject(title);
  if (isAdvisory) subject.kind = ADVISORY;
  const footers = readFooters(body);
  const linked =
    footers.pullRequestUrl && /(?:\/(?:pulls?|merge_requests)\/|^#?)(\d+)\/?$/.exec(footers.pullRequestUrl)?.[1];
  return { commit, title, subject, footers, number: linked ? Number(linked) : number, parts: [] };
}

const isMerge = ({ commit }: Work): boolean => commit.parents.length > 1;

/** A commit that holds several messages is a piece of work for each. A squash merge with a real title stays one. */
function unsquashed(work: Work, forge: Forge | undefined): Work | Work[] {
  const { commit, title, subject, number, footers } = work;
  if (!commit.body || isMerge(work) || subject.kind === ADVISORY) return work;
  const isList = commit.body.startsWith("* ") && !subject.kind;
  const listed = isList ? listedCommits(commit) : [];
  const isUntitled =
    CARRIER.test(title) || (BRANCH.test(title) && listed.some((message) => readSubject(message.subject).type));
  const messages = isList && isUntitled ? listed : messagesIn(commit, subject.type !== undefined);
  if (messages.length === 0) return work;
  return messages.map((message) => {
    const own = toWork({ ...commit, ...message }, forge);
    return { ...own, number: own.number ?? number, footers: { ...own.footers, coAuthors: footers.coAuthors } };
  });
}

/** Gives each commit to the nearest pull request that speaks for it, and returns the ones that stand alone. */
function gather(all: readonly Work[], speaks: (merge: Work) => boolean): readonly Work[] {
  const merges = new Map(all.filter(isMerge).map((work) => [work.commit.hash, work]));
  if (merges.size === 0) return all;
  const speakers = new Map<string | null, Work | null>([[null, null]]);
  const speakerFor = (hash: string | null): Work | null => {
    const passed: (string | null)[] = [];
    let [at, speaker] = [hash, speakers.get(hash)];
    while (speaker === undefined) {
      const merge = merges.get(at ?? "");
      passed.push(at);
      at = merge?.commit.mergedBy ?? null;
      speaker = merge && speaks(merge) ? merge : speakers.get(at);
    }
    for (const merge of passed) speakers.set(merge, speaker);
    return speaker;
  };
  const standing = all.filter((work) => {
    if (isMerge(work)) return speaks(work);
    const { mergedBy } = work.commit;
    const speaker = mergedBy === null ? null : speakerFor(mergedBy);
    // A pull request inside another is an entry of its own.
    if (!speaker || (work.number !== undefined && work.number !== speaker.number)) return true;
    speaker.parts.push(work);
    return false;
  });
  // A merge with no commits left has nothing to tell: they were reverted, or came out in an earlier release.
  return standing.filter((work) => work.parts.length > 0 || !isMerge(work));
}

export const isIgnored = ({ commit, title }: Work, ignore: readonly RegExp[]): boolean =>
  ignore.length > 0 && ignore.some((pattern) => pattern.test(commit.subject) || pattern.test(title));

/** The entries of one release, from its commits, newest first. */
export function workOf(commits: readonly Commit[], options: WorkOptions = {}): Work[] {
  const { ignore = [], firstParent, forge } = options;
  const gone = cancelled(commits);
  const all = commits
    .filter((commit) => !gone.has(commit))
    .flatMap((commit) => unsquashed(toWork(commit, forge), forge));
  const speaks = (merge: Work): boolean =>
    merge.subject.kind === ADVISORY ||
    (merge.number !== undefined && merge.title !== "" && !CARRIER.test(merge.title) && !isVersionBump(merge.subject));
  const entries = firstParent
    ? all.filter((work) => !isMerge(work) || work.title !== "" || work.number !== undefined)
    : gather(all, speaks);

  let subjects: Set<string> | undefined;
  const amends = ({ title }: Work): boolean => {
    if (!AUTOSQUASH.test(title)) return false;
    subjects ??= new Set(commits.map(({ subject }) => subject));
    return subjects.has(title.replace(AUTOSQUASH, ""));
  };
  return entries.filter((work) => !isVersionBump(work.subject) && !amends(work) && !isIgnored(work, ignore));
}
