import { execFile } from "node:child_process";
import { promisify } from "node:util";
import { ChangelensError } from "../../../core/model/errors.ts";
import type { Context, Environment } from "../../../io/context.ts";
import type { Reply, Service } from "../../../io/transport.ts";
import { baseAddress } from "../../service.ts";
import { enterpriseRunner } from "../hosts.ts";

const PUBLIC_WEB = "https://github.com";
const PUBLIC_API = "https://api.github.com";

export interface GitHubAccess {
  /** The base of the REST API, and of the pages. */
  api: string;
  web: string;
  service: Service;
  hasToken: boolean;
  /** Set where files can be read without spending any of the API's requests. */
  fileHost?: string | undefined;
  /** The token is a public server's, and may see what the visitor must not. */
  isBorrowed: boolean;
  /** What to do about a private repository, as the end of a sentence. */
  howToSee: string;
}

/** Where the configured GitHub has its API and its pages. */
export function configuredGitHub(env: Environment): Pick<GitHubAccess, "api" | "web"> {
  const api = configuredApi(env);
  return { api, web: webOf(api) };
}

const configuredApi = (env: Environment): string => baseAddress(env, "GITHUB_API_URL", PUBLIC_API);

function apiOf(web: string): string {
  return web === PUBLIC_WEB || web.endsWith(".ghe.com") ? web.replace("//", "//api.") : `${web}/api/v3`;
}

/** The pages that go with an API. Anything else, such as a proxy, stands in for github.com. */
function webOf(api: string): string {
  const { origin, pathname } = new URL(api);
  if (pathname.endsWith("/api/v3")) return origin;
  return origin.endsWith(".ghe.com") ? origin.replace("//api.", "//") : PUBLIC_WEB;
}

/** Whether an address that a stranger wrote is on a GitHub that the user knows. */
export function isKnownGitHub(origin: string, env: Environment): boolean {
  return [PUBLIC_WEB, webOf(configuredApi(env)), enterpriseRunner({ env }), `https://${env.GH_HOST}`].includes(origin);
}

/** An organisation's IP allow list or single sign-on refuses a token even for its public repositories. */
const refusesCredentials = ({ status, body }: Reply): boolean =>
  status === 403 && /IP allow list|SAML enforcement/i.test(new TextDecoder().decode(body.subarray(0, 2000)));

async function askGh(host: string, env: Environment): Promise<string | undefined> {
  // With these set, gh would hand out the token of one Enterprise host for any other.
  const { GH_ENTERPRISE_TOKEN: _, GITHUB_ENTERPRISE_TOKEN: __, GH_TOKEN: ___, GITHUB_TOKEN: ____, ...rest } = env;
  try {
    const { stdout } = await promisify(execFile)("gh", ["auth", "token", "--hostname", host], {
      env: rest,
      timeout: 5000,
      windowsHide: true,
    });
    return stdout.trim();
  } catch {
    return undefined;
  }
}

/** The API and the token for the GitHub at `origin`, or for the configured one. */
export async function gitHubAccess(
  origin: string | undefined,
  { env, visitor }: Pick<Context, "env" | "visitor">,
): Promise<GitHubAccess> {
  const configured = configuredApi(env);
  const runner = enterpriseRunner({ env, visitor });
  const ownOrigins = [runner ?? PUBLIC_WEB, new URL(configured).origin, runner ?? webOf(configured)];
  const isConfigured = !origin || ownOrigins.includes(origin);
  const api = isConfigured ? configured : apiOf(origin);
  const { origin: apiOrigin, host: apiHost } = new URL(api);
  const host = apiHost.replace(/^api\./, "");

  const fromEnv = isConfigured
    ? env.GITHUB_TOKEN || env.GH_TOKEN
    : env.GH_HOST === host && (env.GH_ENTERPRISE_TOKEN || env.GITHUB_ENTERPRISE_TOKEN);
  const own = isConfigured ? visitor?.gitHubToken : undefined;
  const token = (own || fromEnv || (visitor?.isPublic ? undefined : await askGh(host, env)))?.trim();
  if (token && !/^[!-~]+$/.test(token)) {
    throw new ChangelensError("bad-option", "The GitHub token holds characters that no token has.", {
      hint: "Check GITHUB_TOKEN and GH_TOKEN.",
    });
  }
  const howToGive = isConfigured
    ? "set GITHUB_TOKEN or run `gh auth login`"
    : `set GH_HOST=${host} with GH_ENTERPRISE_TOKEN, or run \`gh auth login --hostname ${host}\``;
  const howToSee = visitor?.isPublic
    ? "sign in with GitHub if this server offers it"
    : token
      ? `check that the token is valid, and that the owner lets it read this repository from this IP address. To give another, ${howToGive}`
      : howToGive;
  const service: Service = {
    name: "GitHub",
    origin: isConfigured ? apiOrigin : undefined,
    hidesPrivate: true,
    ...(token && { refusesCredentials }),
    headers: { "x-github-api-version": "2022-11-28" },
    credentials: (url): Record<string, string> =>
      token && url.origin === apiOrigin ? { authorization: `Bearer ${token}` } : {},
    accessHint: visitor?.isPublic
      ? `Try again later, or ${howToSee}.`
      : token
        ? `Wait, or ${howToSee}.`
        : `A token lets you see private repositories and make 5,000 requests an hour: ${howToGive}.`,
  };
  return {
    api,
    web: isConfigured ? (runner ?? webOf(configured)) : origin,
    service,
    hasToken: Boolean(token),
    fileHost: !token && api === PUBLIC_API ? "https://raw.githubusercontent.com" : undefined,
    isBorrowed: Boolean(token && !own && visitor?.isPublic),
    howToSee,
  };
}
