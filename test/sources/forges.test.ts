import { describe, expect, test } from "vitest";
import { compareForServer } from "../../src/compare/index.ts";
import { parseTarget } from "../../src/compare/target.ts";
import { startForge } from "../support/forges.ts";
import { release } from "../support/github.ts";
import { startNpm } from "../support/npm.ts";
import { codesOf, textsOf, userWith, versionsOf } from "../support/reports.ts";
import { startServer } from "../support/server.ts";

const CHANGELOG = "## 2.0.0\n\n- Add wicks\n\n## 1.0.0\n\n- First light\n";
const releases = [release("v2.0.0", "- Add wicks")];

test.each([
  ["gitlab:a/b/c", "gitlab", "https://gitlab.com/a/b/c", null],
  ["gitlab.com/a/b/c/-/tree/main/lib", "gitlab", "https://gitlab.com/a/b/c", "lib"],
  ["gitlab:https://code.example/a/b/c", "gitlab", "https://code.example/a/b/c", null],
  ["https://own.example/a/b/c", "gitlab", "https://own.example/a/b/c", null],
  ["git@own.example:a/b/c.git", "gitlab", "https://own.example/a/b/c", null],
  ["codeberg:a/b", "gitea", "https://codeberg.org/a/b", null],
  ["forgejo:https://code.example/a/b", "gitea", "https://code.example/a/b", null],
  ["gitea:code.example/a/b", "gitea", "https://code.example/a/b", null],
  ["https://codeberg.org/a/b/src/branch/main/docs/NEWS.md", "gitea", "https://codeberg.org/a/b", "docs/NEWS.md"],
  ["bitbucket:a/b", "bitbucket", "https://bitbucket.org/a/b", null],
  ["https://bitbucket.org/a/b/src/main/lib/", "bitbucket", "https://bitbucket.org/a/b", "lib/"],
  ["https://other.example/a/b", "github", "https://other.example/a/b", null],
])("%s is on %s", (source, forge, url, inside) => {
  expect(parseTarget(source, { GITLAB_HOST: "own.example" }).location).toMatchObject({ forge, url, inside });
});

describe.each([
  ["gitlab", "gitlab:", "GITLAB_TOKEN"],
  ["gitea", "codeberg:", "GITEA_TOKEN"],
  ["bitbucket", "bitbucket:", "BITBUCKET_TOKEN"],
])("%s", (kind, prefix, variable) => {
  const source = `${prefix}acme/lantern`;
  const start = (settings) =>
    startForge(kind, { "acme/lantern": { files: { "CHANGELOG.md": CHANGELOG }, ...settings } });

  test("finds a changelog in docs, past the first page of a folder", async () => {
    const others = Object.fromEntries(Array.from({ length: 150 }, (_, index) => [`a${index}.txt`, "x"]));
    const forge = await start({ files: { ...others, "docs/CHANGES.md": CHANGELOG } });
    const report = await userWith(forge.env).compare(source);
    expect(textsOf(report)).toEqual(["Add wicks"]);
    expect(report.releases[0].changelogUrl).toMatch(/acme\/lantern\/.*docs\/CHANGES\.md$/);
  });

  test("shows a private repository to its token, and never to a stranger", async () => {
    const forge = await start({ token: "secret" });
    const user = userWith(forge.env, { [variable]: "secret" });
    expect(textsOf(await user.compare(source))).toEqual(["Add wicks"]);
    const stranger = compareForServer({ visitor: { isPublic: true } }, source, undefined, user);
    await expect(stranger).rejects.toMatchObject({ code: "not-found" });
    await expect(userWith(forge.env).compare(source)).rejects.toMatchObject({
      hint: expect.stringContaining(variable),
    });
  });

  test("keeps the token from a host that it redirects to", async () => {
    const [forge, elsewhere] = await Promise.all([start(), startServer(() => ({ status: 404 }))]);
    forge.intercept = () => ({ status: 302, headers: { location: elsewhere.url } });
    await expect(userWith(forge.env, { [variable]: "secret" }).compare(source)).rejects.toThrow();
    expect(JSON.stringify(forge.requests[0].headers)).toContain("secret");
    expect(JSON.stringify(elsewhere.requests.map(({ headers }) => headers))).toMatch(/^(?!.*secret).*changelens/);
  });

  test("warns of a list that stops short", async () => {
    const forge = await start({ releases: Array.from({ length: 120 }, (_, index) => release(`v2.${index}.0`)) });
    forge.intercept = ({ url }) =>
      url.searchParams.has("page") ? { status: 429, headers: { "retry-after": "900" } } : undefined;
    expect(codesOf(await userWith(forge.env).compare(source))).toContain("releases-cut-off");
  });

  test("gives the notes of an npm package", async () => {
    const repository = `${{ gitlab: "https://gitlab.com", gitea: "https://codeberg.org" }[kind] ?? "https://bitbucket.org"}/acme/lantern`;
    const [forge, npm] = await Promise.all([start(), startNpm({ lantern: { repository, versions: { "2.0.0": {} } } })]);
    expect(textsOf(await userWith(forge.env, npm.env).compare("lantern"))).toEqual(["Add wicks"]);
  });
});

