import { describe, expect, test } from "vitest";
import { render } from "../../src/index.ts";
import { rankPaths } from "../../src/sources/discovery/rank.ts";
import { runCli } from "../support/cli.ts";
import { release, startGitHub } from "../support/github.ts";
import { startNpm } from "../support/npm.ts";
import { codesOf, textsOf, userWith } from "../support/reports.ts";
import { scratch } from "../support/scratch.ts";

const section = (version, entry) => `## ${version}\n\n- ${entry}\n\n`;
const rst = (title, entry) => `${title}\n${"=".repeat(title.length)}\n\n* ${entry}\n`;
const CODE = Object.fromEntries(Array.from({ length: 300 }, (_, index) => [`src/part${index}/index.js`, ""]));

async function onGitHub(repository, range, options) {
  const github = await startGitHub({ "acme/lantern": { ...repository, files: { ...CODE, ...repository.files } } });
  return Object.assign(await userWith(github.env).compare("acme/lantern", range, options), { paths: github.paths() });
}

const ways = {
  GitHub: (files, range) => onGitHub({ files }, range),
  "a folder": (files, range) =>
    userWith().compare(".", range, { cwd: scratch({ "package.json": { name: "lantern" }, ...files }) }),
  async "a tarball"(files, range) {
    const npm = await startNpm({ lantern: { versions: { "1.0.0": {}, "1.1.0": {}, "2.0.0": { files } } } });
    return userWith(npm.env).compare("npm:lantern", range);
  },
};

describe.each(Object.entries(ways))("in %s, the notes are found in", (_, compare) => {
  test.each(
    Object.entries({
      "a file for each version": {
        "docs/releasenotes/2.0.0.rst": rst("2.0.0", "New"),
        "docs/releasenotes/1.1.0.rst": rst("1.1.0", "Old"),
        "docs/releasenotes/1.0.0.rst": rst("1.0.0", "First"),
      },
      "a file for each series": {
        "doc/changes/2.0.rst": rst("Release 2.0.0", "New"),
        "doc/changes/1.1.rst": rst("Release 1.1.0", "Old"),
        "doc/changes/1.0.rst": rst("Release 1.0.0", "First"),
      },
      "the file that a stub points to": {
        "CHANGELOG.md": "The changes are listed in [the manual](site/about/past-releases.md).\n",
        "site/about/past-releases.md": section("2.0.0", "New") + section("1.1.0", "Old") + section("1.0.0", "First"),
      },
      "one deeply nested file": {
        "docs/en/docs/about/release-notes.md":
          section("2.0.0", "New") + section("1.1.0", "Old") + section("1.0.0", "First"),
      },
      "a changelog and its archive": {
        "CHANGELOG.md": section("2.0.0", "New"),
        "changelogs/CHANGELOG_V1.md": section("1.1.0", "Old") + section("1.0.0", "First"),
      },
    }),
  )("%s", async (_, files) => {
    expect(textsOf(await compare(files, "1.0.0..2.0.0"))).toEqual(["New", "Old"]);
  });
});

describe("on a forge", () => {
  const notes = section("1.1.0", "New") + section("1.0.0", "First");

  test("the main package's folder has the notes of a monorepo", async () => {
    const files = { "packages/wick/CHANGELOG.md": section("1.1.0", "Other"), "packages/lantern/CHANGELOG.md": notes };
    expect(textsOf(await onGitHub({ files }, "1.0.0..1.1.0"))).toEqual(["New"]);
  });

  test("notes that the default branch has dropped are read at the tag", async () => {
    const tags = { "v1.0.0": {}, "v1.1.0": { "CHANGELOG.md": notes }, "v3.0.0": {} };
    const report = await onGitHub({ files: { "CHANGELOG.md": section("3.0.0", "Later") }, tags }, "1.0.0..1.1.0");
    expect(textsOf(report)).toEqual(["New"]);
  });

  test("components that are released together give one report", async () => {
    const files = Object.fromEntries(
      ["glass", "wick", "handle"].map((name) => [`${name}/CHANGELOG.md`, section("1.1.0", `Of the ${name}`)]),
    );
    const report = await onGitHub({ files, tags: { "v1.0.0": {}, "v1.1.0": files } }, "1.0.0..1.1.0");
    expect(report.changes.map(({ scope }) => scope).sort()).toEqual(["glass", "handle", "wick"]);
  });

  test("a stub may point to a file of any name", async () => {
    const files = { "CHANGELOG.md": "The changes are in [the manual](misc/past.md).", "misc/past.md": notes };
    expect(textsOf(await onGitHub({ files }, "1.0.0..1.1.0"))).toEqual(["New"]);
  });

  test("a truncated tree is searched folder by folder", async () => {
    const report = await onGitHub({ files: { "docs/changelog.md": notes }, isHuge: true }, "1.0.0..1.1.0");
    expect(textsOf(report)).toEqual(["New"]);
  });

  test("only the files of the range are fetched", async () => {
    const files = Object.fromEntries(
      Array.from({ length: 30 }, (_, minor) => [
        `docs/release-notes/1.${minor}.0.md`,
        `# 1.${minor}.0\n\n- Of ${minor}`,
      ]),
    );
    const report = await onGitHub({ files }, "1.10.0..1.12.0");
    expect(textsOf(report)).toEqual(["Of 12", "Of 11"]);
    expect(report.paths.length).toBeLessThan(10);
  });

  test("--notes names what no search finds, and --explain lists what was read", async () => {
    const { env } = await startGitHub({ "acme/lantern": { files: { "misc/diary.md": notes } } });
    const run = (path) => runCli(["compare", "acme/lantern", "1.1.0", "--explain", "--notes", path], { env });
    expect((await run("misc/diary.md")).stdout).toMatch(/misc\/diary\.md.*New|New.*misc\/diary\.md/s);
    expect(await run("misc/other.md")).toMatchObject({ status: 1, stderr: expect.stringContaining("misc/other.md") });
  });

  test("a major version without breaks is never passed as harmless", async () => {
    const report = await onGitHub({ releases: [release("v2.0.0"), release("v1.0.0")], files: {} }, "1.0.0..2.0.0");
    expect(codesOf(report)).toEqual(["major-without-breaks"]);
    expect(render(report, "markdown")).toContain("2 is a new major version");
  });
});

