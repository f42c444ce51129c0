import { describe, expect, test } from "vitest";
import { gitHubAccess } from "../../src/sources/forges/github/access.ts";
import { rateLimited, release, startGitHub } from "../support/github.ts";
import { codesOf, textsOf, userWith, versionsOf } from "../support/reports.ts";
import { startServer } from "../support/server.ts";

const many = (amount) => Array.from({ length: amount }, (_, index) => release(`v1.${amount - index - 1}.0`));
const isPage = (path) => path.includes("/releases?");

async function setUp(repository, env = {}) {
  const github = await startGitHub({ "acme/lantern": repository });
  const user = userWith(github.env, env);
  return { github, user, compare: (range, options) => user.compare("acme/lantern", range, options) };
}

describe("releases", () => {
  test("are sorted by version, without drafts, and linked", async () => {
    const releases = [
      release("v1.9.1"),
      release("v3.0.0", "- Secret", { draft: true }),
      release("v2.0.0"),
      release("v1.10.0"),
    ];
    const report = await (await setUp({ releases })).compare("..");
    expect(versionsOf(report)).toEqual(["2.0.0", "1.10.0", "1.9.1"]);
    expect(report.source).toMatchObject({
      kind: "github",
      name: "acme/lantern",
      url: "https://github.com/acme/lantern",
    });
    expect(report.releases[0]).toMatchObject({
      tag: "v2.0.0",
      date: "2024-05-06",
      url: expect.stringMatching(/tag\/v2\.0\.0$/),
    });
  });

  test.each([false, true])("come from every page (no last link: %s)", async (omitLast) => {
    const { github, compare } = await setUp({ releases: many(450), omitLast });
    expect((await compare("..")).releases).toHaveLength(450);
    expect(github.paths().filter(isPage)).toHaveLength(5);
  });

  test("are fetched a few pages at a time", async () => {
    const { github, compare } = await setUp({ releases: many(1200) });
    let [open, most] = [0, 0];
    github.intercept = async () => {
      most = Math.max(most, ++open);
      await new Promise((resolve) => setTimeout(resolve, 30));
      open--;
    };
    await compare("1.1198.0..");
    expect(most).toBeGreaterThan(1);
    expect(most).toBeLessThanOrEqual(4);
  });

  test("past the paging cap come by tag", async () => {
    const report = await (await setUp({ releases: many(205), cap: 200 })).compare("1.2.0..1.6.0");
    expect(versionsOf(report)).toEqual(["1.6.0", "1.5.0", "1.4.0", "1.3.0"]);
    expect(codesOf(report)).toEqual(["releases-capped"]);
  });

  test("past the cap and the request budget are said to be missing", async () => {
    const { github, compare } = await setUp({ releases: many(300), cap: 200 });
    expect(codesOf(await compare(".."))).toContain("releases-cut-off");
    expect(github.paths().filter((path) => !isPage(path)).length).toBeLessThanOrEqual(6);
  });

  test("of a page that fails are said to be missing", async () => {
    const { github, compare } = await setUp({ releases: many(150) });
    github.intercept = ({ url }) => (url.searchParams.get("page") === "2" ? rateLimited() : undefined);
    const report = await compare("..");
    expect(report.releases).toHaveLength(100);
    expect(codesOf(report)).toContain("releases-cut-off");
  });

  test("come in smaller pages when GitHub gives up on a large one", async () => {
    const { github, compare } = await setUp({ releases: many(60) });
    github.intercept = ({ url }) => (url.searchParams.get("per_page") === "100" ? { status: 504 } : undefined);
    expect((await compare("..")).releases).toHaveLength(60);
  });

  test("without a version in the tag are named in a warning", async () => {
    const report = await (await setUp({ releases: [release("nightly"), release("v1.0.0")] })).compare("..");
    expect(report.warnings).toEqual([{ code: "tags-skipped", message: expect.stringContaining("nightly") }]);
  });

  test("can say in their name that they break", async () => {
    const report = await (
      await setUp({ releases: [release("v1.1.0", "- A", { name: "v1.1.0 BREAKING: a round base" })] })
    ).compare();
    expect(report.changes[0]).toMatchObject({ text: "BREAKING: a round base", category: "breaking" });
  });

  test.each([
    ["compare/v1.0.0...v1.2.0", ["1.2.0", "1.1.0"]],
    ["compare/v1.1.0...main", ["1.3.0", "1.2.0"]],
    ["releases/tag/v1.1.0", ["1.1.0"]],
    ["releases", ["1.3.0"]],
  ])("are chosen by the address %s", async (page, versions) => {
    const { user } = await setUp({ releases: many(4) });
    expect(versionsOf(await user.compare(`https://github.com/acme/lantern/${page}`))).toEqual(versions);
  });

  test("that have long since moved to package tags are pointed out", async () => {
    const releases = [release("wick@3.0.0", "- New", { published_at: "2026-01-01T00:00:00Z" }), release("v1.0.0")];
    expect((await (await setUp({ releases })).compare()).warnings).toEqual([
      { code: "tags-skipped", message: expect.stringContaining("wick") },
    ]);
  });

  test("of a renamed repository are followed, at the cost of one request", async () => {
    const { github, user } = await setUp({ releases: many(2), formerName: "acme/lamp" });
    const report = await user.compare("acme/lamp", "..");
    expect(report.source.name).toBe("acme/lantern");
    expect(codesOf(report)).toEqual(["repository-moved"]);
    expect(github.paths().filter((path) => path.includes("lamp"))).toHaveLength(1);
  });
});

