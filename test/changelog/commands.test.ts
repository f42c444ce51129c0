import { existsSync, readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, test } from "vitest";
import { at, editorTyping, PENDING, project, RELEASED, writeScript } from "../support/changelog.ts";
import { CLI, runCli } from "../support/cli.ts";
import { createClipboard } from "../support/clipboard.ts";
import { createRepo } from "../support/git.ts";

describe("init", () => {
  test("writes files that the other commands accept", async () => {
    const here = project();
    expect(await here.ok("init", "--dry-run")).toContain("+## [Unreleased]");
    expect(readdirSync(here.path)).toEqual([]);
    await here.ok("init");
    expect(readdirSync(here.path).sort()).toEqual(["CHANGELOG.md", "changelens.config.json"]);
    expect(await here.ok("check")).toBe("");
  });

  test("overwrites nothing, and puts no second file beside another", async () => {
    const here = project({ "HISTORY.md": "", "package.json": { changelens: {} } });
    expect((await here.run("init")).stderr).toMatch(/Kept package.json.*\nKept HISTORY.md/);
    expect([readdirSync(here.path).length, here.read("HISTORY.md")]).toEqual([2, ""]);
  });
});

describe("add", () => {
  test("finds the changelog from a subfolder, and keeps how it is saved", async () => {
    const save = (text) => Buffer.from(`\ufeff${text.replaceAll("\n", "\r\n")}`, "utf16le");
    const { path } = project({ "CHANGELOG.md": save(RELEASED), "docs/a.md": "" });
    await at(join(path, "docs")).ok("add", "fixed", "No", "flicker");
    expect(readFileSync(join(path, "CHANGELOG.md"))).toEqual(save(PENDING));
  });

  test("--dry-run shows the change, with --breaking", async () => {
    const here = project({ "CHANGELOG.md": PENDING });
    expect(await here.ok("add", "fixed", "Dim", "--breaking", "--dry-run")).toContain(
      " - No flicker\n+- **Breaking:** Dim\n",
    );
    expect(here.read()).toBe(PENDING);
  });

  test("commands at the same time lose no entry", async () => {
    const here = project();
    const messages = ["One", "Two", "Three", "Four", "Five", "Six"];
    await Promise.all(messages.map((message) => here.ok("add", "added", message)));
    expect(
      here
        .read()
        .match(/(?<=^- ).+/gm)
        .sort(),
    ).toEqual(messages.sort());
    expect(readdirSync(here.path)).toEqual(["CHANGELOG.md"]);
  });

  test("asks $VISUAL before $EDITOR", async () => {
    const here = project({ "CHANGELOG.md": RELEASED }, { VISUAL: editorTyping("#7 is fixed"), EDITOR: "exit 1" });
    await here.ok("add", "fixed");
    expect(here.read()).toBe(PENDING.replace("No flicker", "#7 is fixed"));
  });

  test.each([
    [{ EDITOR: editorTyping("") }, 1, "The message is empty"],
    [{ EDITOR: "exit 3;" }, 1, "ended with status 3"],
    [{}, 2, "no editor"],
  ])("changes nothing without a message (%#)", async (env, status, reason) => {
    const here = project({ "CHANGELOG.md": RELEASED }, env);
    expect(await here.run("add", "fixed")).toMatchObject({ status, stderr: expect.stringContaining(reason) });
    expect(here.read()).toBe(RELEASED);
  });

  const HOW_TO = "# Releases\n\n## 1. Prepare\n\nRun the tests.\n\n## Next\n\nPublish.\n";
  test.each([
    [".", { "docs/changelog.md": RELEASED }, "docs/changelog.md"],
    ["docs", { "docs/changelog.md": RELEASED }, "docs/changelog.md"],
    [".", { "CHANGELOG.md": "See the docs.\n", "Doc/News.md": RELEASED }, "Doc/News.md"],
    [".", { "CHANGELOG.md": RELEASED, "docs/changelog.md": RELEASED }, "CHANGELOG.md"],
    [".", { "docs/releases.md": HOW_TO }, "CHANGELOG.md"],
    ["docs", { "HISTORY.md": RELEASED, "docs/history.md": "# The history API\n" }, "HISTORY.md"],
  ])("looks in docs for a file with releases (%#)", async (folder, files, chosen) => {
    const here = project({ "package.json": {}, ...files });
    await at(join(here.path, folder)).ok("add", "fixed", "No flicker");
    expect(here.read(chosen)).toContain("- No flicker");
  });

  test("takes the configured file", async () => {
    const here = project({ "own.json": { changelog: "docs/log.md" }, "docs/log.md": RELEASED });
    await here.ok("add", "fixed", "No flicker", "--config", "own.json");
    expect(here.read("docs/log.md")).toBe(PENDING);
  });
});

