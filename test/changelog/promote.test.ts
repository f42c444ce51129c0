import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { addEntries } from "../../src/changelog/document/add.ts";
import { byVersion, readDocument } from "../../src/changelog/document/document.ts";
import { entryTypes } from "../../src/changelog/document/entry-types.ts";
import { notesText } from "../../src/changelog/document/notes.ts";
import { promote } from "../../src/changelog/document/promote.ts";
import { readEditable } from "../../src/changelog/document/safety.ts";
import { lint } from "../../src/changelog/lint/index.ts";
import { levelOfEntries } from "../../src/changelog/release/level.ts";
import { prereleaseOf } from "../../src/changelog/release/next-version.ts";
import { ChangelensError } from "../../src/core/model/errors.ts";
import { readChangelog } from "../../src/core/notes/changelog.ts";
import { changesOf } from "../../src/core/report/changes.ts";
import { parseVersion } from "../../src/core/versions/version.ts";
import { nextVersion as next } from "../../src/history/increment.ts";
import { PENDING, RELEASED, REPOSITORY } from "../support/changelog.ts";
import { check, textFrom } from "../support/seeded.ts";

const NAME = "CHANGELOG.md";

function release(text, version = "1.3.0") {
  const document = readEditable(text, NAME);
  return promote(document, document.unreleased[0], { version, date: "2024-05-02" });
}

test("a release adds its heading and moves the links on", () => {
  expect(release(PENDING)).toBe(`# Changelog

## [Unreleased]

## [1.3.0] - 2024-05-02

### Fixed

- No flicker

## [1.2.0] - 2024-03-09

### Added

- A dimmer

[Unreleased]: ${REPOSITORY}/compare/v1.3.0...HEAD
[1.3.0]: ${REPOSITORY}/compare/v1.2.0...v1.3.0
[1.2.0]: ${REPOSITORY}/compare/v1.1.0...v1.2.0
`);
});

test.each([
  ["## v1.2.0 (2024-03-09)", "## v1.3.0 (2024-05-02)"],
  ["## 1.2.0", "## 1.3.0 - 2024-05-02"],
  ["## Version 1.2.0 - March 9th, 2024 ##", "## Version 1.3.0 - May 2nd, 2024 ##"],
  ["## lantern 1.2.0 (09 Mar 2024)", "## lantern 1.3.0 (02 May 2024)"],
  ["## 1.2.0 - 13/03/2024", "## 1.3.0 - 2024-05-02"],
  ['## 1.2.0 "Firefly" - 2024-03-09', "## 1.3.0 - 2024-05-02"],
  ["## [1.2.0] - 2024-03-09 [YANKED]", "## [1.3.0] - 2024-05-02"],
  ["1.2.0 / 2024-03-09\n---", "1.3.0 / 2024-05-02\n---"],
  ["## 1.2.0\n\n_2024-03-09_", "## 1.3.0\n\n_2024-05-02_"],
  ["## [1.2.0](https://blog.example/spring) - 2024-03-09", "## 1.3.0 - 2024-05-02"],
  [
    `## [1.2.0](${REPOSITORY}/compare/1.1.0..1.2.0) (2024-03-09)`,
    `## [1.3.0](${REPOSITORY}/compare/1.2.0..1.3.0) (2024-05-02)`,
  ],
])("after %j comes %j", (old, expected) => {
  expect(release(`## Unreleased\n\n- New\n\n${old}\n\n- Old\n`)).toBe(
    `## Unreleased\n\n${expected}\n\n- New\n\n${old}\n\n- Old\n`,
  );
});

test.each([
  ["/-/compare/v1.2.0...main", "/-/compare/v1.3.0...main", "/-/compare/v1.2.0...v1.3.0"],
  ["/compare/@acme/ui@1.2.0...HEAD", "/compare/@acme/ui@1.3.0...HEAD", "/compare/@acme/ui@1.2.0...@acme/ui@1.3.0"],
  ["/compare/v1.0.0...HEAD", "/compare/v1.3.0...HEAD", "/compare/v1.2.0...v1.3.0"],
  ["/branches/compare/HEAD%0Dv1.2.0", "/branches/compare/HEAD%0Dv1.3.0", "/branches/compare/v1.3.0%0Dv1.2.0"],
  [
    "?baseVersion=GTv1.2.0&targetVersion=GBmain",
    "?baseVersion=GTv1.3.0&targetVersion=GBmain",
    "?baseVersion=GTv1.2.0&targetVersion=GTv1.3.0",
  ],
])("the link %s", (before, unreleased, released) => {
  const text = release(`## [Unreleased]\n- New\n\n## [1.2.0]\n- Old\n\n[unreleased]: ${REPOSITORY}${before}\n`);
  expect(text.split("- Old\n\n")[1]).toBe(
    `[unreleased]: ${REPOSITORY}${unreleased}\n[1.3.0]: ${REPOSITORY}${released}\n`,
  );
});

