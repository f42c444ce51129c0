import { spawnSync } from "node:child_process";
import { once } from "node:events";
import { existsSync, readdirSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, test, vi } from "vitest";
import { at, PENDING, project, RELEASED, REPOSITORY, writeScript } from "../support/changelog.ts";
import { CLI, startCli } from "../support/cli.ts";
import { isolatedEnv } from "../support/environment.ts";
import { createRepo } from "../support/git.ts";

const MANIFEST = '{\r\n\t"config": {"version": "1.2.0"},\r\n\t"version":  "1.2.0"\r\n}';
const lockfile = (version) => ({ version, packages: { "": { version }, "node_modules/a": { version: "1.2.0" } } });
const FILES = { "CHANGELOG.md": PENDING, "package.json": MANIFEST, "package-lock.json": lockfile("1.2.0") };

test("prints only the version, and dates the release today", async () => {
  const here = project({ "CHANGELOG.md": PENDING });
  const days = [new Date().toISOString().slice(0, 10)];
  expect(await here.run("release")).toEqual({ status: 0, stdout: "1.2.1\n", stderr: "" });
  expect([...days, new Date().toISOString().slice(0, 10)]).toContain(/\[1\.2\.1\] - (.*)/.exec(here.read())[1]);
  expect(await here.run("release")).toMatchObject({
    status: 1,
    stdout: "",
    stderr: expect.stringContaining("nothing to release"),
  });
});

test.each([
  [["major"], "2.0.0"],
  [["v1.5.0"], "1.5.0"],
  [["minor", "--prerelease", "beta"], "1.3.0-beta.0"],
  [["--prerelease"], "1.2.1-rc.0"],
])("--dry-run with %j shows %s and writes nothing", async (args, version) => {
  const here = project({ "CHANGELOG.md": PENDING });
  const { stdout, stderr } = await here.run("release", ...args, "--dry-run", "--date", "2024-05-02");
  expect([stdout, stderr]).toEqual([`${version}\n`, expect.stringContaining(`+## [${version}] - 2024-05-02`)]);
  expect(here.read()).toBe(PENDING);
});

test.each([
  [["1.2.0"], 1, "already has 1.2.0"],
  [["1.1.9"], 1, "has 1.2.0, which comes after 1.1.9"],
  [["huge"], 2, "neither a version nor a level"],
  [["--prerelease", "minor"], 2, 'a prerelease named "minor"'],
  [["--date", "2023-02-29"], 2, "is not a date"],
  [["--bump"], 1, "There is no package.json, Cargo.toml or pyproject.toml"],
  [["--tag"], 1, "not in a git repository"],
])("refuses %j", async (args, status, reason) => {
  const here = project({ "CHANGELOG.md": PENDING });
  expect(await here.run("release", ...args)).toMatchObject({ status, stderr: expect.stringContaining(reason) });
  expect([here.read(), readdirSync(here.path)]).toEqual([PENDING, ["CHANGELOG.md"]]);
});

test("the heading's level is honoured, with a warning if it hides a break", async () => {
  const text = PENDING.replace("## [Unreleased]", "$& - minor").replace("Fixed", "Removed");
  const { stdout, stderr } = await project({ "CHANGELOG.md": text }).run("release");
  expect([stdout, stderr]).toEqual(["1.3.0\n", expect.stringContaining("it has breaking changes")]);
});

test("a prerelease becomes final with no further entry", async () => {
  const here = project({ "CHANGELOG.md": PENDING });
  await here.ok("release", "--prerelease");
  expect((await here.run("release")).stderr).toContain("changelens release 1.2.1");
  await here.ok("release", "1.2.1");
  expect(await here.ok("notes")).toMatch(
    /The same as 1\.2\.1-rc\.0.*## 1\.2\.1-rc\.0\n\n### Fixed\n\n- No flicker\n$/s,
  );
});

test("--dry-run warns if the next version has a tag", async () => {
  const repo = createRepo([{ commit: "chore: start", tag: "v1.2.1" }], { files: { "CHANGELOG.md": PENDING } });
  expect((await at(repo.path).run("release", "--dry-run")).stderr).toContain("warning: The tag v1.2.1 exists");
  expect((await at(repo.path).run("release", "minor", "--dry-run")).stderr).not.toContain("warning");
});

test("a first release counts from package.json, and links to the remote", async () => {
  const here = at(
    createRepo([], { remote: `${REPOSITORY}.git`, files: { "package.json": { version: "0.4.2" } } }).path,
  );
  await here.ok("add", "added", "A dimmer");
  expect(await here.ok("release", "--tag")).toBe("0.5.0\n");
  expect(here.read().split("- A dimmer\n")[1]).toBe(
    `\n[Unreleased]: ${REPOSITORY}/compare/v0.5.0...HEAD\n[0.5.0]: ${REPOSITORY}/commits/v0.5.0\n`,
  );
});