describe("a self-hosted forge", () => {
  const start = () => startForge("gitlab", { "acme/lights/lantern": { releases } });

  test("is named by a prefix, and then gets no token", async () => {
    const forge = await start();
    const report = await userWith({ GITLAB_TOKEN: "secret" }).compare(`gitlab:${forge.url}/acme/lights/lantern`);
    expect(textsOf(report)).toEqual(["Add wicks"]);
    expect(forge.requests.some(({ headers }) => headers["private-token"])).toBe(false);
  });

  test("or by GITLAB_HOST, and then gets the token in place of the public one", async () => {
    const [own, open] = await Promise.all([start(), start()]);
    const user = userWith(open.env, { GITLAB_HOST: own.url, GITLAB_TOKEN: "secret" });
    await user.compare(`${own.url}/acme/lights/lantern`);
    await user.compare("gitlab:acme/lights/lantern");
    expect([own, open].map(({ requests }) => requests[0].headers["private-token"])).toEqual(["secret", undefined]);
  });

  test("is not contacted for a package's metadata or for a stranger, unless it is configured", async () => {
    const forge = await start();
    const repository = `${forge.url}/acme/lights/lantern/-/tree/main`;
    const npm = await startNpm({ lantern: { repository, versions: { "2.0.0": {} } } });
    expect(codesOf(await userWith(npm.env).compare("lantern"))).toContain("notes-unavailable");
    const stranger = compareForServer({ visitor: { isPublic: true } }, repository, undefined, userWith());
    await expect(stranger).rejects.toMatchObject({ code: "forbidden" });
    expect(forge.requests).toEqual([]);
    expect(textsOf(await userWith(npm.env, { GITLAB_HOST: forge.url }).compare("lantern"))).toEqual(["Add wicks"]);
  });
});

test("GitLab's upcoming release is not the latest", async () => {
  const upcoming = release("v3.0.0", "- Soon", { upcoming_release: true });
  const forge = await startForge("gitlab", { "acme/lantern": { releases: [upcoming, ...releases] } });
  expect(versionsOf(await userWith(forge.env).compare("gitlab:acme/lantern"))).toEqual(["2.0.0"]);
});

test("a Gitea repository with releases turned off still has its changelog", async () => {
  const forge = await startForge("gitea", {
    "acme/lantern": { hasReleases: false, files: { "CHANGELOG.md": CHANGELOG } },
  });
  expect(textsOf(await userWith(forge.env).compare("codeberg:acme/lantern"))).toEqual(["Add wicks"]);
});

test("a tag on Bitbucket that the changelog lacks is a release without notes", async () => {
  const repository = { releases: [release("v2.0.1"), release("nightly")], files: { "CHANGELOG.md": CHANGELOG } };
  const forge = await startForge("bitbucket", { "acme/lantern": repository });
  const report = await userWith(forge.env).compare("bitbucket:acme/lantern", "1.0.0..");
  expect(report.warnings).toContainEqual({ code: "notes-missing", message: "2.0.1 was published without notes." });
});

test("a GitLab project that has turned releases off gives its changelog, also offline", async () => {
  const forge = await startForge("gitlab", { "a/b": { hasReleases: false, files: { "CHANGELOG.md": CHANGELOG } } });
  const { compare } = userWith(forge.env);
  for (const offline of [false, true]) {
    const report = await compare("gitlab:a/b", "1.0.0..2.0.0", { offline });
    expect([textsOf(report), codesOf(report)]).toEqual([["Add wicks"], ["major-without-breaks"]]);
  }
});

test.each([
  ["gitlab:acme/tools/releases", "acme/tools/releases"],
  ["git@gitlab.com:acme/src/tags.git", "acme/src/tags"],
  ["https://gitlab.com/acme/tools/releases/-/releases/v2.0.0", "acme/tools/releases"],
  ["https://gitlab.com/acme/tools/issues/-/issues/3", "acme/tools/issues"],
  ["https://gitlab.com/acme/tools/compare/app", "acme/tools/compare/app"],
  ["https://gitlab.com/acme/tools/issues", "acme/tools"],
  ["https://gitlab.com/acme/tools/tags/v1.0", "acme/tools"],
  ["https://gitlab.com/acme/tools/tree/main/lib", "acme/tools"],
  ["https://github.com/acme/releases/releases/tag/v1.0", "acme/releases"],
])("%s is the project %s", (source, path) => {
  expect(parseTarget(source).location.path).toBe(path);
});

test("a project that is named like a page keeps its name in links", async () => {
  const forge = await startForge("gitlab", { "acme/tools/releases": { releases, formerName: "acme/old" } });
  const { compare } = userWith(forge.env);
  for (const source of ["gitlab:acme/old", "https://gitlab.com/acme/tools/releases/-/releases/v2.0.0"]) {
    const report = await compare(source);
    expect([report.source.url, versionsOf(report)]).toEqual(["https://gitlab.com/acme/tools/releases", ["2.0.0"]]);
  }
});
