import { beforeAll, describe, expect, test, vi } from "vitest";
import { programs } from "../../../scripts/programs.js";
import { startApp } from "../../support/app.ts";
import { release, startGitHub } from "../../support/github.ts";
import { startNpm } from "../../support/npm.ts";
import { OAUTH_APP, oauthRoutes } from "../../support/oauth.ts";
import { startRedis } from "../../support/redis.ts";
import { scratch } from "../../support/scratch.ts";
import { startServer } from "../../support/server.ts";

const releases = [release("v1.0.0")];
const SECRET = "/api/compare?source=acme/secret";
let github, elsewhere, env, app, login;

beforeAll(async () => {
  elsewhere = await startServer(() => ({ body: releases }));
  github = await startGitHub(
    {
      "acme/lantern": { releases },
      "acme/secret": {
        releases: [release("v1.0.0", "- The secret recipe")],
        readers: ["server-token", "token-of-keeper"],
      },
      "acme/moved": { routes: { "/releases": () => ({ status: 302, headers: { location: elsewhere.url } }) } },
    },
    { routes: oauthRoutes(() => login) },
  );
  const npm = await startNpm({
    "@acme/private": { token: "npm-token", versions: { "1.0.0": {} } },
    "of-secret": { repository: "acme/secret", versions: { "1.0.0": {} } },
    astray: {
      repository: `${elsewhere.url}/a/b`,
      versions: { "1.0.0": { dist: { tarball: `${elsewhere.url}/a.tgz` } } },
    },
  });
  const cwd = scratch({
    "notes/CHANGELOG.md": "## 1.0.0\n- Local\n",
    "package.json": {},
    ".npmrc": `${npm.url.slice(5)}/:_authToken=npm-token`,
  });
  env = { ...github.env, ...npm.env, ...OAUTH_APP, GITHUB_SERVER_URL: github.url, GITHUB_TOKEN: "server-token" };
  app = await startApp(["--public"], { cwd, env });
});

describe("a stranger", () => {
  test("reads what is public, which caches may keep", async () => {
    const { status, headers } = await app.get("/api/compare?source=acme/lantern");
    expect([status, headers.get("cache-control")]).toEqual([200, "public, max-age=60"]);
  });

  test.each([
    ["/api/compare?source=notes/CHANGELOG.md", 403],
    ["/api/versions?source=.", 403],
    ["/api/compare?source=notes", 404],
    ["/api/project", 404],
  ])("reads no local path through %s", async (path, status) => expect((await app.get(path)).status).toBe(status));

  test.each([
    ["an address", () => `${elsewhere.url}/acme/lantern`],
    ["a redirect", () => "acme/moved"],
    ["a package's metadata", () => "astray"],
  ])("reaches no other host through %s", async (_, source) => {
    expect((await app.get(`/api/compare?source=${source()}`)).body.error.code).toBe("forbidden");
    expect(elsewhere.requests).toEqual([]);
  });

  test("cannot tell a private repository from one that does not exist", async () => {
    const [secret, absent] = await Promise.all([app.get(SECRET), app.get("/api/compare?source=acme/absent")]);
    expect([secret.status, JSON.stringify(secret.body).replace("secret", "absent")]).toEqual([
      404,
      JSON.stringify(absent.body),
    ]);
    expect((await app.get("/api/versions?source=acme/secret")).status).toBe(404);
    expect((await app.get("/api/search?q=secret")).body.results.map(({ source }) => source)).toEqual(["of-secret"]);
    expect(JSON.stringify((await app.get("/api/compare?source=of-secret")).body)).not.toContain("recipe");
  });

  test("is not let in on an old word that a repository is public", async () => {
    expect((await app.get("/api/compare?source=acme/lantern&to=1")).status).toBe(200);
    github.intercept = ({ url }) => (url.pathname === "/repos/acme/lantern" ? { status: 500 } : undefined);
    const { status } = await app.get("/api/compare?source=acme/lantern&to=1.0");
    github.intercept = undefined;
    expect(status).toBe(502);
  });

  test("does not get the server's npm token", async () => {
    expect((await app.get("/api/compare?source=@acme/private")).status).toBe(401);
  });
});

