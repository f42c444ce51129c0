import { once } from "node:events";
import { symlinkSync, writeFileSync } from "node:fs";
import { get } from "node:http";
import { join } from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import { beforeAll, beforeEach, describe, expect, test, vi } from "vitest";
import { startApp } from "../../support/app.ts";
import { jsonOf, runCli } from "../../support/cli.ts";
import { rateLimited, release, startGitHub } from "../../support/github.ts";
import { startNpm } from "../../support/npm.ts";
import { textsOf, versionsOf } from "../../support/reports.ts";
import { scratch } from "../../support/scratch.ts";

const outside = scratch({ "CHANGELOG.md": "## 1.0.0\n- A secret\n" });
const cwd = scratch({
  "CHANGELOG.md": "## 1.0.0\n- Before\n",
  "package.json": { name: "shed", dependencies: { lantern: "1", absent: "1" } },
  "node_modules/lantern/package.json": { name: "lantern", version: "1.0.0" },
});
symlinkSync(outside, join(cwd, "linked"), "junction");

const releases = [release("v2.0.0", "- Many words. ".repeat(200)), release("v1.1.0-rc.1"), release("v1.0.0")];
let github, env, app;

beforeAll(async () => {
  github = await startGitHub({
    "acme/lantern": { releases, description: "It shines" },
    "acme/shared": { releases },
    "acme/flaky": { releases },
    "acme/parts": { releases: [release("wick@1.0.0"), release("wick@2.0.0"), release("oil@1.0.0")] },
  });
  const npm = await startNpm({ lantern: { repository: "acme/lantern", versions: { "1.0.0": {}, "2.0.0": {} } } });
  env = { ...github.env, ...npm.env };
  app = await startApp([], { cwd, env });
});
beforeEach(() => {
  [github.intercept, github.requests] = [undefined, []];
});

describe("/api/compare", () => {
  test("gives the report that the command does", async () => {
    const { status, body } = await app.get("/api/compare?source=acme/lantern&from=1.0.0&to=latest");
    expect([status, body]).toEqual([200, await jsonOf(["compare", "acme/lantern", "1.0.0..latest"], { env })]);
  });

  test("takes the package from its own parameter or from a tag", async () => {
    expect(versionsOf((await app.get("/api/compare?source=acme/parts&package=oil")).body)).toEqual(["1.0.0"]);
    expect(versionsOf((await app.get("/api/compare?repo=acme/parts&from=wick@1.0.0&to=latest")).body)).toEqual([
      "2.0.0",
    ]);
  });

  test.each([
    ["", 400, "bad-source"],
    ["source=acme/lantern&from=2.0.0&to=1.0.0", 400, "reversed-range"],
    ["source=acme/parts", 400, "ambiguous-package"],
    ["source=acme/nothing", 404, "not-found"],
    ["source=nothing", 404, "unknown-package"],
    ["source=./package.json", 422, "bad-json"],
    [`source=${join(outside, "CHANGELOG.md")}`, 403, "forbidden"],
    ["source=../no-such-folder/CHANGELOG.md", 403, "forbidden"],
    ["source=linked/CHANGELOG.md", 403, "forbidden"],
    ["source=linked", 404, "unknown-package"],
    ["source=-", 404, "unknown-package"],
  ])("answers ?%s with %i", async (query, status, code) => {
    const error = { code, message: expect.any(String), hint: expect.stringMatching(/^(?!.*--package)./) };
    expect(await app.get(`/api/compare?${query}`)).toMatchObject({ status, body: { error } });
  });

  test("passes on a forge's failures, and forgets them", async () => {
    github.intercept = () => ({ body: "<html>" });
    expect((await app.get("/api/compare?source=acme/flaky")).status).toBe(502);
    github.intercept = undefined;
    expect((await app.get("/api/compare?source=acme/flaky")).status).toBe(200);
  });

  test("says when a forge's limit resets", async () => {
    github.intercept = () => rateLimited(10);
    const { status, headers } = await (await startApp([], { env })).get("/api/compare?source=acme/lantern");
    expect([status, Math.round(headers.get("retry-after") / 60)]).toEqual([429, 10]);
  });

  test("shares one fetch among identical requests", async () => {
    github.intercept = () => sleep(100);
    const replies = await Promise.all(
      Array.from({ length: 10 }, () => app.get("/api/compare?source=acme/shared&from=1")),
    );
    expect(replies.map(({ status }) => status)).toEqual(Array(10).fill(200));
    expect(github.paths().filter((path) => path.includes("/releases"))).toHaveLength(1);
  });

  test("shows a local file as it is now", async () => {
    expect(textsOf((await app.get("/api/compare?source=CHANGELOG.md")).body)).toEqual(["Before"]);
    writeFileSync(join(cwd, "CHANGELOG.md"), "## 1.0.0\n- After\n");
    expect(textsOf((await app.get("/api/compare?source=CHANGELOG.md")).body)).toEqual(["After"]);
  });

  test.each(["br", "gzip"])("is compressed with %s, and has an ETag", async (encoding) => {
    const { headers } = await app.get("/api/compare?source=acme/lantern&from=1", { "accept-encoding": encoding });
    expect(headers.get("content-encoding")).toBe(encoding);
    expect(
      (await app.get("/api/compare?source=acme/lantern&from=1", { "if-none-match": headers.get("etag") })).status,
    ).toBe(304);
  });
});

