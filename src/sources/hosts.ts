import type { Environment } from "../io/context.ts";
import { parseRepository, type RepositoryLocation } from "../model/repository.ts";

export type HostedForge = "gitlab" | "gitea" | "bitbucket";

export interface Hosting {
  title: string;
  /** The start of its variables: `GITLAB_API_URL`, `GITLAB_HOST` and `GITLAB_TOKEN`. */
  variable: string;
  /** The public installation. */
  web: string;
  api: string;
  /** Where any other installation has its API; null if they have another API altogether. */
  apiPath: string | null;
}

export const HOSTINGS: Record<HostedForge, Hosting> = {
  gitlab: {
    title: "GitLab",
    variable: "GITLAB",
    web: "https://gitlab.com",
    api: "https://gitlab.com/api/v4",
    apiPath: "/api/v4",
  },
  gitea: {
    title: "Gitea",
    variable: "GITEA",
    web: "https://codeberg.org",
    api: "https://codeberg.org/api/v1",
    apiPath: "/api/v1",
  },
  bitbucket: {
    title: "Bitbucket",
    variable: "BITBUCKET",
    web: "https://bitbucket.org",
    api: "https://api.bitbucket.org/2.0",
    apiPath: null,
  },
};

const PREFIX = /^(gitlab|gitea|forgejo|codeberg):(?!\/)/;
const INSIDE: Partial<Record<string, RegExp>> = {
  gitea: /\/src\/(?:branch|tag|commit)\/[^/]+\/([^?#]+)/,
  bitbucket: /\/src\/[^/]+\/([^?#]+)/,
};

export function originOf(host: string | undefined): string | undefined {
  const address = host?.includes("://") ? host : `https://${host}`;
  return host && URL.canParse(address) ? new URL(address).origin : undefined;
}

function configuredForge(origin: string, env: Environment): HostedForge | undefined {
  if (origin === originOf(env.GITHUB_API_URL)) return undefined;
  return (["gitlab", "gitea"] as const).find((forge) =>
    ["HOST", "API_URL"].some((name) => originOf(env[`${HOSTINGS[forge].variable}_${name}`]) === origin),
  );
}

/** Only its forge tells where a repository's path ends, since GitLab's groups nest. */
function asForge(address: string, { url }: RepositoryLocation, forge: HostedForge): RepositoryLocation | null {
  const { origin, hostname } = new URL(url);
  const location = parseRepository(address.replace(hostname, new URL(HOSTINGS[forge].web).hostname));
  return location && { ...location, forge, url: `${origin}/${location.path}` };
}

/** Reads a repository's address. A host whose name gives nothing away is known by a prefix, or by the user's settings. */
export function locate(written: string, env: Environment): RepositoryLocation | null {
  const prefix = PREFIX.exec(written)?.[1];
  const named = prefix && (prefix === "gitlab" ? "gitlab" : "gitea");
  const rest = written.replace(PREFIX, "");
  const address = named && !/^\w+:\/\/|@/.test(rest) ? `${HOSTINGS[named].web}/${rest}` : rest;
  const guessed = parseRepository(address);
  const forge = guessed && (named || configuredForge(new URL(guessed.url).origin, env));
  const location = guessed && forge && forge !== guessed.forge ? asForge(address, guessed, forge) : guessed;
  const inside = location && INSIDE[location.forge]?.exec(address)?.[1];
  if (!inside) return location;
  return { ...location, inside, isFile: /\.\w+$|(?:^|\/)[A-Z]+$/.test(inside) };
}
