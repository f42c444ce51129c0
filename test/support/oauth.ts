import { createHash, randomUUID } from "node:crypto";

export const OAUTH_APP = { GITHUB_CLIENT_ID: "app-id", GITHUB_CLIENT_SECRET: "app-secret" };

/** GitHub's web flow, as `routes` of the stand-in. Whoever comes is signed in, with the token `token-of-LOGIN`. */
export function oauthRoutes(login = () => "keeper") {
  const granted = new Map();
  return {
    "/login/oauth/authorize"({ url: { searchParams: query } }) {
      const code = randomUUID();
      granted.set(code, { login: login(), ...Object.fromEntries(query) });
      return {
        status: 302,
        headers: { location: `${query.get("redirect_uri")}?code=${code}&state=${query.get("state")}` },
      };
    },
    "/login/oauth/access_token"({ body }) {
      const form = Object.fromEntries(new URLSearchParams(body));
      const grant = granted.get(form.code);
      granted.delete(form.code);
      const isRight =
        grant?.code_challenge_method === "S256" &&
        grant.code_challenge === createHash("sha256").update(form.code_verifier).digest("base64url") &&
        grant.redirect_uri === form.redirect_uri &&
        form.client_secret === OAUTH_APP.GITHUB_CLIENT_SECRET;
      return { body: isRight ? { access_token: `token-of-${grant.login}` } : { error: "bad_verification_code" } };
    },
    "/user": ({ headers }) => ({ body: { login: headers.authorization.replace("Bearer token-of-", "") } }),
  };
}
