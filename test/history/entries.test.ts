import { describe, expect, test } from "vitest";
import { renderTemplate } from "../../src/changelog/templates/index.ts";
import { parseChangelog } from "../../src/core/report/parse.ts";
import { audienceOfPath } from "../../src/history/audience/paths.ts";
import { changeOf, contentsOf, reportOf } from "../support/generate.ts";
import { createRepo } from "../support/git.ts";

const FIRST = { commit: "feat: light the wick", tag: "v1.0.0", files: { "src/wick.js": "1" } };
const kindsOf = async (repo, options = { unreleased: true }) =>
  Object.fromEntries(
    (await reportOf(repo, options)).changes.map(({ text, category, heading }) => [text, heading ?? category]),
  );

describe("a commit with several messages", () => {
  test.each([
    ["Develop (#14)\n\n* feat(a): draw it\n\n* fix: keep it", { "draw it": "features", "keep it": "fixes" }],
    ["Feature/moon (#14)\n\n* feat: draw it", { "draw it": "features" }],
    ["Draw the moon (#14)\n\n* wip\n\n* fix: typo", { "Draw the moon": "other" }],
    ["feat: list\n\nWhy.\n\nfix: find\n  BREAKING-CHANGE: a list", { list: "features", "find\n\na list": "breaking" }],
    ["fix: keep it\n\nfix: #12\n\n```\n\nfeat: a sample\n```", { "keep it": "fixes" }],
  ])("%j", async (message, kinds) => {
    expect(await kindsOf(createRepo([FIRST, message]))).toEqual(kinds);
  });

  test("git's own squash gives each commit, by its author", async () => {
    const repo = createRepo([FIRST]);
    repo.switch("topic", "main");
    repo.commit("feat!: count in litres", { files: { a: "1" }, author: "Ada <ada@example.com>" });
    repo.commit("fix: seal the valve", { files: { b: "1" } });
    repo.switch("main");
    repo.git("merge", "--squash", "topic");
    repo.git("commit", "--no-edit");
    expect((await reportOf(repo, { unreleased: true })).changes).toMatchObject([
      { text: "count in litres", category: "breaking", commit: { authors: [{ name: "Ada" }] } },
      { text: "seal the valve", category: "fixes" },
    ]);
  });
});

test.each([
  ["<details>\n<details>\n</details>\n\nBREAKING CHANGE: theirs\n</details>", "fixes"],
  ["<details open><summary>Notes</summary>\n\nBREAKING CHANGE: theirs\n</details>", "fixes"],
  ["It opened a `<details>`, and a <details> again.\n\nBREAKING CHANGE: ours", "breaking"],
  ["<details>\nnotes\n</details>\n\nBREAKING CHANGE: ours", "breaking"],
])("a footer in %j", (body, category) => {
  expect(changeOf(`fix: fold it\n\n${body}`).category).toBe(category);
});

test.each([
  ["Merge commit from fork\n\nLimit the name", "Limit the name"],
  ["Merge commit from fork\n\n* fix: limit the name\n\n* add a test", "limit the name"],
  ["Merge pull request from GHSA-aaaa-bbbb-cccc", "Fix a vulnerability (GHSA-aaaa-bbbb-cccc)"],
])("%j is a security fix", (message, text) => {
  expect(changeOf(message)).toMatchObject({ category: "security", text });
});

describe("a cherry-pick", () => {
  test.each([[["-x"]], [[]]])("with %j is listed in the first release that has it", async (flags) => {
    const repo = createRepo([FIRST]);
    const fix = repo.commit("fix: seal the valve", { files: { valve: "1" } });
    repo.commit("feat: dim it", { files: { dimmer: "1" } });
    repo.switch("1.0.x", "v1.0.0");
    repo.git("cherry-pick", ...flags, fix);
    repo.tag("v1.0.1");
    repo.switch("main");
    repo.merge("1.0.x");
    const pending = ["unreleased", "dim it"];
    expect(await contentsOf(repo)).toEqual([pending, ["1.0.1", "seal the valve"], ["1.0.0", "light the wick"]]);
    expect(await contentsOf(repo, { unreleased: true })).toEqual([pending]);
  });

  test("is news again after a revert", async () => {
    const repo = createRepo([FIRST]);
    const fix = repo.commit("fix: seal the valve", { files: { valve: "1" }, tag: "v1.0.1" });
    repo.git("revert", "--no-edit", fix);
    repo.tag("v1.0.2");
    repo.git("cherry-pick", "-x", fix);
    expect((await contentsOf(repo))[0]).toEqual(["unreleased", "seal the valve"]);
  });
});

