import { execFileSync, spawnSync } from "node:child_process";
import { readFileSync, statSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, test } from "vitest";
import { featuresOf } from "../../../src/core/classify/model/features.ts";
import { parseChangelog, render } from "../../../src/core/index.ts";
import { runCli } from "../../support/cli.ts";

import { scratch } from "../../support/scratch.ts";

const DOUBTFUL = "`trim()` now returns `null`";
const changesOf = (version, notes) => parseChangelog(`## ${version}\n\n${notes}\n`).changes;

test("reads names, numbers and references alike in every project", () => {
  expect([...featuresOf("Use the `wick` or wickSize of 1.2 (#12, 1a2b3c4)")].join()).toBe(
    "use,^ use,`,use `,or,` or,or `,of,` of,0,of 0",
  );
});

describe("what is worth a look", () => {
  test.each([
    ["1.1.0", DOUBTFUL],
    ["1.1.0", "The `size` option must be a number"],
    ["2.0.0", "Lid support has been moved to a companion gem"],
    ["2.0.0", "Rework the signature of the dimmer"],
  ])("in %s: %s", (version, text) => {
    expect(changesOf(version, `- ${text}`)).toMatchObject([
      { category: "other", breaking: null, possiblyBreaking: true },
    ]);
  });

  test.each([
    ["what is breaking", "2.0.0", `- ${DOUBTFUL}`],
    ["a plain fix", "2.0.0", "- Fix a crash when the wick is wet"],
    ["an addition", "2.0.0", "- Add `trim()`, which now returns `null` by default"],
    ["tidying", "2.0.0", "- Remove unused imports"],
    ["an introduction", "2.0.0", "This is the second alpha release, and now includes the changes from 1.9.0."],
    ["documentation", "1.1.0", `### Documentation\n- ${DOUBTFUL}`],
    ["a dependency", "1.1.0", "### Dependencies\n- Remove `glass`"],
    ["what its heading calls harmless", "1.1.0", `### Non-breaking changes\n- ${DOUBTFUL}`],
    ["what its author calls harmless", "1.1.0", `- ${DOUBTFUL}. This is not a breaking change.`],
  ])("is never %s", (_, version, notes) => {
    const [change] = changesOf(version, notes);
    expect(change).not.toHaveProperty("possiblyBreaking");
    expect(change).not.toHaveProperty("cues");
  });

  test("is not the second listing of a marked change", () => {
    const text = `## 1.1.0\n### Breaking changes\n- ${DOUBTFUL}\n### Commits\n- ${DOUBTFUL}\n`;
    const { changes } = parseChangelog(text, { keepDuplicates: true });
    expect(changes.map(({ category, possiblyBreaking }) => [category, possiblyBreaking])).toEqual([
      ["breaking", undefined],
      ["other", undefined],
    ]);
  });
});

describe("in a report", () => {
  const notes = `## 1.1.0\n- BREAKING: a round base\n- Fix the lid\n- ${DOUBTFUL}\n`;
  const report = {
    schema: 1,
    source: { kind: "file", name: "lantern", url: null },
    range: { from: null, to: "1.1.0" },
    warnings: [],
    ...parseChangelog(notes),
  };

  test.each(["markdown", "terminal", "html"])(
    "it follows the breaking changes and keeps its category: %s",
    (format) => {
      expect(render(report, format)).toMatch(
        /a round base.*Worth a look.*trim\(\).*Fix the lid.*Other changes.*trim\(\)/is,
      );
    },
  );

  test.each(["markdown", "terminal", "html"])("the words are named on request: %s", (format) => {
    expect(render(report, format, { explain: true })).toMatch(/worth\s+a\s+look\s+for\s+\S+now\s+returns/);
    expect(render(report, format)).not.toMatch(/look\s+for/);
  });

  test("it does not count for --fail-on", async () => {
    const cwd = scratch({ "CHANGELOG.md": `## 1.1.0\n- ${DOUBTFUL}\n` });
    const args = ["compare", "CHANGELOG.md", "1.1.0", "--fail-on", "breaking", "--format", "json"];
    const { status, stdout } = await runCli(args, { cwd });
    expect(status).toBe(0);
    expect(JSON.parse(stdout).changes).toMatchObject([
      { possiblyBreaking: true, cues: expect.arrayContaining(["now returns"]) },
    ]);
  });
});

describe("training", () => {
  const SCRIPT = "scripts/model/train.js";

  test("learns from marked entries, and not from their markers or one project's jargon", () => {
    const changelog = (own) =>
      `## 1.1.0\n- Snuff every ${own} candle (breaking change)\n- Polish every ${own} candle\n- Polish each lid\n`;
    const names = [..."abcdefghijkl"].map((letter) => `lamp${letter}`);
    const folder = scratch(Object.fromEntries(names.map((name) => [`acme+${name}/CHANGELOG.md`, changelog(name)])));
    const output = join(scratch(), "weights.json");
    execFileSync(process.execPath, [SCRIPT, folder, output]);
    const { projects, tenths } = JSON.parse(readFileSync(output, "utf8"));
    const weightOf = (word) => Object.keys(tenths).find((weight) => tenths[weight].split(",").includes(word));
    expect(projects).toEqual(names.map((name) => `acme/${name}`));
    expect(Number(weightOf("snuff"))).toBeGreaterThan(0);
    expect(Number(weightOf("polish"))).toBeLessThan(0);
    expect(["breaking", "lampa"].map(weightOf)).toEqual([undefined, undefined]);
  });

  test("refuses too few projects", () => {
    const output = join(scratch(), "weights.json");
    const { status, stderr } = spawnSync(process.execPath, [SCRIPT, scratch(), output], { encoding: "utf8" });
    expect([status, stderr]).toEqual([1, expect.stringContaining("training needs 8")]);
  });

  test("has given weights that are small enough to ship", () => {
    expect(statSync("src/core/classify/model/weights.json").size).toBeLessThan(100_000);
  });
});
