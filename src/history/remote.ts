import { ChangelensError } from "../core/model/errors.ts";
import { formatList } from "../core/model/phrases.ts";
import type { Forge } from "../core/model/report.ts";
import { parseRepository, type RepositoryLocation } from "../core/model/repository.ts";
import type { Environment } from "../io/context.ts";
import type { Git } from "../io/git.ts";

export interface RemoteChoice {
  /** The name of a remote, or an address. By default origin, else upstream, else the first. */
  remote?: string | undefined;
  forge?: Forge | undefined;
}

/** Addresses for SSH that differ from those of the pages. The first is an alias, as ~/.ssh/config often has. */
const SSH_HOSTS: readonly [RegExp, string][] = [
  [/^ssh:\/\/(?:ssh\.|altssh\.)?(github|gitlab)(?:\.com)?(?:[-_][\w-]+)?(?::\d+)?\//, "https://$1.com/"],
  [/^ssh:\/\/(?:altssh\.)?bitbucket(?:\.org)?(?:[-_][\w-]+)?(?::\d+)?\//, "https://bitbucket.org/"],
  [
    /^ssh:\/\/(?:ssh\.dev\.azure|vs-ssh\.visualstudio)\.com(?::\d+)?\/v3\/([^/]+\/[^/]+)\//,
    "https://dev.azure.com/$1/_git/",
  ],
];

function forgeOf(address: string, env: Environment): Forge | undefined {
  const { hostname, pathname } = new URL(address);
  const gitLab = env.GITLAB_API_URL;
  if (gitLab && URL.canParse(gitLab) && new URL(gitLab).hostname === hostname) return "gitlab";
  if (env.GITLAB_HOST?.replace(/^https?:\/\/|[:/].*/g, "") === hostname) return "gitlab";
  if (pathname.includes("/_git/")) return "azure";
  // Of the rest, only GitLab nests groups.
  return /\.git\/?$/.test(pathname) && pathname.split("/").filter(Boolean).length > 2 ? "gitlab" : undefined;
}

/** The web pages of a git remote, without its credentials. Null for a folder, or a host that only SSH knows. */
export function locateRemote(written: string, forge: Forge | undefined, env: Environment): RepositoryLocation | null {
  const url = written
    .replace(/^git\+/, "")
    .replace(/^(\w+:\/\/)[^/]*@/, "$1")
    .replace(/^(?:[^@/:]+@)?([\w.-]{2,}):(?!\/\/)\/?/, "ssh://$1/");
  const address = SSH_HOSTS.reduce((text, [pattern, web]) => text.replace(pattern, web), url);
  if (!/^(?:https?:\/\/|(?:ssh|git):\/\/[^/]+\.)/.test(address) || !URL.canParse(address)) return null;
  return parseRepository(address, forge ?? forgeOf(address, env));
}

/** Where the repository has its pages. */
export async function readRemote(
  git: Git,
  { remote, forge }: RemoteChoice,
  env: Environment,
): Promise<RepositoryLocation | null> {
  const lines = (await git.run(["remote", "--verbose"])).matchAll(/^(\S+)\t(.*) \(fetch\)/gm);
  const remotes = new Map([...lines].map(([, name = "", url = ""]) => [name, url]));
  if (remote === undefined) {
    const urls = [remotes.get("origin"), remotes.get("upstream"), ...remotes.values()];
    return urls.map((url) => locateRemote(url ?? "", forge, env)).find(Boolean) ?? null;
  }
  const url = remotes.get(remote);
  const location = locateRemote(url ?? remote, forge, env);
  if (location || url !== undefined) return location;
  // What was written may hold a password.
  const shown = /^[\w.-]+$/.test(remote)
    ? `There is no remote "${remote}".`
    : "--remote is not a repository's address.";
  throw new ChangelensError("bad-option", shown, {
    hint: `Give an address such as https://github.com/owner/name${remotes.size > 0 ? `, or a remote: ${formatList([...remotes.keys()])}` : ""}.`,
  });
}
