import { parseRepository, type RepositoryLocation } from "../../core/model/repository.ts";
import type { Context, Environment } from "../../io/context.ts";

export type HostedForge = "gitlab" | "gitea" | "bitbucket";

export interface Hosting {
  title: string;
  /** The start of its variables: `GITLAB_API_URL`, `GITLAB_HOST` and `GITLAB_TOKEN`. */
  variable: string;
  /** The public installation. */
  web: string;
  api: string;
  /** Where any other installation has its API. */
  apiPath: string;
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
    apiPath: "/2.0",
  },
};

const PREFIX = /^(gitlab|gitea|forgejo|codeberg):(?!\/)/;
const WITH_HOST = /^(?:\w+:\/\/|[\w.-]+@|(?:[\w-]+\.)+[a-z]+\/[^/]+\/.)/;
const INSIDE: Partial<Record<string, RegExp>> = {
  gitea: /\/src\/(?:branch|tag|commit)\/[^/]+\/([^?#]+)/,
  bitbucket: /\/src\/[^/]+\/([^?#]+)/,
};

export function originOf(host: string | undefined): string | undefined {
  const address = host?.includes("://") ? host : `https://${host}`;
  return host && URL.canParse(address) ? new URL(address).origin : undefined;
}

/** Whether a repository's origin is that of a setting. An SSH remote tells neither the scheme nor the port. */
export function isAt(origin: string, setting: string | undefined): boolean {
  const configured = originOf(setting);
  return configured !== undefined && (origin === configured || origin === `https://${new URL(configured).hostname}`);
}

/**
 * The host of a GitHub Enterprise runner. It sets `GITHUB_API_URL` and the token unasked, so they stand for that host
 * alone. On a server, `GITHUB_SERVER_URL` only says where visitors sign in.
 */
export function enterpriseRunner({ env, visitor }: Pick<Context, "env" | "visitor">): string | undefined {
  const origin = visitor || !env.GITHUB_API_URL ? undefined : originOf(env.GITHUB_SERVER_URL);
  return origin === "https://github.com" ? undefined : origin;
}

function configuredForge(origin: string, env: Environment): HostedForge | undefined {
  if (isAt(origin, env.GITHUB_API_URL)) return undefined;
  return (["gitlab", "gitea"] as const).find((forge) =>
    ["HOST", "API_URL"].some((name) => isAt(origin, env[`${HOSTINGS[forge].variable}_${name}`])),
  );
}

/** Reads a repository's address. A host whose name gives nothing away is known by a prefix, or by the user's settings. */
export function locate(written: string, env: Environment): RepositoryLocation | null {
  const prefix = PREFIX.exec(written)?.[1];
  const named = prefix && (prefix === "gitlab" ? "gitlab" : "gitea");
  const rest = written.replace(PREFIX, "");
  const address = named && !WITH_HOST.test(rest) ? `${HOSTINGS[named].web}/${rest}` : rest;
  const guessed = parseRepository(address);
  const forge = guessed && (named || configuredForge(new URL(guessed.url).origin, env));
  const location = forge ? parseRepository(address, forge) : guessed;
  const inside = location && INSIDE[location.forge]?.exec(address)?.[1];
  if (!inside) return location;
  return { ...location, inside, isFile: /\.\w+$|(?:^|\/)[A-Z]+$/.test(inside) };
}