describe("--package", () => {
  const members = { "libs/ui/package.json": { name: "@acme/widgets" }, "libs/old/package.json": { name: "old" } };

  test.each([
    ["npm", { "package.json": { workspaces: ["libs/*"] } }, "@acme/widgets"],
    ["Yarn", { "package.json": { workspaces: { packages: ["libs/**"] } } }, "widgets"],
    ["pnpm", { "pnpm-workspace.yaml": "packages:\n  - libs/*\n" }, "ui"],
    ["folders", { "changelens.config.json": { folders: ["libs"] } }, "libs/ui"],
  ])("%s", async (_, files, name) => {
    const here = project({ ...members, ...files });
    await here.ok("add", "added", "A dial", "--package", name);
    expect(await here.ok("release", "-p", name)).toBe("0.1.0\n");
    expect(await at(join(here.path, "libs/ui")).ok("notes")).toBe("### Added\n\n- A dial\n");
    expect(existsSync(join(here.path, "CHANGELOG.md"))).toBe(false);
  });

  test("an unknown one lists those that there are", async () => {
    const here = project({ ...members, "package.json": { workspaces: ["libs/*", "!libs/old"] } });
    const { status, stderr } = await here.run("add", "added", "A", "-p", "old");
    expect([status, stderr]).toEqual([1, 'error: There is no package "old".\nhint: The packages are @acme/widgets.\n']);
  });
});

describe("commit", () => {
  function staged(files = {}) {
    const repo = createRepo(["chore: start"], { files });
    repo.write({ "a.txt": "a", "b.txt": "b" });
    repo.git("add", "a.txt");
    return repo;
  }

  test("commits what is staged and no more", async () => {
    const repo = staged();
    expect(await at(repo.path).ok("commit", "feat", "dim", "--breaking", "--dry-run")).toBe("feat!: dim\n");
    await at(repo.path).ok("commit", "feat!", "dim `$(it)`");
    expect(repo.git("log", "--format=%s")).toBe("feat!: dim `$(it)`\nchore: start");
    expect(repo.git("status", "--short")).toBe("?? b.txt");
    expect((await at(repo.path).run("commit", "fix", "x")).stderr).toContain("Nothing is staged.");
  });

  test("takes its types and a function from the configuration, and a body from the editor", async () => {
    const config = "export default { commit: { types: ['new'], format: (type, _, text) => [type, text].join(' / ') } }";
    const repo = staged({ "changelens.config.mjs": config });
    const here = at(repo.path, { EDITOR: editorTyping("dim\n#7 asked for it") });
    expect(await here.run("commit", "feat", "x")).toMatchObject({
      status: 2,
      stderr: expect.stringContaining("The types are new."),
    });
    await here.ok("commit", "new");
    expect(repo.git("log", "-1", "--format=%B")).toBe("new / dim\n\n#7 asked for it");
  });

  test("a hook's refusal is shown, and the typed message is kept", async () => {
    const repo = staged();
    writeScript(repo.path, ".git/hooks/pre-commit", "echo tests failed; exit 1");
    const { status, stderr } = await at(repo.path, { EDITOR: editorTyping("dim"), TMPDIR: project().path }).run(
      "commit",
      "fix",
    );
    expect([status, stderr]).toEqual([1, expect.stringContaining("tests failed")]);
    expect(readFileSync(/kept in (.+)\./.exec(stderr)[1], "utf8")).toMatch(/^dim/);
  });

  test("check --commit-msg works as a hook", () => {
    const repo = staged();
    writeScript(repo.path, ".git/hooks/commit-msg", `"${process.execPath}" "${CLI}" check --commit-msg "$1"`);
    expect(() => repo.git("commit", "-m", "stuff")).toThrow('"stuff" is not a conventional subject');
    repo.git("commit", "-m", "fix(ui): dim");
    expect(repo.git("log", "-1", "--format=%s")).toBe("fix(ui): dim");
  });
});

test("check prints file:line: problem and fails, but not for what --after leaves alone", async () => {
  const here = project({ "log.md": "## 2.0.0 - 2024-01-01\n\n## 1.0.0 - 2023-02-30\n" });
  expect(await here.run("check", "log.md")).toMatchObject({
    status: 1,
    stdout: "log.md:3: the date of 1.0.0 does not exist\n",
  });
  expect(await here.ok("check", "log.md", "--after", "1.0.0")).toBe("");
  expect((await here.run("check")).stderr).toContain("There is no CHANGELOG.md.");
});

