import { existsSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, test } from "vitest";
import { generate } from "../../../src/changelog/generate/index.ts";
import { renderTemplate } from "../../../src/changelog/templates/index.ts";
import { compare } from "../../../src/compare/index.ts";
import { at } from "../../support/changelog.ts";
import { isolatedEnv } from "../../support/environment.ts";
import { contentsOf, reportOf } from "../../support/generate.ts";
import { createRepo } from "../../support/git.ts";

const FIRST = { commit: "feat: light the wick", tag: "v1.1.0" };

describe("--write finds the changelog as add does", () => {
  test.each(["History.md", "RELEASES.md", "docs/changelog.md"])("%s, from a subfolder", async (name) => {
    const { path } = createRepo([FIRST], { files: { [name]: "## 1.0.0\n", "src/a.js": "" } });
    await at(join(path, "src")).ok("generate", "--write");
    expect(at(path).read(name)).toContain("light the wick");
  });

  test("and refuses one that is not Markdown", async () => {
    const { path } = createRepo([FIRST], { files: { "CHANGES.adoc": "== 1.0.0\n\n* a\n" } });
    expect((await at(path).run("generate", "--write")).stderr).toContain("CHANGES.adoc is not Markdown");
    expect(existsSync(join(path, "CHANGELOG.md"))).toBe(false);
  });
});

