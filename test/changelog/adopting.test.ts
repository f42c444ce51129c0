import { describe, expect, test } from "vitest";
import { at, PENDING, project, RELEASED, REPOSITORY } from "../support/changelog.ts";
import { createRepo } from "../support/git.ts";

const OLD = "## 1.1.0 (2024-01-02)\n\n### Features\n\n* Old\n\n### Bug Fixes\n\n* Older\n";
const WRITE = ["generate", "--release", "auto", "--date", "2024-05-02", "--write"];

function existing(changelog = OLD) {
  const files = { "CHANGELOG.md": changelog, "package.json": { version: "1.1.0" }, "src/a.js": "1" };
  const repo = createRepo([
    { commit: "feat: light it", tag: "v1.0.0" },
    { commit: "feat: old", tag: "v1.1.0", files },
    "fix: trim the wick",
    "Drop support for Node 18",
    { commit: "Add a fake clock", files: { "test/clock.js": "1" } },
  ]);
  const here = at(repo.path);
  return { repo, here, read: () => here.read().replace(/ \([\da-f]{7}\)/g, "") };
}

describe("generate --release --write", () => {
  test("adds only what is new, in the file's style, and marks no guess", async () => {
    const { here, read } = existing();
    const { stderr } = await here.run(...WRITE);
    expect(read()).toBe(
      `## 1.2.0 (2024-05-02)\n\n### Bug Fixes\n\n* trim the wick\n\n### Changed\n\n* Drop support for Node 18\n\n${OLD}`,
    );
    expect(stderr).toMatch(/may be a breaking change.*Node 18.*Left out 1 change.*lacks 1 older release/s);
    await here.ok("check");
    await here.ok("generate", "--write");
    expect(read()).toContain(`${OLD}\n## 1.0.0 (2024-01-01)\n\n### Features\n\n* light it\n`);
  });

  test("--all keeps the maintenance", async () => {
    const { here, read } = existing();
    await here.ok(...WRITE, "--all");
    expect(read()).toContain("### Maintenance\n\n* Add a fake clock\n");
  });

  test("defines the release's link, and moves that of Unreleased on", async () => {
    const { here, read } = existing(RELEASED.replaceAll("1.1.0", "1.0.0").replaceAll("1.2.0", "1.1.0"));
    await here.ok(...WRITE);
    expect(read()).toContain(
      `[Unreleased]: ${REPOSITORY}/compare/v1.2.0...HEAD\n[1.2.0]: ${REPOSITORY}/compare/v1.1.0...v1.2.0\n[1.1.0]`,
    );
  });

  test("writes reStructuredText", async () => {
    const repo = createRepo([
      { commit: "a", tag: "v1.0.0", files: { "CHANGES.rst": "1.0.0\n=====\n\n- a\n" } },
      "fix: `b`",
    ]);
    await at(repo.path).ok(...WRITE);
    expect(at(repo.path).read("CHANGES.rst")).toMatch(/^1\.0\.1 - 2024-05-02\n={18}\n\n- ``b`` \(\w{7}\)\n\n1\.0\.0\n/);
  });

  test("puts an old release in order, even below a backport that stands out of it", async () => {
    const repo = createRepo(["1.0.0", "2.0.0", "2.1.0", "3.0.0", "3.1.0"].map((tag) => ({ commit: "fix: a", tag })));
    repo.write({ "CHANGELOG.md": "## 3.1.0\n\n## 1.0.1\n\n## 3.0.0\n\n## 2.1.0\n\n## 1.0.0\n" });
    await at(repo.path).ok("generate", "--write");
    expect(
      at(repo.path)
        .read()
        .match(/(?<=^## )[\d.]+/gm)
        .join(" "),
    ).toBe("3.1.0 1.0.1 3.0.0 2.1.0 2.0.0 1.0.0");
  });
});

describe("release, once the release is written", () => {
  test("--tag bumps, commits and tags it, once", async () => {
    const { repo, here } = existing();
    await here.ok(...WRITE);
    expect(await here.ok("release", "--tag")).toBe("1.2.0\n");
    expect(repo.git("show", "--format=%s", "--name-only", "v1.2.0^{commit}")).toBe(
      "chore: release 1.2.0\n\nCHANGELOG.md\npackage.json",
    );
    expect(JSON.parse(here.read("package.json")).version).toBe("1.2.0");
    expect((await here.run("release", "--tag")).stderr).toContain("nothing to release");
  });

  test("the steps may come one at a time", async () => {
    const { repo, here } = existing();
    await here.ok(...WRITE);
    for (const flag of ["--bump", "--commit", "--tag"]) await here.ok("release", flag);
    expect([repo.git("status", "--short"), repo.git("log", "-2", "--format=%s%d")]).toEqual([
      "",
      "chore: release 1.2.0 (HEAD -> main, tag: v1.2.0)\nAdd a fake clock",
    ]);
  });

  test("an old release that lacks its tag is not tagged at HEAD", async () => {
    const { repo, here } = existing();
    repo.git("tag", "--delete", "v1.1.0");
    expect((await here.run("release", "--tag")).stderr).toContain("nothing to release");
  });
});

test("a file that had no Unreleased heading at its last release is left with none", async () => {
  const { here, read } = existing();
  await here.ok("add", "Fix", "New");
  await here.ok("release", "--date", "2024-05-02");
  expect(read()).toBe(`## 1.1.1 (2024-05-02)\n\n### Bug Fixes\n\n* New\n\n${OLD}`);
});

describe("--bump changes only the version", () => {
  const locked = (name, version, more = "") => `[[package]]\nname = "${name}"\nversion = "${version}"\n${more}\n`;
  const cases = {
    "a crate": (version) => ({
      "Cargo.toml": `[dependencies.a]\r\nversion = "1.2.0"\r\n[package]\r\nname = "lamp"\r\nversion  = '${version}' # ours\r\n`,
      "Cargo.lock":
        locked("lamp", "1.2.0", 'source = "registry+x"\n') + locked("lamp", version, 'dependencies = [\n "a",\n]\n'),
      "package.json": '{ "version": "0.0.0" }',
    }),
    "a Cargo workspace": (version) => ({
      "Cargo.toml": `[workspace]\nmembers = ["crates/*"]\npackage.version = "${version}"\n`,
      "crates/a/Cargo.toml": '[package]\nname = "a"\nversion.workspace = true\n',
      "crates/b/Cargo.toml": '[package]\nname = "b"\nversion = "1.2.0"\n',
      "Cargo.lock": locked("a", version) + locked("b", "1.2.0"),
    }),
    "a Python project": (version) => ({
      "pyproject.toml": `[tool.x]\nversion = "1.2.0"\n[project]\nname = "Oil_Lamp"\nversion = "${version}"\n`,
      "uv.lock": `version = 1\n\n${locked("a", "1.2.0")}${locked("oil-lamp", version, 'source = { editable = "." }\n')}`,
    }),
    Poetry: (version) => ({ "pyproject.toml": `[tool.poetry]\nname = "lamp"\nversion = "${version}"\n` }),
  };

  test.each(Object.entries(cases))("in %s", async (_, filesAt) => {
    const here = project({ "CHANGELOG.md": PENDING, ...filesAt("1.2.0") });
    await here.ok("release", "--bump");
    for (const [name, text] of Object.entries(filesAt("1.2.1"))) expect(here.read(name)).toBe(text);
  });

  test("and spells a prerelease as Python does", async () => {
    const here = project({ "CHANGELOG.md": PENDING, ...cases.Poetry("1.2.0") });
    await here.ok("release", "--bump", "--prerelease");
    expect(here.read("pyproject.toml")).toContain('"1.2.1rc0"');
  });

  test.each([
    ['[project]\ndynamic = ["version"]\n', "it has no version"],
    ["[project\n", "not valid TOML at line 1"],
  ])("or refuses %j", async (text, reason) => {
    const here = project({ "CHANGELOG.md": PENDING, "pyproject.toml": text });
    expect([(await here.run("release", "--bump")).stderr, here.read()]).toEqual([
      expect.stringContaining(reason),
      PENDING,
    ]);
  });
});

test("add finds a changelog deep in the documentation", async () => {
  const here = project({ "package.json": {}, "docs/source/project/changes.rst": "1.0.0\n=====\n\n- a\n" });
  await here.ok("add", "fix", "b");
  expect(here.read("docs/source/project/changes.rst")).toBe("Unreleased\n==========\n\n- b\n\n1.0.0\n=====\n\n- a\n");
});

test("commit takes any scope", async () => {
  const here = project({});
  expect(await here.ok("commit", "fix!", "a", "--scope", "parser", "--dry-run")).toBe("fix(parser)!: a\n");
  expect((await here.run("commit", "fix", "a", "--scope", "a)", "--dry-run")).status).toBe(2);
});

test("check fails on a marked break only in the newest release, unless it is strict", async () => {
  const older = "## 1.1.0\n\n- **Breaking:** a\n- Drop support for Node 18\n\n## 1.0.0\n";
  const here = project({ "CHANGELOG.md": `## 1.2.0\n\n- b\n\n${older}`, "old.md": older });
  expect(await here.run("check")).toEqual({
    status: 0,
    stdout: "",
    stderr: expect.stringMatching(/^warning: Older releases have 2 breaking changes.*\n$/),
  });
  expect(await here.run("check", "--strict")).toMatchObject({
    status: 1,
    stdout: expect.stringMatching(/:7: .*\n.*:8: /),
  });
  expect(await here.run("check", "old.md")).toMatchObject({
    status: 1,
    stdout: "old.md:3: a breaking change in 1.1.0, which is a minor release\n",
  });
});