describe("the changelog file", () => {
  const changelog =
    "## 2.0.0\n### Removed\n- `wick()`\n\n## 1.1.0\n- Add a dimmer\n\n## 1.0.1\n- Fix the flicker\n\n## 1.0.0\n- First light\n";

  test("stands in for releases that are empty, point to it, or do not exist", async () => {
    const releases = [
      release("v2.0.0", "See the [changelog](CHANGELOG.md) for details."),
      release("v1.1.0", null),
      release("v1.0.0"),
    ];
    const report = await (await setUp({ releases, files: { "CHANGELOG.md": changelog } })).compare("1.0.0..");
    expect(textsOf(report)).toEqual(["`wick()`", "Add a dimmer", "Fix the flicker"]);
    expect(report.warnings).toEqual([]);
  });

  test("adds the breaking changes that a release leaves out", async () => {
    const releases = [release("v2.0.0", "- Add a handle")];
    const report = await (await setUp({ releases, files: { "docs/changes.md": changelog } })).compare("2.0.0");
    expect(textsOf(report)).toEqual(["`wick()`", "Add a handle"]);
  });

  test.each(["CHANGELOG-2019.md", "changelogs/v0.md"])(
    "continues in %s only when the range needs it",
    async (archive) => {
      const files = { "CHANGELOG.md": changelog, [archive]: "## 0.9.0\n- Add a glass\n\n## 0.8.0\n- Add a base\n" };
      const { github, compare } = await setUp({ files });
      await compare("1.0.0..");
      expect(github.paths().join()).not.toContain(archive);
      expect(versionsOf(await compare("0.8.0..1.0.0"))).toEqual(["1.0.0", "0.9.0"]);
    },
  );

  test("is read in at most 40 parts for an anonymous user, who is told what was left", async () => {
    const years = Array.from({ length: 50 }, (_, index) => [
      `CHANGELOG-${2010 + index}.md`,
      `## 0.${index}.0\n- Old\n`,
    ]);
    const files = { "CHANGELOG.md": changelog, ...Object.fromEntries(years) };
    const anonymous = await setUp({ files });
    expect(codesOf(await anonymous.compare(".."))).toEqual(["notes-unavailable"]);
    expect(anonymous.github.paths().filter((path) => path.includes("/contents/")).length).toBeLessThanOrEqual(40);
    expect((await (await setUp({ files }, { GITHUB_TOKEN: "t" })).compare("..")).releases).toHaveLength(54);
  });

  test("answers alone when the list of releases fails", async () => {
    const routes = { "/releases": () => ({ body: "<html>" }) };
    const report = await (await setUp({ routes, files: { "CHANGELOG.md": changelog } })).compare("1.1.0");
    expect([textsOf(report), codesOf(report)]).toEqual([["Add a dimmer"], ["notes-unavailable"]]);
    await expect((await setUp({ routes })).compare()).rejects.toMatchObject({ code: "bad-reply" });
  });

  test.each([
    ["/git/trees/HEAD", null],
    ["/git/trees/HEAD", { message: "Hello" }],
    ["/contents/CHANGELOG.md", { message: "Hello" }],
    ["/contents/CHANGELOG.md", "<!DOCTYPE html><title>Sign in to the network</title>"],
  ])("is not taken for absent when %s gives %j", async (path, nonsense) => {
    const repository = { releases: [release("v2.0.0", "- Add a handle")], files: { "CHANGELOG.md": changelog } };
    const [fresh, seasoned] = [await setUp(repository), await setUp(repository)];
    await seasoned.compare();
    const body = typeof nonsense === "string" ? nonsense : JSON.stringify(nonsense);
    for (const { github } of [fresh, seasoned])
      github.intercept = ({ url }) => (url.pathname.endsWith(path) ? { body } : undefined);
    expect(codesOf(await fresh.compare())).toEqual(["notes-unavailable"]);
    const report = await seasoned.compare();
    expect([textsOf(report), codesOf(report)]).toEqual([["`wick()`", "Add a handle"], ["stale-cache"]]);
  });

  test.each([
    [{ "CHANGELOG.md": "upstream connect error" }, ["changelog-skipped"]],
    [{ "CHANGELOG.md": "", "HISTORY.md": changelog }, ["changelog-skipped"]],
    [{ ChangeLog: "2024-01-02  Ada\n\n\t* wick.c: Trim it.\n" }, ["changelog-skipped"]],
    [{ ChangeLog: "2024-01-02  Ada\n\n\t* wick.c: Trim it.\n", NEWS: changelog }, []],
    [{ "CHANGELOG.md": "See the [releases](https://github.com/acme/lantern/releases)." }, []],
  ])("without releases gets a warning, unless it only points elsewhere (%#)", async (files, codes) => {
    expect(codesOf(await (await setUp({ releases: [release("v2.0.0")], files })).compare())).toEqual(codes);
  });

  test("can be named by its address", async () => {
    const { user } = await setUp({ files: { "notes/log.md": changelog } });
    const report = await user.compare("https://github.com/acme/lantern/blob/main/notes/log.md", "1.1.0");
    expect(textsOf(report)).toEqual(["Add a dimmer"]);
  });

  test("brings the upgrade guide to a report that crosses a major version", async () => {
    const { compare } = await setUp({ files: { "CHANGELOG.md": changelog, "UPGRADING.md": "Steps" } });
    const url = "https://github.com/acme/lantern/blob/HEAD/UPGRADING.md";
    expect((await compare("1.0.0..2.0.0")).guides).toEqual([{ title: "UPGRADING.md", url }]);
    expect((await compare("1.0.0..1.1.0")).guides).toBeUndefined();
  });
});

