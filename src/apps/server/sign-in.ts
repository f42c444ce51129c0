import { randomBytes } from "node:crypto";
import { type Context, Hono } from "hono";
import { rethrowIfUnexpected } from "../../core/model/errors.ts";
import { createContext } from "../../io/context.ts";
import { fail } from "./failure.ts";
import { isCrossSite } from "./guards.ts";
import { type Account, type Attempt, authorizeUrl, type OAuthApp, redeem } from "./oauth.ts";
import { SealedCookie } from "./sealed-cookie.ts";
import type { Settings } from "./settings.ts";

const SECONDS = { attempt: 10 * 60, account: 14 * 24 * 60 * 60 };

export interface SignIn {
  routes: Hono;
  account: SealedCookie<Account>;
}

const random = (): string => randomBytes(32).toString("base64url");

/** Only a page of our own, so that the sign-in cannot be used to send someone elsewhere. */
const ownPage = (path = ""): string => (/^\/(?:[a-z]+)?(?:\?[!-~]{0,2000})?$/.test(path) ? path : "/");

export function createSignIn(app: OAuthApp, settings: Settings): SignIn {
  const { cwd, env, log } = settings;
  const secret = env.CHANGELENS_SESSION_SECRET || app.secret;
  const attempts = new SealedCookie<Attempt & { back: string }>("changelens-sign-in", secret, SECONDS.attempt);
  const account = new SealedCookie<Account>("changelens-account", secret, SECONDS.account);
  const originOf = (c: Context): string => settings.origin ?? new URL(c.req.url).origin;
  const isSecure = (c: Context): boolean => originOf(c).startsWith("https:");
  const routes = new Hono();

  routes.use((c, next) => {
    c.header("cache-control", "no-store");
    return next();
  });

  routes.get("/login", (c) => {
    const attempt = { state: random(), verifier: random(), callback: `${originOf(c)}/auth/callback` };
    attempts.write(c, { ...attempt, back: ownPage(c.req.query("back")) }, isSecure(c));
    return c.redirect(authorizeUrl(app, attempt, c.req.query("private") !== undefined));
  });

  routes.get("/callback", async (c) => {
    const [attempt, { code, state }] = [attempts.read(c), c.req.query()];
    const failed = `${attempt?.back ?? "/"}#sign-in-failed`;
    attempts.remove(c);
    if (!attempt || attempt.state !== state || !code) return c.redirect(failed);
    try {
      account.write(c, await redeem(app, code, attempt, createContext({ cwd, env }, [])), isSecure(c));
      return c.redirect(attempt.back);
    } catch (error) {
      log(`A sign-in failed: ${rethrowIfUnexpected(error).message}`);
      return c.redirect(failed);
    }
  });

  routes.post("/logout", (c) => {
    if (isCrossSite(c))
      return fail(c, {
        code: "forbidden",
        message: "Another site cannot sign you out.",
        hint: "Use the page's own button.",
      });
    account.remove(c);
    return c.body(null, 204);
  });

  return { routes, account };
}
