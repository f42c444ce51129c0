import { describe, expect, test } from "vitest";
import { compare, parseChangelog } from "../../../src/index.ts";
import { codesOf, versionsOf } from "../../support/reports.ts";
import { scratch } from "../../support/scratch.ts";

const TITLES = [
  "6.0.0 (unreleased)",
  "5.1.0-rc.1",
  "4.2.0",
  "5.0.0",
  "5.0.0-beta.1",
  "4.10.1",
  "4.10.0",
  "4.2.1",
  "3.0.0",
];
const cwd = scratch({ "CHANGELOG.md": TITLES.map((title) => `## ${title}\n- Of ${title}\n`).join("\n") });
const between = (range) => compare("CHANGELOG.md", range, { cwd });

test.each([
  ["4.10.0..5.0.0", "5.0.0 5.0.0-beta.1 4.10.1"],
  ["v4.10.0...v4.10.1", "4.10.1"],
  ["5.0.0..", "6.0.0 5.1.0-rc.1"],
  ["..4.2.0", "4.2.0 3.0.0"],
  ["4..latest", "5.0.0 5.0.0-beta.1"],
  ["3..4.2", "4.2.1 4.2.0"],
  ["4.2.0", "4.2.0"],
  ["4", "4.10.1"],
  ["latest", "5.0.0"],
  [undefined, "5.0.0"],
  ["~4.2.0", "4.2.1 4.2.0"],
  ["4.x", "4.10.1 4.10.0 4.2.1 4.2.0"],
  [">=4.10.1 <5.0.0-0 || 3", "4.10.1 3.0.0"],
])("%s holds %s", async (range, versions) => {
  expect(versionsOf(await between(range)).join(" ")).toBe(versions);
});

test("an end that is no release still bounds the range, and its neighbours are named", async () => {
  const report = await between("4.5.0..4.10.0");
  expect(versionsOf(report)).toEqual(["4.10.0"]);
  expect(report.warnings).toEqual([{ code: "unknown-version", message: expect.stringContaining("4.2.1 and 4.10.0") }]);
});

test("a release alone points to its prereleases", async () => {
  expect((await between("5.0.0")).warnings).toEqual([
    { code: "prereleases-left-out", message: expect.stringContaining("4.10.1..5.0.0") },
  ]);
  expect((await between("4.10.1")).warnings).toEqual([]);
});

test("an unknown category is refused", async () => {
  await expect(compare("CHANGELOG.md", "..", { cwd, only: ["brekaing"] })).rejects.toMatchObject({
    code: "bad-option",
  });
});

test("a range without releases says so", async () => {
  expect(codesOf(await between("5.0.0..5.0.0"))).toEqual(["range-empty"]);
});

test.each([
  ["5.0.0..4.2.0", "reversed-range", "4.2.0..5.0.0"],
  ["4.5.0", "unknown-version", "4.2.1 and 4.10.0"],
  ["8.0.0..9.0.0", "unknown-version", "6.0.0"],
  ["^9", "unknown-version", "3.0.0 to 6.0.0"],
  ["old..new", "bad-range", "Write a range"],
  ["1..2..3", "bad-range", "Write a range"],
])("%s is refused", async (range, code, hint) => {
  await expect(between(range)).rejects.toMatchObject({ code, hint: expect.stringContaining(hint) });
});

describe("repeats", () => {
  const copies = (text, titles, options) =>
    parseChangelog(titles.map((title) => `## ${title}\n- ${text}\n`).join(""), options).changes.map(
      ({ version }) => version,
    );

  test("of a prerelease appear once, unless they are kept", () => {
    expect(copies("Add a dimmer", ["2.0.0", "2.0.0-rc.1"])).toEqual(["2.0.0"]);
    expect(copies("Add a dimmer", ["2.0.0", "2.0.0-rc.1"], { keepDuplicates: true })).toHaveLength(2);
  });

  test("of a backport appear once", () => {
    expect(copies("Fix a leak (#12)", ["2.0.1", "1.9.1"])).toEqual(["2.0.1"]);
    expect(copies("Fix a leak", ["2.0.1 - 2024-03-09", "1.9.1 - 2024-03-10"])).toEqual(["2.0.1"]);
  });

  test("are not two releases that say the same", () => {
    expect(copies("Update docs", ["1.2.0 - 2024-03-09", "1.1.0 - 2024-02-01", "1.0.0"])).toHaveLength(3);
  });
});