test("--bump --tag changes only the version, and commits only its own files", async () => {
  const repo = createRepo(["chore: start"], { files: FILES });
  repo.write({ "other.txt": "staged" });
  repo.git("add", "other.txt");
  const here = at(repo.path);
  expect(await here.ok("release", "--bump", "--tag")).toBe("1.2.1\n");
  expect(here.read("package.json")).toBe(MANIFEST.replace('  "1.2.0"', '  "1.2.1"'));
  expect(JSON.parse(here.read("package-lock.json"))).toEqual(lockfile("1.2.1"));
  expect(repo.git("log", "-1", "--format=%s")).toBe("chore: release 1.2.1");
  expect(repo.git("describe")).toBe("v1.2.1");
  expect(repo.git("status", "--short")).toBe("A  other.txt");
});

test("a package's release has its own tag, and its place in the shared lockfile", async () => {
  const files = {
    "package.json": { version: "9.0.0", workspaces: ["libs/*"] },
    "package-lock.json": { version: "9.0.0", packages: { "libs/ui": { version: "1.0.0" } } },
    "libs/ui/package.json": { name: "@acme/ui", version: "1.0.0" },
  };
  const repo = createRepo(["chore: start"], { files });
  const here = at(repo.path);
  await here.ok("add", "fixed", "Dim", "-p", "ui");
  await here.ok("release", "-p", "ui", "--bump", "--tag");
  expect(JSON.parse(here.read("package-lock.json"))).toEqual({
    version: "9.0.0",
    packages: { "libs/ui": { version: "1.0.1" } },
  });
  expect([repo.git("describe"), repo.git("status", "--short")]).toEqual(["@acme/ui@1.0.1", ""]);
});

test("the tag is spelt as earlier ones are, and --message names the commit", async () => {
  const files = { "CHANGELOG.md": "## Unreleased\n- Fix it\n## 1.0.0\n- First\n" };
  const repo = createRepo([{ commit: "chore: start", tag: "release-1.0.0" }], { files });
  await at(repo.path).ok("release", "--tag", "--message", "Ship {version}");
  expect([repo.git("describe"), repo.git("log", "-1", "--format=%s")]).toEqual(["release-1.0.1", "Ship 1.0.1"]);
});

describe("--from-git", () => {
  const start = { commit: "chore: start", tag: "v1.2.0" };

  test("adds what users would notice, and is not there yet", async () => {
    const steps = [start, "feat(ui): a dial", "fix: no flicker", "chore: tidy", "docs: typo", "feat!: dim by default"];
    const here = at(createRepo(steps, { files: { "CHANGELOG.md": PENDING } }).path);
    expect(await here.ok("release", "--from-git", "--tag")).toBe("2.0.0\n");
    expect((await here.ok("notes")).replace(/ \(.*\)$/gm, "")).toBe(
      "### Added\n\n- **ui:** a dial\n\n### Changed\n\n- **Breaking:** dim by default\n\n### Fixed\n\n- No flicker\n",
    );
    expect((await here.run("release", "--from-git")).stderr).toContain("nothing to release");
  });

  test("knows a pull request that an entry names", async () => {
    const files = { "CHANGELOG.md": PENDING.replace("No flicker", "No flicker (#7)") };
    const here = at(createRepo([start, "fix: steady the lamp (#7)"], { files, remote: REPOSITORY }).path);
    await here.ok("release", "--from-git");
    expect(await here.ok("notes")).toBe("### Fixed\n\n- No flicker (#7)\n");
  });

  test("makes a changelog, and counts from the tag", async () => {
    const here = at(createRepo([start, "fix: dim"]).path);
    expect(await here.ok("release", "--from-git")).toBe("1.2.1\n");
    expect(await here.ok("notes")).toContain("- dim");
  });

  test("takes a package's own commits and tags", async () => {
    const files = { "package.json": { workspaces: ["ui"] }, "ui/package.json": { name: "@acme/ui" } };
    const steps = [
      { commit: "chore: start", tag: ["v9.0.0", "ui-v1.0.0"] },
      { commit: "fix: dim", files: { "ui/a": "" } },
      { commit: "feat: other", files: { b: "" } },
    ];
    const repo = createRepo(steps, { files });
    expect(await at(repo.path).ok("release", "-p", "ui", "--from-git", "--tag")).toBe("1.0.1\n");
    expect(repo.git("describe")).toBe("ui-v1.0.1");
  });

  test("will not repeat a release that has no tag", async () => {
    const here = at(createRepo(["feat: a dimmer"], { files: { "CHANGELOG.md": RELEASED } }).path);
    expect((await here.run("release", "--from-git")).stderr).toContain("1.2.0 has no tag");
  });
});

