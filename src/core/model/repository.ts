import type { Forge, Repository } from "./report.ts";

const SHORTHANDS: Record<string, string> = { github: "github.com", gitlab: "gitlab.com", bitbucket: "bitbucket.org" };

const HOSTS: readonly [RegExp, Forge][] = [
  [/(?:^|\.)gitlab\.|^salsa\.debian\./, "gitlab"],
  [/^codeberg\.org$|(?:^|\.)(?:gitea|forgejo)\./, "gitea"],
  [/^bitbucket\.org$/, "bitbucket"],
  [/^dev\.azure\.com$|\.visualstudio\.com$/, "azure"],
];

/**
 * Where a page starts in an older address that has no `/-/`. GitLab reserves the first words. The others can name a
 * project or a group, so they count only before a version, a number or a commit.
 */
const OLD_PAGE =
  /\/(?:tree|blob|raw|commits|wikis)(?:\/|$)|\/issues\/?$|\/compare\/[^/]+\.\.|\/(?:releases|tags|commit|issues|merge_requests|pullrequest)\/(?:v?\d|[\da-f]{7})/;

/** The path of a project that may lie in nested groups. */
function nestedPath(segments: readonly string[]): string {
  const marker = segments.indexOf("-");
  if (marker >= 2) return segments.slice(0, marker).join("/");
  const [rest = ""] = `/${segments.slice(2).join("/")}`.split(OLD_PAGE);
  return segments.slice(0, 2).join("/") + rest.replace(/\/$/, "");
}

export interface RepositoryLocation extends Repository {
  /** `owner/name`, with any groups between. */
  path: string;
  /** The folder or file that a `/tree/` or `/blob/` address points to. */
  inside: string | null;
  isFile: boolean;
}

/** Reads a web address, a git remote or npm's shorthand. Credentials in it are dropped. `known` names the forge. */
export function parseRepository(written: string, known?: Forge): RepositoryLocation | null {
  const address = written
    .trim()
    .replace(/^(?=[\w-]+\/[\w.-]+(?:#.*)?$)/, "github:")
    .replace(/^(github|gitlab|bitbucket):(?!\/)/, (_, name: string) => `https://${SHORTHANDS[name]}/`)
    .replace(/^git\+/, "")
    .replace(/^(?:ssh:\/\/)?[\w.-]+@([\w.-]+):(?!\d+\/)/, "ssh://$1/")
    .replace(/^(?=(?:[\w-]+\.)+[a-z]+\/)/i, "https://");
  if (!/^(?:https?|git|ssh):\/\//i.test(address) || !URL.canParse(address)) return null;

  const url = new URL(address);
  const host = url.hostname.toLowerCase().replace(/^www\./, "");
  const forge =
    known ?? HOSTS.find(([pattern]) => pattern.test(host))?.[1] ?? (url.pathname.includes("/-/") ? "gitlab" : "github");
  const segments = url.pathname.split("/").filter(Boolean);
  const nested = forge === "gitlab" || forge === "azure";
  const project = nested ? nestedPath(segments) : segments.slice(0, 2).join("/");
  const path = project.replace(/\.git$/, "");
  if (segments.length < 2 || !/^[\w.%~/-]+$/.test(path)) return null;

  const isWeb = url.protocol.startsWith("http") && host !== "github.com";
  const origin = isWeb ? url.origin : `https://${host}`;
  const page = segments.join("/").slice(project.length);
  const [, view, inside = null] = /^(?:\/-)?\/(tree|blob)\/[^/]+(?:\/(.+))?$/.exec(page) ?? [];
  return { forge, url: `${origin}/${path}`, path, inside, isFile: view === "blob" };
}

const PATHS: Record<Forge, Record<"commit" | "issue" | "file", string>> = {
  github: { commit: "commit/", issue: "issues/", file: "blob/HEAD/" },
  gitlab: { commit: "-/commit/", issue: "-/issues/", file: "-/blob/HEAD/" },
  gitea: { commit: "commit/", issue: "issues/", file: "src/HEAD/" },
  bitbucket: { commit: "commits/", issue: "issues/", file: "src/HEAD/" },
  azure: { commit: "commit/", issue: "../../_workitems/edit/", file: "?path=/" },
};

const PULL_REQUESTS: Record<Forge, string> = {
  github: "pull",
  gitlab: "-/merge_requests",
  gitea: "pulls",
  bitbucket: "pull-requests",
  azure: "pullrequest",
};

export const pullRequestUrl = ({ forge, url }: Repository, number: number): string =>
  `${url}/${PULL_REQUESTS[forge]}/${number}`;

/** A tag, or else a commit or HEAD. */
export interface Revision {
  name: string;
  isTag: boolean;
}

const encodeRef = ({ name }: Revision): string => encodeURIComponent(name).replace(/%2F|%40/g, decodeURIComponent);
const azureVersion = (revision: Revision): string => `${revision.isTag ? "GT" : "GC"}${encodeRef(revision)}`;

/** The page of what `to` adds to `from`; without `from`, that of all its commits. */
export function comparisonUrl({ forge, url }: Repository, from: Revision | null, to: Revision): string {
  const base = forge === "gitlab" ? `${url}/-` : url;
  if (forge === "azure") {
    return from
      ? `${url}/branchCompare?baseVersion=${azureVersion(from)}&targetVersion=${azureVersion(to)}`
      : `${url}/commits?itemVersion=${azureVersion(to)}`;
  }
  if (!from)
    return `${base}/commits/${forge !== "github" && forge !== "gitlab" && to.isTag ? "tag/" : ""}${encodeRef(to)}`;
  return forge === "bitbucket"
    ? `${url}/branches/compare/${encodeRef(to)}%0D${encodeRef(from)}`
    : `${base}/compare/${encodeRef(from)}...${encodeRef(to)}`;
}

/** A line of a file. A forge shows the lines of Markdown only in its plain view. */
export const lineUrl = (file: string, line: number | null): string =>
  `${file}${file.startsWith("http") ? "?plain=1" : ""}#L${line ?? 1}`;

/** The web page of a commit, an issue or a file. */
export function pageUrl(
  { forge, url }: Repository,
  kind: "commit" | "issue" | "file",
  id: string,
  ref = "HEAD",
): string {
  const address = `${url}/${PATHS[forge][kind].replace("HEAD", () => ref)}${id}`;
  return forge === "azure" ? new URL(address).href : address;
}
