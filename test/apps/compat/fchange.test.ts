import { readdirSync } from "node:fs";
import { describe, expect, test } from "vitest";
import { at, editorTyping, PENDING, project, RELEASED } from "../../support/changelog.ts";
import { createRepo } from "../../support/git.ts";

const MONOREPO = {
  "fchange.json": { folders: ["packages", "apps"] },
  "packages/core/a.txt": "",
  "apps/my-app/a.txt": "",
};

describe("as", () => {
  test("hands over every argument, even --help and --", async () => {
    const here = project();
    expect(await here.ok("as", "frelease", "--help")).toContain("changelog-version");
    await here.ok("as", "fchange", "added", "--", "--help is longer");
    expect(here.read()).toContain("- --help is longer\n");
  });

  test.each(["fchange completion", "fcommit validate", "frelease changelog", "frelease changelog-version"])(
    "%s --help has its own example",
    async (command) =>
      expect(await project().ok("as", ...command.split(" "), "--help")).toContain(
        `Example:\n  changelens as ${command}`,
      ),
  );

  test.each([
    [["nothing"]],
    [["fchange"]],
    [["fchange", "new", "x"]],
    [["fcommit", "fix", "x", "--amend"]],
    [["frelease", "major"]],
  ])("%j is wrong usage", async (args) =>
    expect(await project().run("as", ...args)).toMatchObject({ status: 2, stdout: "" }),
  );
});

describe("fchange", () => {
  test.each([
    ["added", "minor", "1.3.0"],
    ["changed", "minor", "1.3.0"],
    ["deprecated", "minor", "1.3.0"],
    ["removed", "major", "2.0.0"],
    ["fixed", "patch", "1.2.1"],
    ["security", "patch", "1.2.1"],
  ])("%s is %s", async (type, level, version) => {
    const here = project({ "CHANGELOG.md": RELEASED });
    await here.ok("as", "fchange", type, "the dial");
    expect(here.read().toLowerCase()).toContain(`## [unreleased] - ${level}\n\n### ${type}\n\n- the dial\n`);
    expect(await here.ok("as", "frelease")).toBe(`${version}\n`);
    expect(here.read()).toContain(`## [Unreleased]\n\n## [${version}] - `);
  });

  test("makes the file, opens $EDITOR, and only ever raises the level", async () => {
    const here = project({}, { EDITOR: editorTyping("no flicker") });
    const levels = [];
    for (const args of [["fixed"], ["added", "a dial"], ["security", "a lock"]]) {
      await here.ok("as", "fchange", ...args);
      levels.push(/\[Unreleased\] - (.+)/.exec(here.read())[1]);
    }
    expect(levels).toEqual(["patch", "minor", "minor"]);
    expect(here.read()).toContain("### Fixed\n\n- no flicker\n");
  });

  test("--init writes fchange.json, unless there is a configuration", async () => {
    const here = project();
    await here.ok("as", "fchange", "--init");
    expect(JSON.parse(here.read("fchange.json"))).toEqual({
      folders: [],
      commitFormat: "{type}({pkg}): {message}",
      types: ["feat", "fix", "chore", "docs", "refactor", "ci"],
      bypassPatterns: [],
    });
    const configured = project({ ".fchangerc": {} });
    await configured.ok("as", "fchange", "--init");
    expect(readdirSync(configured.path)).toEqual([".fchangerc"]);
  });
});