describe("the files that a commit touches", () => {
  test.each([
    ["test/a.js", "developers"],
    ["pkg/a_test.go", "developers"],
    [".github/workflows/ci.yml", "developers"],
    ["packages/a/examples/b.js", "developers"],
    ["tsconfig.build.json", "developers"],
    ["docs/a.md", "readers"],
    ["packages/a/README.md", "readers"],
    ["src/spec/a.js", "users"],
    ["src/history.js", "users"],
    ["templates/app/.gitignore", "users"],
  ])("%s is for %s", (path, audience) => {
    expect(audienceOfPath(path)).toBe(audience);
  });

  test("set apart what no user would notice", async () => {
    const repo = createRepo([
      { ...FIRST, files: { ...FIRST.files, "package.json": { scripts: { tidy: "x" } }, "Cargo.toml": "" } },
      { commit: "Remove the `tidy` command", files: { "package.json": { scripts: {} } } },
      { commit: "Add a matcher", files: { "Cargo.toml": '[dev-dependencies]\na = "1"\n' } },
      { commit: "feat: a fake clock", files: { "test/clock.js": "1" } },
      { commit: "Add a tutorial", files: { "docs/start.md": "1" } },
      { commit: "Drop support for Node 18", files: { "package.json": { engines: { node: ">=20" } } } },
      { commit: "ci!: stop supporting Windows", files: { ".github/workflows/ci.yml": "1" } },
    ]);
    expect(await kindsOf(repo)).toEqual({
      "Remove the `tidy` command": "Maintenance",
      "Add a matcher": "Maintenance",
      "a fake clock": "Maintenance",
      "Add a tutorial": "documentation",
      "Drop support for Node 18": "breaking",
      "stop supporting Windows": "breaking",
    });
    expect(await renderTemplate(await reportOf(repo, { unreleased: true }), "appstore")).toBe(
      "Important\n• Stop supporting Windows\n\nChanged\n• Drop support for Node 18\n",
    );
  });

  test("of a merged pull request choose the next version", async () => {
    const repo = createRepo([FIRST]);
    repo.switch("topic", "main");
    repo.commit("wip", { files: { "examples/a.js": "1" } });
    repo.switch("main");
    repo.commit("fix: trim it", { files: { "src/wick.js": "2" } });
    repo.merge("topic", "Merge pull request #2 from a/topic\n\nAdd a dimmer");
    expect((await reportOf(repo, { release: "auto" })).releases[0].version).toBe("1.0.1");
  });

  test("do not count where documents are all there is", async () => {
    const repo = createRepo([{ commit: "feat: list lamps", files: { "README.md": "1", LICENSE: "1" } }]);
    repo.commit("feat: list wicks", { files: { "README.md": "2" }, tag: "v1.0.0" });
    repo.commit("feat: list fuels", { files: { "README.md": "3" } });
    expect(await kindsOf(repo)).toEqual({ "list fuels": "features" });
  });
});

describe("a final release that is asked for alone", () => {
  const steps = [FIRST, { commit: "feat!: ESM only", tag: "v2.0.0-rc.0" }, "fix: trim it"];
  const [pending, tagged] = [createRepo(steps), createRepo([...steps, { commit: "2.0.0", tag: "v2.0.0" }])];

  test.each([
    [{ range: "2.0.0" }, tagged],
    [{ latest: true }, tagged],
    [{ unreleased: true, release: "auto" }, pending],
  ])("with %j includes its prereleases, unless told not to", async (options, repo) => {
    expect(await contentsOf(repo, options)).toEqual([["2.0.0", "ESM only", "trim it"]]);
    expect(await contentsOf(repo, { ...options, rollUp: false })).toEqual([["2.0.0", "trim it"]]);
  });

  test("`only` gives no empty release", async () => {
    expect(await contentsOf(tagged, { only: ["fixes"] })).toEqual([["2.0.0", "trim it"]]);
  });
});

test.each(["keepachangelog", "compact", "github"])("in %s an implied break reads back as implied", async (template) => {
  const report = await reportOf(createRepo([FIRST, { commit: "Drop support for Node 18", tag: "v1.1.0" }]));
  const { changes } = parseChangelog(await renderTemplate(report, template));
  expect(changes.flatMap(({ breaking }) => breaking?.kind ?? [])).toEqual(["implied"]);
});
