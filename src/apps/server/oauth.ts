import { createHash } from "node:crypto";
import * as v from "valibot";
import { ChangelensError } from "../../core/model/errors.ts";
import type { Context, Environment } from "../../io/context.ts";
import { json } from "../../io/http.ts";
import { defaultTiming } from "../../io/retries.ts";
import { exchange, type Reply } from "../../io/transport.ts";
import { configuredGitHub, gitHubAccess } from "../../sources/forges/github/access.ts";
import { addressIn } from "../../sources/service.ts";

export interface OAuthApp {
  id: string;
  secret: string;
  /** Where GitHub's pages are. */
  web: string;
}

export interface Attempt {
  state: string;
  verifier: string;
  callback: string;
}

export interface Account {
  login: string;
  token: string;
}

export function oauthAppIn(env: Environment): OAuthApp | undefined {
  const { GITHUB_CLIENT_ID: id, GITHUB_CLIENT_SECRET: secret } = env;
  if (id && secret) return { id, secret, web: addressIn(env, "GITHUB_SERVER_URL") ?? configuredGitHub(env).web };
  if (!id && !secret) return undefined;
  throw new ChangelensError("bad-option", "Signing in needs both GITHUB_CLIENT_ID and GITHUB_CLIENT_SECRET.", {
    hint: "Set both, or neither.",
  });
}

/** Public data needs no scope. Private repositories need `repo`, which can also write, so it is asked only on request. */
export function authorizeUrl(app: OAuthApp, { state, verifier, callback }: Attempt, wantsPrivate: boolean): string {
  const query = new URLSearchParams({
    client_id: app.id,
    redirect_uri: callback,
    state,
    code_challenge: createHash("sha256").update(verifier).digest("base64url"),
    code_challenge_method: "S256",
    ...(wantsPrivate && { scope: "repo" }),
  });
  return `${app.web}/login/oauth/authorize?${query}`;
}

/** GitHub reports a refusal with a status of success, so only the body tells. */
function fieldOf(reply: Reply, name: string): string {
  try {
    return v.parse(v.pipe(v.string(), v.regex(/^[!-~]{1,1000}$/)), Reflect.get(Object(json(reply)), name));
  } catch {
    throw new ChangelensError("unauthorized", "GitHub did not accept the sign-in.", { hint: "Try it again." });
  }
}

/** Trades the code for a token, and learns whose it is. Nothing of this is cached or tried twice. */
export async function redeem(app: OAuthApp, code: string, attempt: Attempt, context: Context): Promise<Account> {
  const { patience } = defaultTiming;
  const form = {
    client_id: app.id,
    client_secret: app.secret,
    code,
    redirect_uri: attempt.callback,
    code_verifier: attempt.verifier,
  };
  // As for a stranger, so that no redirect takes the secret to another host.
  const visitor = { isPublic: true };
  const granted = await exchange(
    `${app.web}/login/oauth/access_token`,
    {
      service: { name: "GitHub", origin: new URL(app.web).origin, accessHint: "", credentials: () => ({}) },
      headers: { accept: "application/json", "content-type": "application/x-www-form-urlencoded" },
      body: String(new URLSearchParams(form)),
      patience,
    },
    { ...context, visitor },
  );
  const token = fieldOf(granted, "access_token");
  const { api, service } = await gitHubAccess(undefined, { ...context, visitor: { ...visitor, gitHubToken: token } });
  const user = await exchange(`${api}/user`, { service, headers: { accept: "application/json" }, patience }, context);
  return { login: fieldOf(user, "login"), token };
}