test("notes stand alone", async () => {
  const text =
    "## Unreleased\n- Next\n## 1.1.0\n\n_2024-03-09_\n\n- See [#1]\n  ```\n  \t[#1]\n  ```\n\n## 1.0.0\n- First\n\n[#1]: https://forge.example/1\n";
  const here = project({ "CHANGELOG.md": text });
  expect(await here.ok("notes")).toBe("- See [#1](https://forge.example/1)\n  ```\n  \t[#1]\n  ```\n");
  expect(await here.ok("notes", "v1.0.0")).toBe("- First\n");
  expect(await here.ok("notes", "unreleased")).toBe("- Next\n");
  expect(await here.ok("notes", "--version-only")).toBe("1.1.0\n");
  expect(await here.run("notes", "3.0.0")).toMatchObject({
    status: 1,
    stderr: expect.stringContaining("It has 1.1.0 and 1.0.0."),
  });
});

test("check reads standard input, and asks for a version after --after", async () => {
  expect(await runCli(["check", "-"], { input: "## 1.0.0\r\n- a\r\n## 1.0.0\r\n- b\r\n" })).toMatchObject({
    status: 1,
    stdout: expect.stringMatching(/^stdin:3: /),
  });
  expect((await runCli(["check", "--commit-msg", "-"], { input: "fix: a\n" })).status).toBe(0);
  expect((await runCli(["check", "--after", "banana"])).stderr).toMatch(/not a version.*such as 2\.0\.0\.\n$/s);
});

test("a missing changelog names the files that were looked for", async () => {
  expect((await project().run("notes")).stderr).toContain("RELEASE_NOTES, RELEASES and WHATSNEW");
});

test.each(["HOME", "TMPDIR"])("a stray changelog in %s is not that of a folder below", async (variable) => {
  const above = project({ "CHANGELOG.md": RELEASED, "new/a.txt": "" });
  const here = at(join(above.path, "new"), { [variable]: above.path });
  await here.ok("add", "fixed", "No flicker");
  expect(above.read()).toBe(RELEASED);
  expect(here.read()).toContain("- No flicker\n");
});

describe("a version that says Unreleased under its title", () => {
  test("is not the latest release", async () => {
    const title = (version) => `Version ${version}\n-------------\n\n`;
    const text = `${title("3.2.0")}Unreleased\n\n- Next\n\n${title("3.1.0")}Released 2024-03-09\n\n- Out\n`;
    const here = project({ "CHANGES.rst": text });
    expect(await here.ok("notes", "--version-only")).toBe("3.1.0\n");
    expect(await here.ok("notes", "unreleased")).toBe("- Next\n");
  });

  test("takes new entries, and is the next release", async () => {
    const old = "## 3.1.0 - 2024-03-09\n\n- Out\n";
    const here = project({ "CHANGES.md": `## 3.2.0\n\n_Unreleased_\n\n### Fixed\n\n- Next\n\n${old}` });
    await here.ok("add", "fixed", "More");
    await here.ok("release", "--date", "2024-04-01");
    expect(here.read("CHANGES.md")).toBe(`## 3.2.0 - 2024-04-01\n\n### Fixed\n\n- Next\n- More\n\n${old}`);
  });
});

test("notes give the prereleases that the final release does not repeat", async () => {
  const here = project({
    "CHANGELOG.md": "## 2.0.0\n- A\n## 2.0.0-rc.1\n- A\n## 2.0.0-rc.0\n- B\n## 1.0.0-rc.0\n- C\n",
  });
  expect(await here.ok("notes")).toBe("- A\n\n## 2.0.0-rc.0\n\n- B\n");
  expect(await here.ok("notes", "2.0.0-rc.1")).toBe("- A\n");
});

test.skipIf(process.platform !== "linux")("notes --copy", async () => {
  const { env, read } = createClipboard();
  await project({ "CHANGELOG.md": RELEASED }, env).ok("notes", "--copy");
  expect(read()).toBe("### Added\n\n- A dimmer");
});

test.each([undefined, "[{type}] {message}"])(
  "the hook passes a release with the format %s and no chore",
  async (format) => {
    const files = { "CHANGELOG.md": PENDING, "changelens.config.json": { commit: { types: ["feat", "fix"], format } } };
    const repo = createRepo(["fix: start"], { files });
    writeScript(repo.path, ".git/hooks/commit-msg", `"${process.execPath}" "${CLI}" check --commit-msg "$1"`);
    await at(repo.path).ok("release", "--tag");
    expect(repo.git("describe")).toBe("v1.2.1");
    expect(() => repo.commit("chore: release the hounds")).toThrow(/not a type of commit/);
  },
);

test("notes say when the encoding is a guess", async () => {
  // "Исправлено" in Windows-1251.
  const word = Buffer.from("c8f1eff0e0e2ebe5edee20", "hex");
  const here = project({ "CHANGELOG.md": Buffer.concat([Buffer.from("## 1.0.0\n- "), word, word]) });
  expect((await here.run("notes")).stderr).toContain("which is a guess");
  expect(await here.run("notes", "--encoding", "windows-1251")).toMatchObject({
    stdout: expect.stringContaining("Исправлено"),
    stderr: "",
  });
});
