import type { Forge } from "../../../core/model/report.ts";
import type { RepositoryLocation } from "../../../core/model/repository.ts";
import { locateRemote } from "../../../history/remote.ts";
import type { Git } from "../../../io/git.ts";
import { printMessage } from "../../cli/streams.ts";
import type { Options } from "./options.ts";

/** Templates know them by these names, under `options`. */
export interface Links {
  getCommitLink(id: string): string | null;
  getIssueLink(id: string): string | null;
  getMergeLink(id: string): string | null;
  getCompareLink(from: string, to: string): string | null;
}

type Addresses = Record<"commit" | "issue" | "merge" | "compare", string>;

/** These are older forms than the engine writes. They still work, and a changelog that has them stays as it is. */
function addressesOf({ forge, url }: RepositoryLocation): Addresses {
  const usual = {
    commit: `${url}/commit/{id}`,
    issue: `${url}/issues/{id}`,
    merge: `${url}/pull/{id}`,
    compare: `${url}/compare/{from}...{to}`,
  };
  const differences: Record<Forge, Partial<Addresses>> = {
    github: {},
    gitea: {},
    gitlab: { merge: `${url}/merge_requests/{id}` },
    bitbucket: {
      commit: `${url}/commits/{id}`,
      merge: `${url}/pull-requests/{id}`,
      compare: `${url}/compare/{to}..{from}`,
    },
    azure: {
      issue: `${url.split("/_git/")[0]}/_workitems/edit/{id}`,
      merge: `${url}/pullrequest/{id}`,
      compare: `${url}/branches?baseVersion=GT{from}&targetVersion=GT{to}&_a=commits`,
    },
  };
  return { ...usual, ...differences[forge] };
}

async function readAddresses(git: Git, remote: string): Promise<Addresses | null> {
  // Not `readRemote`: that follows `insteadOf`, which leads to mirrors.
  const url = (await git.attempt(["config", "--get", `remote.${remote}.url`])).stdout.toString().trim();
  const host = /^(?:[\w+]+:\/\/)?(?:[^/]*@)?([^:/]*)/.exec(url)?.[1] ?? "";
  const forge = (["bitbucket", "gitlab"] as const).find((name) => host.includes(name));
  const location = locateRemote(url, forge, process.env);
  return location && addressesOf(location);
}

const filled = (address: string | undefined, values: Record<string, string>): string | null =>
  address?.replace(/\{(id|from|to)\}/g, (written, name: string) => values[name] ?? written) ?? null;

export async function readLinks(git: Git, options: Options): Promise<Links> {
  const found = await readAddresses(git, options.remote);
  const commit = options.commitUrl || found?.commit;
  const issue = options.issueUrl || found?.issue;
  const merge = options.mergeUrl || found?.merge;
  const compare = options.compareUrl || found?.compare;
  if (!(commit && issue && merge && compare)) {
    printMessage("warning", `There is no remote "${options.remote}" with a web address, so links are left out.`);
  }
  return {
    getCommitLink: (id) => filled(commit, { id }),
    getIssueLink: (id) => filled(issue, { id }),
    getMergeLink: (id) => filled(merge, { id }),
    getCompareLink: (from, to) => filled(compare, { from, to }),
  };
}
