import { join } from "node:path";
import { describe, expect, test } from "vitest";
import { jsonOf } from "../support/cli.ts";
import { CLOSED } from "../support/environment.ts";
import { rateLimited, release, startGitHub } from "../support/github.ts";
import { startNpm } from "../support/npm.ts";
import { codesOf, textsOf, userWith, versionsOf } from "../support/reports.ts";
import { scratch } from "../support/scratch.ts";
import { startServer } from "../support/server.ts";

const repository = { type: "git", url: "git+https://github.com/acme/lantern.git" };
const files = { "CHANGELOG.md": "## 1.1.0\n- Packed with it\n\n## 1.0.0\n- First light\n" };
const installed = (version) =>
  scratch({
    "node_modules/lantern/package.json": { name: "lantern", version },
    "node_modules/lantern/CHANGELOG.md": files["CHANGELOG.md"],
  });

async function setUp(lantern, forge = {}) {
  const [npm, github] = await Promise.all([startNpm({ lantern }), startGitHub({ "acme/lantern": forge })]);
  return { npm, github, ...userWith(npm.env, github.env) };
}

describe("with notes on the forge", () => {
  const versions = {
    "1.0.0": {},
    "1.0.1": { deprecated: "Catches fire" },
    "1.1.0": {},
    "1.2.0-nightly.1": {},
    "2.0.0": {},
  };
  const releases = ["v1.0.0", "v1.1.0", "v2.0.0"].map((tag) => release(tag));

  test("the registry adds versions without notes, and deprecations", async () => {
    const report = await (await setUp({ repository, versions }, { releases })).compare("lantern", "1.0.0..2.0.0");
    expect(report.source).toMatchObject({ kind: "npm", name: "lantern", url: "https://github.com/acme/lantern" });
    expect(versionsOf(report)).toEqual(["2.0.0", "1.1.0", "1.0.1"]);
    expect(report.releases[2].date).toBe("2024-01-02");
    expect(report.warnings).toEqual([
      { code: "notes-missing", message: "1.0.1 was published without notes." },
      { code: "deprecated", message: "1.0.1 is deprecated: Catches fire" },
      { code: "major-without-breaks", message: expect.stringContaining("2 is a new major version") },
    ]);
  });

  test("no range is from the installed version to the latest, else the newest release", async () => {
    const { compare } = await setUp({ repository, versions }, { releases });
    expect(versionsOf(await compare("lantern", undefined, { cwd: installed("1.0.1") }))).toEqual(["2.0.0", "1.1.0"]);
    expect(versionsOf(await compare("npm:lantern"))).toEqual(["2.0.0"]);
  });

  test("a package in a monorepo gets its own tags and folder", async () => {
    const forge = {
      releases: [release("lantern@1.1.0", ""), release("oil@1.1.0")],
      files: { "libs/a/CHANGELOG.md": "## 1.1.0\n- In its folder\n" },
    };
    const { compare } = await setUp({ repository: { ...repository, directory: "libs/a" }, versions }, forge);
    expect(textsOf(await compare("lantern", "1.1.0"))).toEqual(["In its folder"]);
  });
});

describe("the tarball", () => {
  const versions = { "1.0.0": {}, "1.1.0": { files } };

  test.each([
    ["there is no repository", undefined, undefined],
    ["the forge has nothing", repository, undefined],
    ["the repository is gone", "acme/gone", undefined],
    ["the forge's limit is used up", repository, rateLimited],
  ])("is read when %s", async (_, home, fault) => {
    const { github, compare } = await setUp({ repository: home, versions });
    github.intercept = fault && (() => fault());
    const report = await compare("lantern", "1.0.0..1.1.0");
    expect(textsOf(report)).toEqual(["Packed with it"]);
    expect(codesOf(report)).toEqual(["from-tarball"]);
  });

  test("is refused if it does not match its checksum", async () => {
    const { compare } = await setUp({ versions: { "1.1.0": { files, dist: { integrity: "sha512-AAAA" } } } });
    await expect(compare("lantern", "1.1.0")).rejects.toMatchObject({ code: "integrity" });
  });

  test("without a changelog does not hide that the forge failed", async () => {
    const { compare, env } = await setUp({ repository, versions: { "1.0.0": {} } });
    const failing = compare("lantern", "1.0.0", { env: { ...env, GITHUB_API_URL: CLOSED } });
    await expect(failing).rejects.toMatchObject({ code: "unreachable" });
  });

  test("is used in place of a host that only the package's metadata names", async () => {
    const stranger = await startServer(() => ({ body: [] }));
    const { compare } = await setUp({ repository: `${stranger.url}/acme/lantern`, versions });
    expect(codesOf(await compare("lantern", "1.1.0"))).toEqual(["from-tarball"]);
    expect(stranger.requests).toEqual([]);
  });

  test("is there offline, once it was read", async () => {
    const { npm, compare } = await setUp({ versions });
    await compare("lantern", "1.1.0");
    await npm.close();
    expect(textsOf(await compare("lantern", "1.1.0", { offline: true }))).toEqual(["Packed with it"]);
  });
});

describe("the user's configuration", () => {
  const packages = { "@acme/wick": { token: "secret", versions: { "1.1.0": { files } } } };

  test("gives a scope its registry and token, in the built command", async () => {
    const npm = await startNpm(packages);
    const npmrc = `@acme:registry=${npm.url}/\n${npm.url.slice(5)}/:_authToken=\${WICK_TOKEN}\n`;
    const cwd = scratch({ "package.json": {}, ".npmrc": npmrc });
    const report = await jsonOf(["compare", "@acme/wick"], { cwd, env: { WICK_TOKEN: "secret" } });
    expect(textsOf(report)).toEqual(["Packed with it"]);
    expect(npm.paths()[0]).toBe("/@acme%2fwick");
  });

  test("keeps the token from a tarball on another host", async () => {
    const elsewhere = await startServer(() => ({ status: 404 }));
    const npm = await startNpm({
      lantern: { token: "secret", versions: { "1.1.0": { dist: { tarball: `${elsewhere.url}/a.tgz` } } } },
    });
    const npm_config_userconfig = join(scratch({ npmrc: `${npm.url.slice(5)}/:_authToken=secret` }), "npmrc");
    await expect(userWith(npm.env, { npm_config_userconfig }).compare("lantern")).rejects.toMatchObject({
      code: "bad-reply",
    });
    expect(elsewhere.requests[0].headers.authorization).toBeUndefined();
  });

  test.each([
    ["@acme/wick", "unauthorized"],
    ["no-such-lantern", "unknown-package"],
  ])("is where the hint for %s points", async (name, code) => {
    const { compare } = userWith((await startNpm(packages)).env);
    await expect(compare(name)).rejects.toMatchObject({ code, hint: expect.stringContaining(".npmrc") });
  });
});

test("without the registry, the installed copy answers only for a range that ends within it", async () => {
  const [{ compare }, cwd] = [userWith(), installed("1.1.0")];
  expect(codesOf(await compare("lantern", "1.0.0..1.1.0", { cwd }))).toEqual(["from-installed"]);
  await expect(compare("lantern", "1.0.0..", { cwd })).rejects.toMatchObject({ code: "unreachable" });
});