test.each([
  ["its level goes", "## [Unreleased] - minor\n\n- A\n", "## [Unreleased]\n\n## [1.3.0] - 2024-05-02\n\n- A\n"],
  [
    "its comment stays",
    "## Unreleased\n\n<!-- Here -->\n\n- A\n",
    "## Unreleased\n\n<!-- Here -->\n\n## 1.3.0 - 2024-05-02\n\n- A\n",
  ],
  ["one with a number is dated", "## 1.3.0 - TBD\n\n- A\n", "## 1.3.0 - 2024-05-02\n\n- A\n"],
  [
    "it stays last",
    "## 1.0.0\n\n- A\n\n## Unreleased\n\n- B\n",
    "## 1.0.0\n\n- A\n\n## 1.3.0 - 2024-05-02\n\n- B\n\n## Unreleased\n",
  ],
])("the Unreleased heading: %s", (_, before, after) => expect(release(before)).toBe(after));

test.each([
  ["### Fixed\n- A\n### Security\n- B", "patch"],
  ["### Fixed\n- Add a missing check", "patch"],
  ["### Changed\n- A", "minor"],
  ["### Changed\n#### Parser\n- A", "minor"],
  ["### Changed\n- Drop support for Node 18", "minor"],
  ["### Deprecated\n- A", "minor"],
  ["### Removed\n- A", "major"],
  ["### Removed\n- None\n### Fixed\n- A", "patch"],
  ["### Fixed\n- **Breaking:** A", "major"],
  ["- Add a dimmer", "minor"],
  ["### Added\n", undefined],
])("%j calls for %s", (body, level) => {
  const document = readDocument(`## Unreleased\n${body}\n`, NAME);
  expect(levelOfEntries(document, document.unreleased[0])).toBe(level);
});

const nextVersion = (history, level) => next(history, level, { code: "bad-option", hint: "" });

describe("the next version", () => {
  const lineage = (versions, manifest) => ({ released: versions.map(parseVersion), manifest });

  test.each([
    [["1.2.3"], "patch", "1.2.4"],
    [["1.2"], "minor", "1.3.0"],
    [["0.4.1"], "major", "1.0.0"],
    [["2.0.0-rc.1", "1.2.3"], "patch", "2.0.0"],
    [["1.3.0-rc.1", "1.2.3"], "major", "2.0.0"],
    [["1.0.0-rc.1"], "major", "1.0.0"],
    [[], "minor", "0.1.0"],
  ])("after %j, %s is %s", (versions, level, expected) => {
    expect(nextVersion(lineage(versions), level).text).toBe(expected);
  });

  test("package.json counts only when there is no release", () => {
    expect(nextVersion(lineage([], "3.1.4"), "minor").text).toBe("3.2.0");
    expect(nextVersion(lineage(["1.0.0"], "3.1.4"), "minor").text).toBe("1.1.0");
  });

  test("a calendar version is not guessed", () => {
    expect(() => nextVersion(lineage(["2024.3.1"]), "minor")).toThrow("not semver");
  });

  test.each([
    [[], true, "2.0.0-rc.0"],
    [["2.0.0-beta.9"], true, "2.0.0-beta.10"],
    [["2.0.0rc3"], true, "2.0.0rc4"],
    [["2.0.0-beta.9"], "rc", "2.0.0-rc.0"],
  ])("after %j the prerelease %s is %s", (versions, name, expected) => {
    expect(prereleaseOf(parseVersion("2.0.0"), name, lineage(versions)).text).toBe(expected);
  });
});

const isSubsequence = (old, now) => now.reduce((found, line) => found + Number(line === old[found]), 0) === old.length;