describe("signing in", () => {
  const cookieOf = ({ headers }) => headers.getSetCookie().at(-1);
  const sent = (reply) => ({ cookie: cookieOf(reply).split(";")[0] });

  async function signIn(name, { back = "/", tamper = (path) => path } = {}) {
    login = name;
    const start = await app.get(`/auth/login?back=${encodeURIComponent(back)}`);
    const granted = await fetch(start.headers.get("location"), { redirect: "manual" });
    return app.get(tamper(granted.headers.get("location").slice(app.url.length)), sent(start));
  }

  test("keeps the token in a sealed cookie, and goes back", async () => {
    const reply = await signIn("keeper", { back: "/compare?source=acme/secret" });
    expect(reply.headers.get("location")).toBe("/compare?source=acme/secret");
    expect(cookieOf(reply)).toMatch(/HttpOnly; SameSite=Lax/);
    expect(Buffer.from(sent(reply).cookie.split("=")[1], "base64url").includes("token-of")).toBe(false);
    expect((await app.get("/api/session", sent(reply))).body.login).toBe("keeper");
    expect((await app.get("/api/session", { cookie: sent(reply).cookie.replace("=", "=A") })).body.login).toBeNull();
  });

  test("shows a private repository to its reader, and then to no one else", async () => {
    const own = await app.get(SECRET, sent(await signIn("keeper")));
    expect([own.status, own.headers.get("cache-control")]).toEqual([200, "private, no-cache"]);
    expect((await app.get(SECRET, sent(await signIn("passer")))).status).toBe(404);
    expect((await app.get(SECRET)).status).toBe(404);
  });

  test.each(["state", "code"])("fails with a wrong %s", async (name) => {
    const reply = await signIn("keeper", { tamper: (path) => path.replace(`${name}=`, `${name}=x`) });
    expect(reply.headers.get("location")).toBe("/#sign-in-failed");
    expect(cookieOf(reply)).not.toContain("account");
  });

  test.each(["//evil.example", "/\\evil.example", "https://evil.example"])("does not lead on to %s", async (back) => {
    expect((await signIn("keeper", { back })).headers.get("location")).toBe("/");
  });

  test("asks for private repositories only on request", async () => {
    const scopeAt = async (path) => new URL((await app.get(path)).headers.get("location")).searchParams.get("scope");
    expect([await scopeAt("/auth/login"), await scopeAt("/auth/login?private")]).toEqual([null, "repo"]);
  });

  test.each(["acme/lantern", "of-secret"])("ends when GitHub no longer takes the token for %s", async (source) => {
    const cookie = sent(await signIn("leaver"));
    github.intercept = () => ({ status: 401 });
    const reply = await app.get(`/api/compare?source=${source}`, cookie);
    github.intercept = undefined;
    expect([reply.status, cookieOf(reply)]).toEqual([401, expect.stringContaining("Max-Age=0")]);
    expect(app.log()).not.toMatch(/token-of|server-token|app-secret/);
  });

  test("outlasts another service's refusal", async () => {
    const reply = await app.get("/api/compare?source=@acme/private", sent(await signIn("stayer")));
    expect([reply.status, reply.headers.get("set-cookie")]).toEqual([401, null]);
  });
});

/** How many requests pass before one is refused. The count starts anew each minute, so a try that spans two is repeated. */
async function allowance(apps, headersOf = () => ({})) {
  const minute = () => Math.floor(Date.now() / 60_000);
  const started = minute();
  for (let passed = 0; passed < 500; passed++) {
    const { status } = await apps[passed % apps.length].get("/api/session", headersOf(passed));
    if (minute() !== started) return (await allowance(apps, headersOf)) + (status === 200 ? 1 : 0);
    if (status === 429) return passed;
  }
  return Infinity;
}

describe("the rate limit", () => {
  test("allows a burst, believes no forged address, and spares /healthz", async () => {
    const own = await startApp(["--public"]);
    expect(await allowance([own], (index) => ({ "x-forwarded-for": `192.0.2.${index}` }))).toBeOneOf([120, 121]);
    expect((await own.get("/healthz")).status).toBe(200);
  });

  test("counts by the address that a proxy saw, and by the network in IPv6", async () => {
    const own = await startApp(["--public"], { env: { CHANGELENS_PROXIES: "1", CHANGELENS_RATE_LIMIT: "5" } });
    expect(
      await allowance([own], (index) => ({ "x-forwarded-for": `192.0.2.${index}, 2001:db8::${index}` })),
    ).toBeOneOf([5, 6]);
    expect((await own.get("/api/session", { "x-forwarded-for": "2001:db8:1::1" })).status).toBe(200);
  });
});

describe.skipIf(!programs.redis)("on one Redis", () => {
  const pair = (settings) => Promise.all([1, 2].map(() => startApp(["--public"], { env: { ...env, ...settings } })));

  test("the second server answers without calling the forge", async () => {
    const [first, second] = await pair((await startRedis()).env);
    const { body } = await first.get("/api/compare?source=acme/lantern");
    github.requests = [];
    expect(await second.get("/api/compare?source=acme/lantern")).toMatchObject({ status: 200, body });
    expect(github.requests).toEqual([]);
  });

  test("servers share the rate limit", async () => {
    expect(await allowance(await pair({ ...(await startRedis()).env, CHANGELENS_RATE_LIMIT: "10" }))).toBeOneOf([
      10, 11,
    ]);
  });

  test("a server answers while Redis hangs or is gone, and finds it again", async () => {
    const redis = await startRedis();
    const own = await startApp(["--public"], { env: { ...env, ...redis.env } });
    redis.child.kill("SIGSTOP");
    expect((await own.get("/api/compare?source=acme/lantern")).status).toBe(200);
    await redis.stop();
    expect((await own.get("/api/versions?source=acme/lantern")).status).toBe(200);
    await startRedis(redis.port);
    await vi.waitUntil(() => own.log().includes("Redis is back"), 20_000);
  });
});