describe("a monorepo", () => {
  const releases = [release("@acme/wick@2.0.0", ""), release("@acme/wick-trim@5.0.0"), release("@acme/wick@1.0.0")];
  const files = {
    "CHANGELOG.md": "## 2.0.0\n- Of the root\n",
    "packages/wick/CHANGELOG.md": "## 2.0.0\n- Of the wick\n",
  };

  test("gives exactly the package's tags and its own changelog", async () => {
    const report = await (await setUp({ releases, files })).compare("1.0.0..", { package: "@acme/wick" });
    expect(textsOf(report)).toEqual(["Of the wick"]);
  });

  test.each([
    [undefined, "ambiguous-package"],
    ["oil", "unknown-package"],
  ])("lists its packages when the choice is %s", async (name, code) => {
    const { compare } = await setUp({ releases, files });
    await expect(compare("..", { package: name })).rejects.toMatchObject({
      code,
      hint: expect.stringContaining("@acme/wick-trim"),
    });
  });
});

describe("access", () => {
  test("a private repository needs its token, and is not served from the cache without it", async () => {
    const { user, compare } = await setUp({ releases: many(1), readers: ["secret"] });
    expect((await compare("..", { env: { ...user.env, GH_TOKEN: "secret" } })).releases).toHaveLength(1);
    await expect(compare("..")).rejects.toMatchObject({
      code: "not-found",
      hint: expect.stringContaining("GITHUB_TOKEN"),
    });
  });

  test("the token does not follow a redirect to another host", async () => {
    const elsewhere = await startServer(() => ({ body: [release("v1.0.0")] }));
    const { github, compare } = await setUp({}, { GITHUB_TOKEN: "secret" });
    github.intercept = ({ url }) =>
      isPage(url.href) ? { status: 302, headers: { location: elsewhere.url } } : undefined;
    await compare("..");
    expect(github.requests[0].headers).toMatchObject({
      authorization: "Bearer secret",
      "x-github-api-version": "2022-11-28",
    });
    expect(elsewhere.requests[0].headers.authorization).toBeUndefined();
  });

  test("an Enterprise host is named by its address, and gets only its own token", async () => {
    const enterprise = await startGitHub({ "acme/lantern": { releases: many(1) } });
    const address = `${enterprise.url}/acme/lantern`;
    await userWith({ GITHUB_TOKEN: "public" }).compare(address, "..");
    expect(enterprise.paths()[0]).toMatch(/^\/api\/v3\/repos\//);
    expect(enterprise.requests.map(({ headers }) => headers.authorization).filter(Boolean)).toEqual([]);
    await userWith({ GH_HOST: new URL(address).host, GH_ENTERPRISE_TOKEN: "own" }).compare(address, "..");
    expect(enterprise.requests.at(-1).headers.authorization).toBe("Bearer own");
  });

  test("an exhausted limit says when it resets and how to give a token", async () => {
    const { github, compare } = await setUp({});
    github.intercept = () => rateLimited(30);
    await expect(compare("..")).rejects.toMatchObject({
      code: "rate-limited",
      message: expect.stringMatching(/resets at \d\d:\d\d UTC, in 30 minutes/),
      hint: expect.stringContaining("GITHUB_TOKEN"),
    });
    expect(github.requests).toHaveLength(1);
  });

  test("a refused token is not mistaken for a limit", async () => {
    const { github, compare } = await setUp({}, { GITHUB_TOKEN: "expired" });
    github.intercept = () => ({ status: 401, body: { message: "Bad credentials" } });
    await expect(compare("..")).rejects.toMatchObject({ code: "unauthorized" });
  });
});

test.each(["has an IP allow list enabled", "Resource protected by organization SAML enforcement."])(
  "a public repository is read without the token after: %s",
  async (message) => {
    const { github, compare } = await setUp({ releases: [release("v1.0.0")] }, { GITHUB_TOKEN: "secret" });
    github.intercept = ({ headers }) => (headers.authorization ? { status: 403, body: { message } } : undefined);
    expect(textsOf(await compare())).toEqual(["Changes of v1.0.0"]);
  },
);

describe("on an Enterprise runner", () => {
  const runner = { GITHUB_SERVER_URL: "https://code.example", GITHUB_TOKEN: "secret" };

  test("github.com has its own API, which does not get the token", async () => {
    const env = { ...runner, GITHUB_API_URL: "https://code.example/api/v3", PATH: "" };
    const { api, web, hasToken } = await gitHubAccess("https://github.com", { env });
    expect([api, web, hasToken]).toEqual(["https://api.github.com", "https://github.com", false]);
  });

  test.each(["acme/lantern", "https://code.example/acme/lantern"])("%s is on the runner's host", async (source) => {
    const { user } = await setUp({ readers: ["secret"], releases: [release("v1.0.0")] }, runner);
    expect((await user.compare(source)).source.url).toBe("https://code.example/acme/lantern");
  });
});
