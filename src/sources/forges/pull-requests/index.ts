import { groupBy } from "../../../core/model/collections.ts";
import { ChangelensError, rethrowIfUnexpected } from "../../../core/model/errors.ts";
import { pluralize } from "../../../core/model/phrases.ts";
import { parseRepository, type RepositoryLocation } from "../../../core/model/repository.ts";
import { isVersionBump, readSubject } from "../../../history/subject.ts";
import type { PullRequestDetails, Work } from "../../../history/work.ts";
import type { Context } from "../../../io/context.ts";
import { withHttp } from "../../../sources/online.ts";
import type { OnlineContext } from "../../source.ts";
import { findOnGitHub } from "./github.ts";
import { findOnGitLab } from "./gitlab.ts";
import type { Found, Wanted } from "./search.ts";

export type { Wanted };

/** Finds the pull requests of commits, newest first, in one repository. What was found before a failure stays found. */
export function findPullRequests(
  location: RepositoryLocation,
  wanted: readonly Wanted[],
  online: OnlineContext,
  found: Found,
): Promise<void> {
  return (location.forge === "gitlab" ? findOnGitLab : findOnGitHub)(location, wanted, online, found);
}

function checkForge(location: RepositoryLocation | null): RepositoryLocation {
  if (location?.forge === "github" || location?.forge === "gitlab") return location;
  const reason = location ? `${location.url} is on neither GitHub nor GitLab` : "no remote says where they are";
  throw new ChangelensError("bad-option", `Pull requests cannot be looked up: ${reason}.`, {
    hint: "Name the repository with --remote, and --forge if its address does not tell; or leave --pull-requests out.",
  });
}

/** A PR-URL may name another repository, as in a fork. A commit's text never chooses the host that is asked. */
function homeOf({ footers }: Work, own: RepositoryLocation): RepositoryLocation | null {
  if (!footers.pullRequestUrl?.includes("://")) return own;
  const named = parseRepository(footers.pullRequestUrl, own.forge);
  return named && new URL(named.url).origin === new URL(own.url).origin ? named : null;
}

async function lookUp(works: readonly Work[], own: RepositoryLocation, context: Context): Promise<void> {
  const online = withHttp(context);
  const homes = works.flatMap((work) => {
    const home = homeOf(work, own);
    return home ? { work, home } : [];
  });
  for (const [, members] of groupBy(homes, ({ home }) => home.url.toLowerCase())) {
    const wanted = new Map(
      members.map(({ work }) => [{ number: work.number, hash: work.commit.hash, date: work.commit.date }, work]),
    );
    const found = (item: Wanted, details: PullRequestDetails): void => {
      const work = wanted.get(item);
      if (work)
        [work.details, work.number] = [{ ...details, body: details.body.replace(/\r\n?/g, "\n") }, details.number];
    };
    try {
      await findPullRequests(members[0]?.home ?? own, [...wanted.keys()], online, found);
    } catch (error) {
      const { code, message, hint } = rethrowIfUnexpected(error);
      if (code === "bad-option") throw error;
      const missing = pluralize(members.filter(({ work }) => !work.details).length, "change");
      context.warn({
        code: "pull-requests-unavailable",
        message: `The pull requests of ${missing} were not read, so labels that mark a break may be missing. ${message} ${hint}`,
      });
    }
  }
}

/** A pull request's title may have been put right since. One that landed as several commits keeps their subjects. */
function retitle(work: Work): void {
  const title = work.details?.title.trim();
  if (!title) return;
  const [before, after] = [work.subject, readSubject(title)];
  work.title = title;
  work.subject = {
    ...(after.kind || !before.kind ? after : { ...before, description: after.description }),
    hasBang: before.hasBang || after.hasBang,
  };
}

/** The work of each release, with what the forge knows of it, less the pull requests with an excluded label. */
export async function withPullRequests(
  releases: readonly Work[][],
  location: RepositoryLocation | null,
  excluded: readonly string[],
  context: Context,
): Promise<Work[][]> {
  await lookUp(releases.flat(), checkForge(location), context);
  const unwanted = new Set(excluded.map((label) => label.toLowerCase()));
  return releases.map((works) => {
    for (const [only, other] of groupBy(works, ({ number }) => number).values()) {
      // With a PR-URL, the subject was written for the log when the commit was landed.
      if (only && !other && !only.footers.pullRequestUrl) retitle(only);
    }
    return works.filter(
      ({ details, subject }) =>
        !details || !(isVersionBump(subject) || details.labels.some((label) => unwanted.has(label.toLowerCase()))),
    );
  });
}