describe.skipIf(process.platform === "win32")("everything is left as it was", () => {
  /** The changelog has a staged change and a further one that is not, and both must survive. */
  function busyRepo() {
    const repo = createRepo(["chore: start"], { files: { ...FILES, "CHANGELOG.md": RELEASED } });
    repo.write({ "CHANGELOG.md": PENDING.replace("No flicker", "Draft") });
    repo.git("add", "CHANGELOG.md");
    repo.write({ "CHANGELOG.md": PENDING });
    return repo;
  }
  const stateOf = (repo) => [
    repo.git("show-ref", "--head"),
    repo.git("diff"),
    repo.git("diff", "--cached"),
    readdirSync(repo.path),
  ];

  test.each([
    [
      "the commit fails",
      (repo) => writeScript(repo.path, ".git/hooks/pre-commit", "echo no >&2; exit 1"),
      "git commit failed: no",
    ],
    ["the tag fails", (repo) => repo.tag("v1.2.1/in-the-way"), "git tag failed"],
    ["the tag exists", (repo) => repo.tag("v1.2.1"), "The tag v1.2.1 exists already."],
    [
      "package.json has other changes",
      (repo) => repo.write({ "package.json": `${MANIFEST}\r\n` }),
      "package.json has changes",
    ],
  ])("when %s", async (_, prepare, reason) => {
    const repo = busyRepo();
    prepare(repo);
    const before = stateOf(repo);
    const result = await at(repo.path).run("release", "--bump", "--tag");
    expect(result).toMatchObject({ status: 1, stdout: "", stderr: expect.stringContaining(reason) });
    expect(stateOf(repo)).toEqual(before);
  });

  test("when the tag of a package fails", async () => {
    const repo = createRepo(["chore: start"], {
      files: { "package.json": { workspaces: ["ui"] }, "ui/package.json": {}, "ui/CHANGELOG.md": PENDING },
    });
    repo.tag("v1.2.1/in-the-way");
    const before = stateOf(repo);
    expect((await at(repo.path).run("release", "-p", "ui", "--tag")).status).toBe(1);
    expect(stateOf(repo)).toEqual(before);
  });

  test("on Ctrl-C", async () => {
    const repo = busyRepo();
    writeScript(repo.path, ".git/hooks/pre-commit", "touch .git/waiting; while [ ! -e .git/go ]; do sleep 0.05; done");
    const before = stateOf(repo);
    const child = startCli(["release", "--bump", "--tag"], { cwd: repo.path });
    await vi.waitUntil(() => existsSync(join(repo.path, ".git/waiting")), 30_000);
    child.kill("SIGINT");
    repo.write({ ".git/go": "" });
    expect(await once(child, "exit")).toEqual([null, "SIGINT"]);
    expect(stateOf(repo)).toEqual(before);
  });

  test("when a later file cannot be written whole", () => {
    const here = project({ ...FILES, "package-lock.json": { ...lockfile("1.2.0"), padding: "x".repeat(20_000) } });
    const contents = () => readdirSync(here.path).map((name) => here.read(name));
    const before = contents();
    const limited = ["-c", 'ulimit -f 8; exec "$@"', "sh", process.execPath, CLI, "release", "--bump"];
    const { stderr } = spawnSync("/bin/sh", limited, { cwd: here.path, env: isolatedEnv(), encoding: "utf8" });
    expect(stderr).toContain("package-lock.json cannot be written");
    expect(contents()).toEqual(before);
  });
});

test("a first release does not count from 0.0.0 because package.json is broken", async () => {
  const here = project({ "CHANGELOG.md": "## Unreleased\n\n- A fix\n", "package.json": '{ "version": "3.4.5", }' });
  expect(await here.run("release")).toMatchObject({ status: 1, stderr: expect.stringContaining("not valid JSON") });
});

test("--from-git takes the configured paths from the folder of the configuration", async () => {
  const files = { "changelens.config.json": { path: ["app/src"] }, "app/package.json": {} };
  const steps = ["feat: elsewhere", { commit: "fix: seal the valve", files: { "app/src/a": "" } }];
  const here = at(join(createRepo(steps, { files }).path, "app"));
  expect(await here.ok("release", "--from-git")).toBe("0.0.1\n");
  expect(here.read()).toContain("seal the valve");
});

test("a level between non-breaking spaces is raised, and then taken off", async () => {
  const here = project({ "CHANGELOG.md": RELEASED.replace("## [Unreleased]", "$&\u00a0-\u00a0patch") });
  await here.ok("add", "added", "A dial");
  expect(here.read()).toContain("## [Unreleased]\u00a0-\u00a0minor\n");
  expect(await here.ok("release")).toBe("1.3.0\n");
  expect(here.read()).toContain("## [Unreleased]\n");
});