describe("a package", () => {
  const monorepo = (top = { workspaces: ["libs/*"] }, tag = ["@s/a@1.0.0", "b-v2.0.0"]) => {
    const manifests = ["a", "b", "c"].map((name) => [
      `libs/${name}/package.json`,
      { name: `@s/${name}`, version: "0.3.0" },
    ]);
    const steps = [
      { commit: "chore: start", tag },
      { commit: "fix: seal a", files: { "libs/a/x": "" } },
      { commit: "feat: grow b", files: { "libs/b/x": "" } },
    ];
    return createRepo(steps, { files: { "package.json": top, ...Object.fromEntries(manifests) } });
  };

  test.concurrent.each([
    ["by its name", undefined, ".", ["-p", "@s/a"], "CHANGELOG.md"],
    ["without its scope", undefined, ".", ["-p", "a"], "CHANGELOG.md"],
    ["by the working folder", undefined, "libs/a", [], "CHANGELOG.md"],
    [
      "in a configured folder",
      { changelens: { folders: ["libs"], changelog: "LOG.md" } },
      "libs/b",
      ["-p", "a"],
      "LOG.md",
    ],
  ])("chosen %s has its own tags, commits and changelog", async (_, top, folder, flags, name) => {
    const { path } = monorepo(top);
    await at(join(path, folder)).ok("generate", ...flags, "--release", "auto", "--write");
    const text = at(path).read(`libs/a/${name}`);
    expect(text).toMatch(/## 1\.0\.1 .*seal a.*## 1\.0\.0/s);
    expect([text.includes("grow b"), existsSync(join(path, name))]).toEqual([false, false]);
  });

  test("is the same to the library", async () => {
    const repo = monorepo();
    const next = async (options) => (await contentsOf(repo, { release: "auto", ...options }))[0];
    expect(await next({ package: "@s/b" })).toEqual(["2.1.0", "grow b"]);
    expect(await next({ package: "@s/b", path: ["libs/a"] })).toEqual(["2.0.1", "seal a"]);
    expect((await next({ package: "c" }))[0]).toBe("0.3.1");
    await expect(next({ package: "d" })).rejects.toMatchObject({ code: "unknown-package" });
  });

  test("keeps its own tags in generate and release, whatever prefix the monorepo has", async () => {
    const { path, git } = monorepo({ workspaces: ["libs/*"], changelens: { tagPrefix: "v" } }, [
      "@s/a@1.0.0",
      "v3.0.0",
    ]);
    const here = at(join(path, "libs/a"));
    expect(await here.ok("generate", "--release", "auto")).toContain("## 1.0.1");
    await at(path).ok("release", "-p", "a", "--from-git", "--tag");
    expect(git("tag", "--points-at", "HEAD").trim()).toBe("@s/a@1.0.1");
  });

  test("without tags of its own shares the bare ones, in its folder", async () => {
    const here = at(join(monorepo(undefined, "v3.0.0").path, "libs/a"));
    expect(await here.ok("generate", "--release", "auto")).toContain("## 3.0.1");
  });
});

test("package tags that are newer than the bare ones get a warning", async () => {
  const repo = createRepo([{ commit: "fix: a", tag: "old@0.1.0" }, FIRST]);
  expect((await reportOf(repo)).warnings).toEqual([]);
  repo.commit("fix: b", { tag: "core@2.0.0" });
  expect((await reportOf(repo)).warnings).toEqual([
    { code: "tags-skipped", message: expect.stringMatching(/v1\.1\.0.* of core, use --package/) },
  ]);
  const compared = await compare(".", undefined, { cwd: repo.path, env: isolatedEnv() });
  expect(compared.warnings.map(({ code }) => code)).toContain("tags-skipped");
  for (const options of [{ package: "core" }, { tagPrefix: "v" }, { range: "..v1.1.0" }])
    expect((await reportOf(repo, options)).warnings).toEqual([]);
});

describe("--release", () => {
  const repo = createRepo([FIRST, "fix: seal the valve"]);

  test.each([
    ["major", "2.0.0"],
    ["minor", "1.2.0"],
    ["patch", "1.1.1"],
  ])("%s gives %s", async (release, version) => {
    expect((await reportOf(repo, { release })).releases[0].version).toBe(version);
  });

  test("refuses a version below one that the commits follow, but not a backport", async () => {
    await expect(reportOf(repo, { release: "1.0.5" })).rejects.toThrow("1.0.5 is lower than v1.1.0");
    const lines = createRepo([{ commit: "feat: a", tag: "v1.0.0" }, FIRST]);
    lines.switch("old", "v1.0.0");
    lines.commit("fix: b");
    expect((await contentsOf(lines, { release: "1.0.5" }))[0]).toEqual(["1.0.5", "b"]);
  });

  const AUTO = ["--release", "auto"];
  test.concurrent.each([
    [AUTO, "fix: trim the wick", AUTO, /has 1\.1\.1 already, but without 1 change: "trim the wick"/],
    [AUTO, "feat: add a dimmer", AUTO, /has 1 change of 1\.2\.0 under 1\.1\.1 as well/],
    [["--unreleased"], null, AUTO, /has 1 change of 1\.1\.1 under Unreleased as well/],
    [["--unreleased"], "fix: valve", ["--unreleased"], /has Unreleased already, but without 1 change/],
    [AUTO, null, AUTO, /^CHANGELOG\.md lacks no release\.\n$/],
  ])("writing %j, then %j and %j, says how the file stands", async (first, commit, second, expected) => {
    const own = createRepo([FIRST, "fix: seal the valve"]);
    expect((await at(own.path).run("generate", "--write", ...first)).stderr).not.toContain("warning");
    if (commit) own.commit(commit);
    expect((await at(own.path).run("generate", "--write", ...second)).stderr).toMatch(expected);
  });
});

test("a mistyped template in the configuration gets the built-in names", async () => {
  const { path } = createRepo([FIRST], { files: { "changelens.config.json": { template: "Compact" }, "src/a": "" } });
  expect((await at(join(path, "src")).run("generate")).stderr).toMatch(/no template "Compact".*compact, github/s);
});

describe("the library", () => {
  const repo = createRepo([FIRST, "fix: seal the valve"]);

  test.each([
    [() => generate(undefined, { groupBy: "x" }), "groupBy", "one of"],
    [() => generate(undefined, { path: "src" }), "path", "a list"],
    [() => generate(undefined, { ignore: [/a/] }), "ignore.0", "text"],
    [() => generate(undefined, { onProgress: true }), "onProgress", "a function"],
    [() => generate(undefined, { tagprefix: "v" }), "no option", "tagPrefix"],
    [() => generate(undefined, null), "not an object", "an object"],
    [() => generate({ latest: true }), "range", "v1.0.0..v2.0.0"],
    [() => renderTemplate(reportOf(repo), "compact"), "report", "awaited"],
  ])("refuses %s", async (call, message, hint) => {
    await expect(call()).rejects.toMatchObject({
      code: "bad-option",
      message: expect.stringContaining(message),
      hint: expect.stringContaining(hint),
    });
  });

  test("takes `only`", async () => {
    expect((await reportOf(repo, { only: ["fixes"] })).changes.map(({ text }) => text)).toEqual(["seal the valve"]);
  });
});

describe("--write reads the file as add does", () => {
  const writing = async (text, ...flags) => {
    const steps = [{ commit: "feat: start", tag: "v1.0.0" }, FIRST, "fix: seal the valve"];
    const here = at(createRepo(steps, { files: { "CHANGELOG.md": text } }).path);
    return { ...(await here.run("generate", "--write", ...flags)), text: here.read() };
  };

  test("a merge conflict is refused", async () => {
    const text = "<<<<<<< HEAD\n## 1.0.0\n- a\n=======\n## 1.0.0\n- b\n>>>>>>> other\n";
    expect(await writing(text)).toMatchObject({ status: 1, text, stderr: expect.stringContaining("merge conflict") });
  });

  test("Unreleased under the only release shows that the file grows downwards", async () => {
    const { text } = await writing("## 1.0.0\n\n- a\n\n## Unreleased\n\n- z\n");
    expect(text.match(/^## \S+/gm)).toEqual(["## 1.0.0", "## 1.1.0", "## Unreleased"]);
  });

  test("a topic named Main is no Unreleased section", async () => {
    expect((await writing("## 1.0.0\n\n### Main\n\n- a\n", "--unreleased")).text).toContain("seal the valve");
  });
});
