import { describe, expect, test } from "vitest";
import { reviewRepository } from "../../src/upgrades/repository.ts";
import { runCli } from "../support/cli.ts";
import { isolatedEnv } from "../support/environment.ts";
import { release, startGitHub } from "../support/github.ts";
import { changed, lockedIn, lockfileOf, reviewOf, SAVED_AS, savedAs, stepsOf } from "../support/locked.ts";
import { advisory, startOsv } from "../support/osv.ts";
import { textsOf, userWith } from "../support/reports.ts";
import { scratch } from "../support/scratch.ts";

const CI = ".github/workflows/ci.yml";
const [A, B, C, D] = [..."abcd"].map((letter) => letter.repeat(40));
const workflow = (...steps) => ({
  [CI]: `on: push\njobs:\n  test:\n    steps:\n${steps.map((step) => `      - uses: ${step.replaceAll("\n", "\n        ")}\n`).join("")}`,
});

const OLD = "inputs:\n  soot: {}\n  fuel: {}\n  Wick: { required: false }\n";
const NEW = `inputs:
  fuel: { deprecationMessage: Use oil. }
  wick: { required: true }
  colour: { required: true, default: amber }
`;
const filesWith = (text) => ({
  "action.yml": text,
  "setup/action.yaml": text,
  ".github/workflows/shine.yml": `on:\n  workflow_call:\n${text.replace(/^(?=.)/gm, "    ")}`,
});
const github = await startGitHub({
  "acme/lantern": {
    releases: [release("v2.0.0", "- Remove the `soot` input"), release("v1.1.0"), release("v1.0.0")],
    files: { "UPGRADING.md": "# Upgrading to v2\n\n## Trim the wick\n\nYou must now pass a wick.\n" },
    tags: { v1: {}, v2: {}, "v1.0.0": filesWith(OLD), "v1.1.0": filesWith(OLD), "v2.0.0": filesWith(NEW) },
    commits: { v2: C, "v2.0.0": C, v1: B, "v1.1.0": B, "v1.0.0": A },
  },
  "acme/tools": { releases: ["lint-v1.0.0", "lint-v1.1.0", "pack-v3.0.0"].map((tag) => release(tag)) },
  "acme/untagged": {},
  "acme/secret": { readers: ["token"], releases: [release("v1.0.0"), release("v1.1.0")] },
});
const since = (before, after, servers = []) =>
  reviewOf(changed(workflow(before), workflow(after)), [github, ...servers], { since: "HEAD" });

describe("reading workflows", () => {
  test.each(Object.keys(SAVED_AS))("finds steps, jobs and composite actions in %s", async (encoding) => {
    const files = {
      ...workflow("acme/a@v4", `"acme/b/init@${A}" # v1.2.3`, "./local", "docker://alpine:3", "acme/c@main"),
      ".github/workflows/call.yaml": "jobs:\n  call:\n    uses: acme/d/.github/workflows/x.yml@v2.1\n",
      ".github/actions/test/action.yml": "runs:\n  using: composite\n  steps:\n    - uses: acme/e@1.10\n",
      "test/fixtures/action.yml": "{{ not yaml",
    };
    expect((await lockedIn("actions", savedAs(encoding, files))).direct).toEqual([
      "acme/a 4",
      "acme/b 1.2.3",
      "acme/d 2.1",
      "acme/e 1.10",
    ]);
  });

  test.each([
    [`${A} # tag=v1.2.3`, "1.2.3"],
    [`${A} # pin@v2`, "2"],
    [`${A} #1.2.3 (newest)`, "1.2.3"],
    [`${A} # see issue 123`, "aaaaaaa"],
    [A, "aaaaaaa"],
    [`${A} # main`, undefined],
    ["release/v1", undefined],
    ["fix/v2", undefined],
    ["lantern-v1.2.0", "1.2.0"],
  ])("reads %s as %s", async (ref, version) => {
    expect((await lockfileOf("actions", workflow(`acme/lantern@${ref}`))).dependencies[0]?.version).toBe(version);
  });

  test("takes no input or script for a step", async () => {
    const files = workflow("acme/a@v1\nwith:\n  uses: acme/b@v1\n  script: |\n    uses: acme/c@v1");
    expect((await lockedIn("actions", files)).direct).toEqual(["acme/a 1"]);
  });

  test("names a workflow that is malformed", async () => {
    await expect(lockedIn("actions", { [CI]: "jobs: [" })).rejects.toThrow(`${CI} is malformed`);
  });
});