describe("fcommit", () => {
  test("commits what is staged, with ! after the scope", async () => {
    const repo = createRepo(["chore: start"], { files: MONOREPO });
    repo.write({ "a.txt": "a", "b.txt": "b" });
    repo.git("add", "a.txt");
    const here = at(repo.path, { EDITOR: editorTyping("dim") });
    expect(await here.ok("as", "fcommit", "feat", "search", "--dry-run", "--pkg", "core")).toBe("feat(core): search\n");
    await here.ok("as", "fcommit", "feat!", "--pkg", "my-app");
    expect([repo.git("log", "--format=%s"), repo.git("status", "--short")]).toEqual([
      "feat(my-app)!: dim\nchore: start",
      "?? b.txt",
    ]);
  });

  test.each([
    ["fix(a)!: x", 0],
    ["Merge branch 'a'", 0],
    ['Revert "x"', 0],
    ["fixup! x", 0],
    ["squash! x", 0],
    ["RELEASE 2", 0],
    ["perf: x", 1],
    ["stuff", 1],
  ])("validate %s exits with %i", async (message, status) => {
    const here = project({
      "fchange.json": { folders: ["apps"], bypassPatterns: ["Release *"] },
      message: `${message}\n`,
    });
    expect((await here.run("as", "fcommit", "validate", "message")).status).toBe(status);
  });
});

describe("frelease", () => {
  test("--dry-run prints the version of the heading's level", async () => {
    const text = PENDING.replace("## [Unreleased]", "$& - major");
    const here = project({ "CHANGELOG.md": text });
    expect([await here.ok("as", "frelease", "--dry-run"), here.read()]).toEqual(["2.0.0\n", text]);
  });

  test("reads a release back", async () => {
    const here = project({ "CHANGELOG.md": PENDING });
    await here.ok("as", "frelease");
    expect(await here.ok("as", "frelease", "changelog-version")).toBe("1.2.1\n");
    expect(await here.ok("as", "frelease", "changelog")).toBe("### Fixed\n\n- No flicker\n");
    expect(await here.ok("as", "frelease", "changelog", "1.2.0")).toBe("### Added\n\n- A dimmer\n");
  });
});

test("with folders --pkg is required, and may stand anywhere", async () => {
  const here = project(MONOREPO);
  for (const args of [["fchange", "added", "x"], ["fcommit", "feat", "x"], ["frelease"], ["frelease", "changelog"]])
    expect(await here.run("as", ...args)).toMatchObject({
      status: 2,
      stderr: expect.stringContaining("my-app and core"),
    });
  await here.ok("as", "fchange", "added", "search", "--pkg", "my-app");
  expect(await here.ok("as", "frelease", "--pkg", "my-app")).toBe("0.1.0\n");
  expect(await here.ok("as", "frelease", "--pkg", "my-app", "changelog")).toContain("- search");
  expect(await here.ok("as", "frelease", "changelog-version", "--pkg", "my-app")).toBe("0.1.0\n");
  expect(here.read("apps/my-app/CHANGELOG.md")).toContain("## [0.1.0]");
});

describe("the configuration", () => {
  const places = [
    ["fchange.mjs", "export default { commitFormat: (type, pkg, text) => ['fchange.mjs', type, pkg, text].join(' ') }"],
    ["fchange.js", "export default { commitFormat: 'fchange.js {type} {pkg} {message}' }"],
    ["fchange.json", { commitFormat: "fchange.json {type} {pkg} {message}" }],
    [".fchangerc", { commitFormat: ".fchangerc {type} {pkg} {message}" }],
    ["package.json", { type: "module", fchange: { commitFormat: "package.json {type} {pkg} {message}" } }],
  ];

  test.each(places.map(([name], index) => [name, index]))("%s comes before the rest", async (name, index) => {
    const here = project(Object.fromEntries(places.slice(index)));
    expect(await here.ok("as", "fcommit", "fix", "x", "--pkg", "ui", "--dry-run")).toBe(`${name} fix ui x\n`);
  });

  test("types are the only ones allowed", async () => {
    const here = project({ ".fchangerc": { types: ["new"] } });
    expect(await here.ok("as", "fcommit", "new", "x", "--dry-run")).toBe("new: x\n");
    expect((await here.run("as", "fcommit", "feat", "x", "--dry-run")).status).toBe(2);
  });

  test.each([
    [{ types: "feat" }, 'needs a list of strings for "types"'],
    [{ folder: [] }, 'has an unknown key "folder"'],
    [[], "is not an object"],
  ])("%j is refused", async (config, reason) => {
    expect((await project({ "fchange.json": config }).run("as", "frelease")).stderr).toContain(
      `fchange.json ${reason}`,
    );
  });
});