describe("an upgrade guide", () => {
  const CHANGELOG = ["3.0.0", "2.1.0", "2.0.0", "1.0.0"].map((version) => section(version, `Tidy ${version}`)).join("");
  const GUIDE = `# Upgrading

Read this before you upgrade.

## Migrating to v3

### Installation

Run \`npm install lantern@3\`.

### \`light()\` returns a promise

You must now await it.

\`\`\`js
await lamp.light();
\`\`\`

### \`flicker()\` is deprecated

Use \`pulse()\`.

### New features

You can now choose a colour.

### Getting help

Ask in the forum.

## Migrating to v2

### The \`soot\` option was removed

Delete it from your settings.
`;
  const files = { "CHANGELOG.md": CHANGELOG, "docs/upgrading.md": GUIDE };
  const stepsOf = (report) => report.changes.filter(({ url }) => url);
  const titlesOf = (report) => stepsOf(report).map(({ text }) => text.split("\n", 1)[0].replaceAll("**", ""));

  test("gives a change for each step, with its code and a link to its place", async () => {
    const report = await onGitHub({ files }, "2.1.0..3.0.0");
    expect(stepsOf(report)).toMatchObject([
      {
        version: "3.0.0",
        breaking: { kind: "marked", rule: "upgrade-guide" },
        text: expect.stringMatching(/returns a promise.*must now await.*await lamp\.light\(\);/s),
        url: expect.stringMatching(/\/docs\/upgrading\.md.*#L11$/),
      },
      { category: "deprecations", breaking: null },
    ]);
    expect(codesOf(report)).toEqual([]);
  });

  test.each([
    ["1.0.0..3.0.0", 3],
    ["1.0.0..2.1.0", 1],
    ["2.0.0..2.1.0", 0],
  ])("gives %s its %i steps", async (range, steps) => {
    expect(titlesOf(await onGitHub({ files }, range))).toHaveLength(steps);
  });

  test("that covers only the newest major is read at the tag", async () => {
    const guideTo = (major, step) => ({
      "CHANGELOG.md": CHANGELOG,
      "docs/migration.md": `# Migration from v${major - 1}\n\n## ${step}\n\nUse something else.\n`,
    });
    const tags = { "v2.0.0": guideTo(2, "Removed `soot`"), "v2.1.0": guideTo(2, "Removed `soot`"), "v3.0.0": {} };
    const report = await onGitHub({ files: guideTo(3, "Removed `dim`"), tags }, "1.0.0..3.0.0");
    expect(titlesOf(report)).toEqual(["Removed `dim`", "Removed `soot`"]);
  });

  test("and a note of the same change are shown as one, with the words of both", async () => {
    const notes = "## 2.0.0\n\n### Breaking changes\n\n- The `soot` option was removed (#12)\n\n## 1.0.0\n\n- First";
    const { changes } = await onGitHub({ files: { ...files, "CHANGELOG.md": notes } }, "1.0.0..2.0.0");
    expect(changes).toMatchObject([{ text: expect.stringMatching(/(?=.*#12)(?=.*Delete it from)/s) }]);
  });

  test.each([
    [
      "MDX",
      "UPGRADE-2.0.mdx",
      'import Tabs from "@theme/Tabs";\n\n# Upgrade to 2.0\n\n## Removed `dim`\n\n<Tabs>\n\nUse `fade`.\n\n</Tabs>\n',
    ],
    ["MyST", "UPGRADE-2.0.md", "(upgrade)=\n# Upgrade to 2.0\n\n## Removed `dim`\n\nUse {func}`fade`.\n"],
    [
      "Sphinx",
      "UPGRADE-2.0.rst",
      "Upgrade to 2.0\n==============\n\n.. _dim:\n\nRemoved ``dim``\n---------------\n\nUse :func:`~lantern.fade`.\n",
    ],
  ])("in %s reads cleanly", async (_, path, guide) => {
    const report = await onGitHub({ files: { "CHANGELOG.md": CHANGELOG, [path]: guide } }, "1.0.0..2.0.0");
    expect(stepsOf(report).map(({ text }) => text.replaceAll("**", ""))).toEqual(["Removed `dim`\n\nUse `fade`."]);
  });
});

test("among 100,000 paths, those of tests and other packages are passed over", () => {
  const noise = Array.from({ length: 100_000 }, (_, index) => `test/fixtures/${index}/CHANGELOG.md`);
  const paths = [...noise, "node_modules/wick/CHANGELOG.md", "docs/changes.rst"];
  const { series } = rankPaths(paths, { names: ["lantern"], folders: [] });
  expect(series.flatMap(({ files }) => files.map(({ path }) => path))).toEqual(["docs/changes.rst"]);
});