describe.concurrent("versions", () => {
  test("a moving tag stands for the newest release of its line", async () => {
    const review = await reviewOf(scratch(workflow("acme/lantern@v1")), [github]);
    expect(review.upgrades).toMatchObject([{ from: "1", to: "2.0.0", report: { range: { from: "1.1.0" } } }]);
    expect((await reviewOf(scratch(workflow("acme/lantern@v2")), [github])).upgrades).toEqual([]);
  });

  test.each([
    ["v1.0.0", "v1", ["acme/lantern 1.0.0 1 clear"]],
    ["v1.1.0", "v1", []],
    ["v1", `${B} # v1.1.0`, []],
    [`${A} # v1.0.0`, `${B} # v1.1.0`, ["acme/lantern 1.0.0 1.1.0 clear"]],
    [A, B, ["acme/lantern 1.0.0 1.1.0 clear"]],
    [`${A} # v1`, `${B} # v1`, ["acme/lantern 1.0.0 1.1.0 clear"]],
    [`${A} # v1.0.0`, `${B} # v1.0.0`, ["acme/lantern 1.0.0 1.1.0 clear"]],
    [`${A} # v1.0.0`, `${D} # v1.0.0`, ["acme/lantern 1.0.0 ddddddd unknown"]],
  ])("from %s to %s", async (before, after, steps) => {
    expect(stepsOf(await since(`acme/lantern@${before}`, `acme/lantern@${after}`))).toEqual(steps);
  });

  test("an action in a folder may have tags of its own", async () => {
    const review = await reviewOf(scratch(workflow("acme/tools/lint@lint-v1.0.0")), [github]);
    expect(review.upgrades).toMatchObject([{ name: "acme/tools/lint", to: "1.1.0" }]);
    expect(textsOf(review.upgrades[0].report)).toEqual(["Changes of lint-v1.1.0"]);
  });

  test("compare reads the notes and the guide", async () => {
    const report = await userWith(github.env).compare("actions:acme/lantern", "v1..v2");
    expect(report.range).toEqual({ from: "1.1.0", to: "2.0.0" });
    expect(report.changes.map(({ breaking }) => breaking?.rule)).toContain("upgrade-guide");
  });

  test.each(["acme/lantern@main", "acme/lantern@release/v1", "acme/lantern@1.70.0", "acme/untagged@v1"])(
    "the branch %s is named, and fails no gate",
    async (step) => {
      const args = ["upgrades", "--fail-on", "breaking,missing", "--format", "json"];
      const { status, stdout, stderr } = await runCli(args, { cwd: scratch(workflow(step)), env: github.env });
      expect(status, stderr).toBe(0);
      expect(JSON.parse(stdout)).toMatchObject({ upgrades: [], warnings: [{ code: "branches-skipped" }] });
    },
  );
});

describe.concurrent("inputs", () => {
  test.each(["acme/lantern", "acme/lantern/setup"])(
    "of %s that are dropped or required break their lines",
    async (name) => {
      const step = (ref) => `${name}@${ref}\nwith:\n  SOOT: yes\n  fuel: oil\n  unknown: 1`;
      const [upgrade] = (await since(step("v1"), step("v2"))).upgrades;
      expect(upgrade).toMatchObject({
        verdict: "breaks",
        impacts: [
          { file: CI, line: 5, message: `${name} now requires the input 'wick'.` },
          { file: CI, line: 7, column: 11, source: "SOOT: yes", message: `${name} no longer has the input 'soot'.` },
        ],
        deprecatedUses: [{ line: 8, message: "The input 'fuel' is deprecated: Use oil." }],
      });
      expect(upgrade.report.changes[upgrade.impacts[1].change].text).toBe("Remove the `soot` input");
    },
  );

  test("are followed through an alias, in a reusable workflow and behind a bare commit", async () => {
    const text = `jobs:
  one:
    steps:
      - uses: acme/lantern@${B}
        with: &lit { wick: long }
      - { uses: acme/lantern@v1, with: *lit }
  two:
    uses: acme/lantern/.github/workflows/shine.yml@v1
`;
    const { upgrades } = await reviewOf(scratch({ [CI]: text }), [github]);
    expect(upgrades.flatMap(({ impacts }) => impacts.map(({ line }) => line))).toContain(8);
    expect(new Set(upgrades.flatMap(({ impacts }) => impacts.map(({ line }) => line))).size).toBe(1);
  });

  test("that cannot be read are said to be unchecked", async () => {
    const { warnings } = await since("acme/lantern/gone@v1", "acme/lantern/gone@v2");
    expect(warnings[0].message).toContain("The inputs of acme/lantern/gone 1.1.0 could not be read");
  });
});

describe.concurrent("advisories", () => {
  const records = [
    advisory("GHSA-1", "GitHub Actions acme/lantern 1.0.0 1"),
    advisory("GHSA-2", "GitHub Actions acme/lantern 2.0.0"),
  ];

  test.each([
    ["acme/lantern/setup@v1.0.0", "acme/lantern/setup@v2", ["GHSA-1 fixed", "GHSA-2 introduced"]],
    ["./local", "acme/lantern@v1", []],
  ])("are those of the releases behind %s and %s", async (before, after, expected) => {
    const [{ advisories }] = (await since(before, after, [await startOsv(records)])).upgrades;
    expect(advisories.map(({ id, status }) => `${id} ${status}`).sort()).toEqual(expected);
  });

  test("are not asked for a private action", async () => {
    const osv = await startOsv();
    const review = await since("acme/secret@v1.0.0", "acme/secret@v1.1.0", [osv, { env: { GITHUB_TOKEN: "token" } }]);
    expect(review.upgrades).toMatchObject([{ to: "1.1.0", advisories: null, problem: null }]);
    expect(osv.asked()).toEqual([]);
  });
});

test("a repository's review finds a changed workflow", async () => {
  const cwd = changed(workflow("acme/lantern@v1"), workflow("acme/lantern@v2"));
  const review = await reviewRepository({ cwd, since: "HEAD", env: isolatedEnv(github.env) });
  expect(stepsOf(review)).toEqual(["acme/lantern 1 2 breaks"]);
});
