import { symlinkSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, test } from "vitest";
import { upgrades, upgradesForServer } from "../../src/upgrades/index.ts";
import { isolatedEnv } from "../support/environment.ts";
import { createRepo } from "../support/git.ts";
import { rateLimited, release, startGitHub } from "../support/github.ts";
import { startNpm } from "../support/npm.ts";
import { startRegistry } from "../support/registries.ts";
import { codesOf, versionsOf } from "../support/reports.ts";
import { scratch } from "../support/scratch.ts";
import { LOCKED, npmLock, SHOP, startShopServices } from "../support/shop.ts";

const shop = await startShopServices();
const review = (cwd, options, env = shop.env) => upgrades({ cwd, env: isolatedEnv(env), ...options });
const rowsOf = (result) => result.upgrades.map(({ name, from, to }) => `${name} ${from} ${to}`);

describe("to the latest versions", () => {
  const cwd = scratch(SHOP);

  test("gives the riskiest first, with mentions, notices and problems", async () => {
    const result = await review(cwd);
    expect(rowsOf(result)).toEqual([
      "lantern 1.0.0 2.0.0",
      "wick 1.0.0 2.0.0",
      "silent 1.0.0 1.1.0",
      "oil 1.0.0 1.0.1",
    ]);
    expect(result).toMatchObject({ schema: 1, since: null, checked: 5, warnings: [] });
    const [lantern, , silent] = result.upgrades;
    expect(versionsOf(lantern.report)).toEqual(["2.0.0", "1.1.0", "1.0.1"]);
    expect(lantern.mentions).toEqual([
      { symbol: "Lamp#dim", file: "src/app.js", line: 4, change: 1 },
      { symbol: "flicker", file: "src/app.js", line: 5, change: 2 },
    ]);
    expect(lantern.notices.map(({ kind }) => kind)).toEqual(["engines", "esm-only"]);
    expect([lantern.problem, silent.problem.code]).toEqual([null, "no-releases"]);
  });

  test.each([
    [{ target: "minor", names: ["lantern", "wick"] }, ["lantern 1.0.0 1.1.0"]],
    [{ target: "patch" }, ["oil 1.0.0 1.0.1", "lantern 1.0.0 1.0.1"]],
    [{ names: ["npm:*i*"], exclude: ["silent", "wick"] }, ["oil 1.0.0 1.0.1"]],
    [{ names: ["soot"] }, ["soot 1.0.0 1.1.0"]],
    [{ names: ["s*"] }, ["silent 1.0.0 1.1.0"]],
    [{ names: ["s*"], all: true }, ["silent 1.0.0 1.1.0", "soot 1.0.0 1.1.0"]],
  ])("%j", async (options, rows) => {
    expect(rowsOf(await review(cwd, options))).toEqual(rows);
  });

  test.each([
    [{ names: ["lantren"] }, "unknown-package"],
    [{ target: "major" }, "bad-option"],
    [{ target: "minor", since: "HEAD" }, "bad-option"],
    [{ since: "HEAD" }, "not-a-repository"],
  ])("refuses %j", (options, code) => expect(review(cwd, options)).rejects.toMatchObject({ code }));

  test("gives every package a problem when the registry is out of reach", async () => {
    const { upgrades: all } = await review(cwd, {}, {});
    expect(all.map(({ to, problem }) => [to, problem.code])).toEqual(Array(5).fill([null, "unreachable"]));
  });

  test("shows progress, and stops when it is told to", async () => {
    const [controller, messages] = [new AbortController(), []];
    const onProgress = (message) => messages.push(message) && message.startsWith("Checked") && controller.abort();
    await expect(review(cwd, { signal: controller.signal, onProgress })).rejects.toMatchObject({ name: "AbortError" });
    expect(messages).toContain("Checking 5 packages");
  });

  test("shows a stranger nothing", () =>
    expect(upgradesForServer({ visitor: { isPublic: true } }, { cwd })).rejects.toMatchObject({ code: "forbidden" }));

  test("tells of a deprecated package, with or without a newer version", async () => {
    const deprecated = "Use torch";
    const npm = await startNpm({
      a: { versions: { "1.0.0": { deprecated } } },
      b: { versions: { "1.0.0": {}, "1.0.1": { deprecated } } },
    });
    const result = await review(scratch({ "package-lock.json": npmLock({ a: "1.0.0", b: "1.0.0" }) }), {}, npm.env);
    expect(result.warnings).toEqual([{ code: "deprecated", message: "a 1.0.0 is deprecated: Use torch" }]);
    expect(result.upgrades[0].notices).toMatchObject([
      { kind: "deprecated", message: "1.0.1 is deprecated: Use torch" },
    ]);
  });
});