test("any sequence of adds and releases reads back, and keeps every old line", () => {
  const starts = [
    "",
    RELEASED,
    "News\n====\n\n1.0.0 / 2020-01-01\n------------------\n  * Old\n",
    "# v0.2.0\n**Added**\n+ Old\n\n# v0.1.0\n+ Older",
    "## 1.0.0\n\n- Older\n\n## 1.1.0\n\n- Old\n",
  ];
  const words = textFrom(
    ["`a|b`", "naïve", "日本語", "*it*", "$&", "<b>", "#7", "2.0.0", "[x]", "\nmore", "\n\nmore"],
    5,
    " ",
  );
  const entry = fc.record({ type: fc.constantFrom(...entryTypes), breaking: fc.boolean(), words });
  const property = fc.property(
    fc.constantFrom(...starts),
    fc.array(fc.array(entry, { minLength: 1, maxLength: 5 }), { maxLength: 4 }),
    (start, releases) => {
      let text = start;
      const expected = [];
      const change = (next) => {
        const kept = text.split("\n").filter((line) => line && !/unreleased/i.test(line));
        expect(isSubsequence(kept, next.split("\n"))).toBe(true);
        text = next;
      };
      for (const entries of releases) {
        const messages = entries.map((one, index) =>
          `Entry ${expected.length + index} ${one.words}`.replace(/ +$/gm, ""),
        );
        for (const [index, one] of entries.entries())
          change(addEntries(text, NAME, [{ ...one, message: messages[index] }]));
        const document = readEditable(text, NAME);
        const released = byVersion(document).map(({ title }) => title.version);
        const version = nextVersion({ released }, levelOfEntries(document, document.unreleased[0])).text;
        change(release(text, version));
        for (const [index, { type, breaking }] of entries.entries())
          expected.push([
            version,
            type,
            (breaking ? "**Breaking:** " : "") + messages[index],
            breaking || type === "removed",
          ]);
      }
      const found = readChangelog(text, { fileName: NAME })
        .flatMap(changesOf)
        .filter((one) => one.text.includes("Entry"));
      const read = found.map((one) => [
        one.version,
        one.heading.toLowerCase(),
        one.text,
        one.breaking?.kind === "marked",
      ]);
      expect(read.sort()).toEqual(expected.sort());
      if (releases.length > 0) expect(lint(readDocument(text, NAME), { today: "2024-05-02" })).toEqual([]);
    },
  );
  check(property, 150);
});

test("any text is either edited without loss or refused", () => {
  const pieces = [
    "## Unreleased",
    "## [1.0.0] - 2024-01-01",
    "## 1.1.0",
    "1.2.0",
    "# Log",
    "### Fixed",
    "**Added**",
    "Fixed:",
    "- a",
    "  - b",
    "1. c",
    "text:",
    "",
    "",
    "---",
    "===",
    "```",
    "<!--",
    "-->",
    "<details>",
    "</details>",
    "> q",
    "\tcode",
    `[1.0.0]: ${REPOSITORY}/compare/v0.9.0...v1.0.0`,
  ];
  let edited = 0;
  const property = fc.property(textFrom(pieces, 14, "\n"), fc.constantFrom(...entryTypes), (text, type) => {
    lint(readDocument(text, NAME), { today: "2024-05-02" });
    let result: string;
    try {
      result = release(addEntries(text, NAME, [{ type, message: "The new entry" }]), "9.0.0");
    } catch (error) {
      if (error instanceof ChangelensError && error.code === "unsafe-edit") return;
      throw error;
    }
    const kept = text.split("\n").filter((line) => line && line !== "## Unreleased");
    // An empty heading stays under Unreleased, and so may pass the lines that are released.
    const mayMove = (line) => /^(?:### |\*\*|Fixed:)/.test(line);
    expect(result.split("\n")).toEqual(expect.arrayContaining(kept));
    expect(
      isSubsequence(
        kept.filter((line) => !mayMove(line)),
        result.split("\n"),
      ),
    ).toBe(true);
    const document = readDocument(result, NAME);
    expect(notesText(document, document.releases[0])).toContain("The new entry");
    edited++;
  });
  check(property, 1000);
  expect(edited).toBeGreaterThan(700);
});
