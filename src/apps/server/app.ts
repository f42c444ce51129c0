import { Hono } from "hono";
import { createApi } from "./api.ts";
import { fail, failWith } from "./failure.ts";
import { localOnly, rateLimit, securityHeaders } from "./guards.ts";
import { oauthAppIn } from "./oauth.ts";
import { createPages } from "./pages.ts";
import type { SharedStore } from "./redis.ts";
import type { Settings } from "./settings.ts";
import { createSignIn } from "./sign-in.ts";

export function createApp(settings: Settings, pageFolder: string, shared: SharedStore | undefined): Hono {
  const app = new Hono();
  const oauthApp = oauthAppIn(settings.env);
  const signIn = oauthApp && createSignIn(oauthApp, settings);

  app.use(securityHeaders());
  if (settings.isPublic) {
    const limit = rateLimit(settings, shared);
    app.use("/api/*", limit).use("/auth/*", limit);
  } else app.use(localOnly());

  app.get("/healthz", (c) => c.json({ status: "ok" }, 200, { "cache-control": "no-store" }));
  app.route("/api", createApi(settings, shared, signIn));
  app.all("/api/*", (c) =>
    fail(c, {
      code: "not-found",
      message: "The API has no such route.",
      hint: "Use GET on /api/compare, /api/versions or /api/search.",
    }),
  );
  if (signIn) app.route("/auth", signIn.routes);
  app.route("/", createPages(pageFolder, settings));
  app.onError((error, c) => failWith(c, error, settings.log));
  return app;
}