describe("the project", () => {
  const use = (name) => `import { dim } from "${name}";\n`;
  const monorepo = {
    "package.json": { workspaces: ["apps/*"] },
    "package-lock.json": {
      packages: {
        "": {},
        "apps/old": { dependencies: { lamp: "npm:lantern@1" } },
        "apps/new": { dependencies: { lamp: "npm:lantern@2" } },
        "node_modules/lamp": { name: "lantern", version: "1.1.0" },
        "apps/new/node_modules/lamp": { name: "lantern", version: "2.0.0" },
      },
    },
    "apps/old/package.json": {},
    "apps/old/a.js": `import { Lamp } from "lamp";\nnew Lamp().dim();\n`,
    "apps/new/a.js": use("lamp"),
    "scripts/a.js": use("lantern"),
  };

  test.each([".", "scripts", "apps/old"])(
    "is found from %s, and searched only where the upgrade applies",
    async (folder) => {
      const { upgrades: all } = await review(join(scratch(monorepo), folder), { names: ["lamp"] });
      expect(all).toMatchObject([{ name: "lantern", from: "1.1.0", mentions: [{ file: "apps/old/a.js", line: 2 }] }]);
    },
  );

  test("may have only node_modules, inside another project", async () => {
    const inner = {
      "demo/package.json": { dependencies: { oil: "1", gone: "1" } },
      "demo/node_modules/oil/package.json": { name: "oil", version: "1.0.0" },
    };
    const result = await review(join(scratch({ ...monorepo, ...inner }), "demo"));
    expect(rowsOf(result)).toEqual(["oil 1.0.0 1.0.1"]);
    expect(result.warnings[0].message).toBe("node_modules has no exact version of gone, so it was not checked.");
  });

  test("is never read through a link that leaves it", async () => {
    const cwd = scratch();
    symlinkSync(join(scratch({ "notes.txt": "secret" }), "notes.txt"), join(cwd, "requirements.txt"));
    await expect(review(cwd)).rejects.toMatchObject({ code: "unreadable" });
  });

  test("ends for a visitor at the folder that is served", async () => {
    const outer = scratch({
      "node_modules/oil/package.json": { name: "oil", version: "1.0.0" },
      "demo/package.json": { dependencies: { oil: "1" } },
    });
    const options = { cwd: join(outer, "demo"), env: isolatedEnv(shop.env) };
    expect((await upgrades(options)).checked).toBe(1);
    await expect(upgradesForServer({ visitor: { isPublic: false } }, options)).rejects.toMatchObject({
      code: "no-project",
    });
  });

  test("without a lockfile is an error that says where there are some", async () => {
    const cwd = createRepo([], { files: { "web/yarn.lock": "", "package.json": { dependencies: { a: "1" } } } }).path;
    await expect(review(cwd)).rejects.toMatchObject({ code: "no-project", hint: expect.stringContaining("web") });
  });
});

