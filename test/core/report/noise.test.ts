import { spawnSync } from "node:child_process";
import { describe, expect, test } from "vitest";
import { parseChangelog } from "../../../src/core/index.ts";
import { CLI, jsonOf } from "../../support/cli.ts";
import { isolatedEnv } from "../../support/environment.ts";
import { scratch } from "../../support/scratch.ts";

describe("a commit under Breaking changes and again under its type", () => {
  const notes = (second) =>
    `## 2.0.0\n### ⚠ BREAKING CHANGES\n* **wick:** remove \`trim\`\n### Features\n* ${second} ([1a2b3c4](https://example.com))`;
  const categoriesOf = (text, options) => parseChangelog(text, options).changes.map(({ category }) => category);

  test("is one change", () => {
    expect(categoriesOf(notes("**wick:** remove `trim`"))).toEqual(["breaking"]);
  });

  test("is kept on request, as one break", () => {
    expect(categoriesOf(notes("**wick:** remove `trim`"), { keepDuplicates: true })).toEqual(["breaking", "features"]);
  });

  test("is two changes if the scopes differ", () => {
    expect(categoriesOf(notes("**lid:** remove `trim`"))).toHaveLength(2);
  });
});

describe("a release without notes", () => {
  async function warningsOf(changelog) {
    const cwd = scratch({ "CHANGELOG.md": `${changelog}\n\n## 1.0.0\n- First light\n` });
    const { warnings } = await jsonOf(["compare", "CHANGELOG.md", "1.0.0.."], { cwd });
    return warnings.map(({ message }) => message);
  }

  test.each([
    ["a prerelease whose final release has notes", "## 1.1.0\n- A dimmer\n\n## 1.1.0-rc.1"],
    ["a release in a monorepo's lockstep", "## 1.1.0\n### Patch Changes\n- Fix the lid\n\n## 1.0.1"],
  ])("is no gap if it is %s", async (_, changelog) => {
    expect(await warningsOf(changelog)).toEqual([]);
  });

  test.each([
    ["1.1.0-rc.1", "## 1.2.0\n- A dimmer\n\n## 1.1.0-rc.1"],
    ["1.0.1", "## 1.1.0\n- A dimmer\n\n## 1.0.1"],
  ])("is a gap otherwise: %s", async (version, changelog) => {
    expect(await warningsOf(changelog)).toEqual([`${version} was published without notes.`]);
  });
});

test("a terminal shows each warning once", () => {
  const cwd = scratch({
    "CHANGELOG.md": "## 1.1.0\n\n## 1.0.0\n- First light\n",
    "terminal.cjs": "process.stdout.isTTY = process.stderr.isTTY = true;",
  });
  const args = ["--require", "./terminal.cjs", CLI, "compare", "CHANGELOG.md", ".."];
  const { stdout, stderr } = spawnSync(process.execPath, args, { cwd, env: isolatedEnv(), encoding: "utf8" });
  expect((stdout + stderr).match(/published without notes/g)).toHaveLength(1);
});