test.each(["compare?source=", "search?q=", "upgrades?since="])("/api/%s refuses a long query", async (start) => {
  const { status, body } = await app.get(`/api/${start}${"a".repeat(2000)}`);
  expect([status, body.error.message]).toEqual([400, "The request is longer than 2000 characters."]);
});

test.each([[[]], [["--offline"]]])("a server started with %j names no flag to a visitor", async (flags) => {
  const { body } = await (await startApp(flags)).get("/api/compare?source=acme/lantern");
  expect(body.error.hint).not.toContain("--");
});

test("/api/versions lists versions, or the packages to choose from", async () => {
  expect((await app.get("/api/versions?source=acme/lantern")).body.versions).toMatchObject([
    { version: "2.0.0", date: "2024-05-06", prerelease: false },
    { version: "1.1.0-rc.1", prerelease: true },
    { version: "1.0.0" },
  ]);
  expect((await app.get("/api/versions?source=acme/parts")).body).toMatchObject({
    versions: [],
    packages: ["oil", "wick"],
  });
});

test("/api/versions asks no forge about a package", async () => {
  expect((await app.get("/api/versions?source=lantern")).body.versions).toHaveLength(2);
  expect(github.requests).toEqual([]);
});

test("/api/search gives what either service finds", async () => {
  expect((await app.get("/api/search?q=lant")).body.results).toEqual([
    { kind: "npm", source: "lantern", description: null },
    { kind: "github", source: "acme/lantern", description: "It shines" },
  ]);
  github.intercept = () => ({ status: 401 });
  expect((await app.get("/api/search?q=lante")).body).toMatchObject({ results: [{ kind: "npm" }], warnings: [{}] });
});

test("/api/project lists what is installed", async () => {
  expect((await app.get("/api/project")).body).toEqual({
    name: "shed",
    dependencies: [{ name: "lantern", version: "1.0.0" }],
  });
});

describe("the page", () => {
  test("has the comparison's title and preview, as text", async () => {
    const { body } = await app.get(`/compare?repo=acme/lantern&from=${encodeURIComponent('1.0.0"><script>$&')}`);
    const title = "acme/lantern 1.0.0&quot;&gt;&lt;script&gt;$&amp; → latest · changelens";
    expect(body).toContain(`<title>${title}</title>`);
    expect(body).toContain(`<meta property="og:title" content="${title}">`);
  });

  test("has a strict policy, and assets that are cached for good", async () => {
    const { headers, body } = await app.get("/");
    expect(headers.get("content-security-policy")).toMatch(/^default-src 'none'; script-src 'self';(?!.*unsafe)/);
    expect((await app.get(/\/assets\/[^"]+\.js/.exec(body)[0])).headers.get("cache-control")).toContain("immutable");
  });

  test.each(["/elsewhere", "/assets/..%2f..%2fcli.cjs", "/api/nothing"])("is not at %s", async (path) => {
    expect((await app.get(path)).status).toBe(404);
  });
});

test.each([
  [{ host: "localhost:1234" }, 200],
  [{ host: "rebound.example" }, 403],
  [{ host: "127.0.0.1.example" }, 403],
  [{ "sec-fetch-site": "cross-site" }, 403],
])("a local server answers %j with %i", async (headers, status) => {
  const [response] = await once(get(`${app.url}/api/session`, { headers }), "response");
  expect(response.resume().statusCode).toBe(status);
});

test("SIGTERM lets a request finish", async () => {
  const own = await startApp([], { env });
  github.intercept = () => sleep(300);
  const reply = own.get("/api/compare?source=acme/lantern");
  await vi.waitUntil(() => github.requests.length > 0, 20_000);
  own.child.kill("SIGTERM");
  expect(await Promise.all([reply.then(({ status }) => status), once(own.child, "exit")])).toEqual([200, [0, null]]);
});

test.each([
  [() => ["--port", new URL(app.url).port], {}, "the port is in use"],
  [() => [], { GITHUB_CLIENT_ID: "id" }, "needs both"],
  [() => [], { CHANGELENS_RATE_LIMIT: "many" }, "not a whole number"],
  [() => [], { CHANGELENS_REDIS_URL: "postgres://:secret@localhost" }, "not the address of a Redis server"],
])("a server that cannot start says why (%#)", async (args, settings, cause) => {
  const { status, stderr } = await runCli(["serve", ...args()], { env: settings });
  expect(status).toBeGreaterThan(0);
  expect(stderr).toContain(cause);
  expect(stderr).not.toContain("secret");
});