describe("since a ref", () => {
  const lock = (changes) => ({ "package-lock.json": npmLock(JSON.parse(JSON.stringify({ ...LOCKED, ...changes }))) });

  test("lists what was upgraded, downgraded, added and removed, also before it is committed", async () => {
    const repo = createRepo([{ commit: "first", files: lock() }]);
    repo.write(lock({ lantern: "1.1.0", wick: "0.9.0", oil: undefined, soot: "1.0.0" }));
    const result = await review(repo.path, { since: "HEAD" });
    expect(rowsOf(result)).toEqual(["wick 1.0.0 0.9.0", "soot null 1.0.0", "lantern 1.0.0 1.1.0", "oil 1.0.0 null"]);
    expect(result.upgrades.map(({ kind }) => kind)).toEqual(["downgraded", "added", "upgraded", "removed"]);
    expect(versionsOf(result.upgrades[2].report)).toEqual(["1.1.0", "1.0.1"]);
  });

  test("does not take what the other branch did since for a downgrade", async () => {
    const repo = createRepo([
      { commit: "first", files: lock(), tag: "fork" },
      { commit: "later", files: lock({ wick: "2.0.0" }) },
    ]);
    repo.switch("topic", "fork");
    repo.commit("oil", { files: lock({ oil: "1.0.1" }) });
    expect(rowsOf(await review(repo.path, { since: "main" }))).toEqual(["oil 1.0.0 1.0.1"]);
  });

  test("follows a project in a folder from one package manager to another", async () => {
    const repo = createRepo([{ commit: "first", files: { "web/package-lock.json": npmLock({ oil: "1.0.0" }) } }]);
    repo.git("rm", "web/package-lock.json");
    repo.write({
      "web/pnpm-lock.yaml":
        "lockfileVersion: '9.0'\nimporters:\n  .:\n    dependencies:\n      oil: {version: 1.0.1}\n",
    });
    expect(rowsOf(await review(join(repo.path, "web"), { since: "HEAD" }))).toEqual(["oil 1.0.0 1.0.1"]);
  });

  test("warns of a new lockfile, and of one in another folder", async () => {
    const repo = createRepo(["first", { commit: "second", files: { ...lock(), "api/go.mod": "module a" } }]);
    expect((await review(repo.path, { since: "HEAD~1" })).warnings.map(({ message }) => message)).toEqual([
      expect.stringContaining("api/go.mod"),
      "There was no package-lock.json at HEAD~1, so all that it holds counts as added.",
    ]);
  });

  test("a new commit of a git dependency is a problem", async () => {
    const mod = (commit) => ({
      "go.mod": `module a\nrequire x.example/b v0.0.0-20240102030405-${commit.repeat(12)}\n`,
    });
    const repo = createRepo([
      { commit: "first", files: mod("a") },
      { commit: "second", files: mod("b") },
    ]);
    const { upgrades: all } = await review(repo.path, { since: "HEAD~1" });
    expect(all).toMatchObject([{ from: "aaaaaaa", to: "bbbbbbb", problem: { code: "unknown-version" } }]);
    expect((await review(repo.path)).warnings[0].message).toMatch(/^Not checked.*x\.example\/b/);
  });

  test.each(["nothing", "--output=x", ""])("refuses the ref %j", async (since) => {
    const repo = createRepo([{ commit: "first", files: lock() }]);
    await expect(review(repo.path, { since })).rejects.toMatchObject({ code: "unknown-ref" });
  });
});

describe("other ecosystems", () => {
  const repository = "https://github.com/acme/wick";
  const versions = ["1.0.0", "2.0.0"];

  test("are reviewed together", async () => {
    const names = { pypi: "wick", crates: "wick", gem: "wick", composer: "acme/wick", go: "github.com/acme/wick" };
    const registries = await Promise.all(
      Object.entries(names).map(([kind, name]) => startRegistry(kind, { [name]: { versions, repository } })),
    );
    const cwd = scratch({
      "requirements.txt": "Wick==1.0\n",
      "a.py": "import wick\nwick.trim()\n",
      "Cargo.lock":
        '[[package]]\nname = "a"\nversion = "1"\ndependencies = ["wick"]\n[[package]]\nname = "wick"\nversion = "1.0.0"\nsource = "registry+https://x.example"\n',
      "Gemfile.lock": "GEM\n  specs:\n    wick (1.0.0)\nDEPENDENCIES\n  wick\n",
      "composer.json": { require: { "acme/wick": "1" } },
      "composer.lock": { packages: [{ name: "acme/wick", version: "v1.0.0" }] },
      "go.mod": "module a\nrequire github.com/acme/wick v1.0.0\n",
    });
    const result = await review(cwd, {}, Object.assign({}, shop.env, ...registries.map(({ env }) => env)));
    expect(
      result.upgrades.map(({ ecosystem, to, report, filesSearched }) => [
        ecosystem,
        to,
        report.changes.length,
        filesSearched,
      ]),
    ).toEqual([
      ["pypi", "2.0.0", 3, 1],
      ...["composer", "go", "crates", "gem"].map((ecosystem) => [ecosystem, "2.0.0", 3, null]),
    ]);
    expect(result.upgrades[0].mentions).toMatchObject([{ symbol: "trim", file: "a.py", line: 2 }]);
  });

  test("a locked 1.0 is that release, however the notes spell it, and a yanked one is no target", async () => {
    const github = await startGitHub({
      "acme/wick": { releases: ["v1.0.0", "v1.0.1", "v1.1.0"].map((tag) => release(tag)) },
    });
    const pypi = await startRegistry("pypi", {
      wick: { versions: ["1.0", "1.0.1", "1.1", "1.1.1"], yanked: ["1.1.1"], repository },
    });
    const result = await review(scratch({ "requirements.txt": "wick==1.0" }), {}, { ...github.env, ...pypi.env });
    expect(versionsOf(result.upgrades[0].report)).toEqual(["1.1.0", "1.0.1"]);
  });

  test("a package from a private registry is not looked up in the public one", async () => {
    const cwd = scratch({ "requirements.txt": "-i https://me:secret@own.example/simple\nwick==1.0" });
    const [{ problem }] = (await review(cwd, { offline: true }, { PYPI_API_URL: "" })).upgrades;
    expect(problem).toMatchObject({
      code: "bad-source",
      message: "wick comes from a registry of its own, at own.example.",
    });
  });
});

describe("requests", () => {
  const names = Array.from({ length: 40 }, (_, index) => `p${index}`);
  const cwd = scratch({ "package-lock.json": npmLock(Object.fromEntries(names.map((name) => [name, "1.0.0"]))) });
  const files = { "CHANGELOG.md": "## 2.0.0\n\n- From the tarball\n" };
  const startRegistryFor = (repositoryOf) =>
    startNpm(
      Object.fromEntries(
        names.map((name) => [name, { repository: repositoryOf(name), versions: { "1.0.0": {}, "2.0.0": { files } } }]),
      ),
    );

  test("for one repository's releases are made once, and a second run makes none", async () => {
    const releases = names.flatMap((name) =>
      ["1.0.0", "1.5.0", "2.0.0"].map((version) => release(`${name}@${version}`)),
    );
    const github = await startGitHub({ "acme/all": { releases } });
    const npm = await startRegistryFor((name) => (name === "p7" ? "acme/gone" : "acme/all"));
    const env = isolatedEnv({ ...github.env, ...npm.env });
    const first = await upgrades({ cwd, env });
    expect(first.upgrades.filter(({ problem }) => problem)).toEqual([]);
    expect(github.paths().filter((path) => path.includes("/releases"))).toHaveLength(3);
    expect(new Set(github.paths()).size).toBe(github.requests.length);

    const before = github.requests.length + npm.requests.length;
    expect(await upgrades({ cwd, env })).toEqual(first);
    expect(github.requests.length + npm.requests.length).toBe(before);
  });

  test("go to the tarballs once the forge's rate limit runs out, and the review says for which", async () => {
    const github = await startGitHub(
      Object.fromEntries(names.map((name) => [`acme/${name}`, { releases: [release("v2.0.0", "- From GitHub")] }])),
    );
    github.intercept = () => (github.requests.length > 30 ? rateLimited() : undefined);
    const result = await review(cwd, {}, { ...github.env, ...(await startRegistryFor((name) => `acme/${name}`)).env });
    const from = (text) => result.upgrades.filter(({ report }) => report.changes[0].text === text);
    const fallen = from("From the tarball");
    expect([from("From GitHub").length > 0, fallen.length > 0, from("From GitHub").length + fallen.length]).toEqual([
      true,
      true,
      40,
    ]);
    expect(result.upgrades.filter(({ report }) => codesOf(report).includes("from-tarball"))).toEqual(fallen);
    expect(result.warnings).toEqual([
      { code: "from-tarball", message: expect.stringMatching(`${fallen.length} packages.*rate limit.*GITHUB_TOKEN`) },
    ]);
    expect(github.requests.length).toBeLessThanOrEqual(30 + 24);
  });
});

test("a lockfile is found in any letter case, on disk and in git", async () => {
  const repo = createRepo([{ commit: "lock", files: { "Package-Lock.json": npmLock({ oil: "1.0.0" }), "src/a": "" } }]);
  repo.write({ "Package-Lock.json": npmLock({ oil: "1.0.1" }) });
  expect(rowsOf(await review(join(repo.path, "src"), { since: "HEAD" }))).toEqual(["oil 1.0.0 1.0.1"]);
});
