import { describe, expect, test } from "vitest";
import { parseChangelog } from "../../../src/index.ts";

const changesOf = (version, notes) => parseChangelog(`## ${version}\n\n${notes}\n`).changes;
const breakingIn = (version, notes) =>
  changesOf(version, notes)
    .filter(({ breaking }) => breaking)
    .map(({ text }) => text);
const kindOf = (text, { heading, version = "1.1.0" } = {}) =>
  changesOf(version, `${heading ? `### ${heading}\n\n` : ""}- ${text}`)[0].breaking?.kind;

describe("markers", () => {
  test.each([
    "**BACKWARDS INCOMPATIBLE** The base is round",
    "**mildly breaking** The base is round",
    "Break: the base is round",
    "Major: the base is round",
    "[BC] The base is round",
    "_breaking_ The base is round",
    "![breaking](https://example.com/badge.svg) The base is round",
    "<kbd>breaking</kbd> The base is round",
    "#12, `breaking`: the base is round",
    "[#12] feat(base)!: make it round",
    "The base is round (not backwards compatible)",
    "The base is round. (Backwards-incompatible change.)",
    "The base is round. Potentially breaking if it stands on a shelf.",
    "The base is round. This introduces a backward incompatibility for shelves.",
    "The base is round. This is a source-breaking change for shelves.",
    "The base is round. This breaks compatibility with shelves.",
  ])("%j is one", (text) => expect(kindOf(text)).toBe("marked"));

  test.each([
    "💥 Fix a crash in fog",
    ":boom: No more panics on an empty tank",
    "Work with a breaking change in glass",
    "This release is made to work with a backwards incompatible change in glass",
    "There may be breaking changes until 2.0 is out",
    "The old wicks are breaking in fog",
    "Stop *breaking* the glass",
    "Rename the `breaking` label's colour",
  ])("%j is none", (text) => expect(kindOf(text, { heading: "Fixed" })).toBeUndefined());
});

describe("headings", () => {
  test.each([
    "Non-backward compatible changes",
    "Fixed (breaking)",
    "B/C breaks",
    "Changes that break compatibility",
    "Removed command line options",
    "APIs that have been dropped",
    "💥",
  ])("%j marks what is under it", (heading) => expect(kindOf("The handle", { heading })).toBe("marked"));

  test.each(["💥 Crashes", "Removed unused code", "Known issues", "Scheduled for removal"])(
    "%j does not",
    (heading) => {
      expect(kindOf("The lid no longer shuts", { heading, version: "2.0.0" })).not.toBe("marked");
    },
  );

  test("a known issue is no change", () => {
    expect(kindOf("The lid no longer shuts", { heading: "Known issues", version: "2.0.0" })).toBeUndefined();
  });

  test("changes in behaviour are implied, unless they mend or add", () => {
    const notes = "### Changes in behavior\n\n- dim counts from one\n- Fix the count\n- Add a counter";
    expect(breakingIn("1.1.0", notes)).toEqual(["dim counts from one"]);
  });
});

describe("the label api", () => {
  const text = "**api:** reject negative page sizes";
  test("is a warning by itself", () => expect(kindOf(text)).toBe("implied"));
  test.each(["Bug Fixes", "Features", "Chores"])("is a scope under %s", (heading) => {
    expect(kindOf(text, { heading })).toBeUndefined();
  });
});

describe("wording", () => {
  test.each([
    "Updated minimum Clojure version to 1.9",
    "Minimum required Go version is now 1.22",
    "The default of `size` has been decreased from 100 to 1",
    "Moved `dim` from `lantern.core` to `lantern.extra`",
    "Removed lantern.shake",
    "Note that this release drops support for Python 3.8",
    "Split the module. Deep imports will need to be changed.",
    "Retries are off. You can return to the previous behaviour with `retry`.",
    "Remove `shake` on Windows, use `stir`",
    "Lantern::Wick.trim is now Lantern.trim",
    "`shine()` replaces `glow()`",
    "Change the root namespace to Lamp",
    "lantern now depends on R 4.1 or later",
    "**API Change**: the lid counts from one",
    "`light()` no longer returns a promise",
    "The `Oil` type has been removed. This ends the dependency on `tank`.",
    "Removed the `shake` option. `stir` will be removed later.",
    "[CHANGE] Rename wick_length to wick_size",
  ])("%j implies a break in a minor release", (text) => expect(kindOf(text)).toBe("implied"));

  test.each([
    "Rename the `master` branch to `main`",
    "Delete .lampsrc",
    "Remove `glass` import from the lid",
    "Error messages have changed to name the wick",
    "Rename History.md to CHANGELOG.md",
    "`Wick` is now re-exported from `lantern`",
    "Relax the rule that disallowed two wicks",
    "The dependency on glass is removed",
    "Remove `soot` from the lid when it is cold",
    "Bright mode is no longer considered beta",
    "Light in fog when `size` is 1 (the default). The wick is now trimmed first.",
    "Rename `glow` to `shine`. The old name stays as an alias.",
  ])("%j implies none even in a major release", (text) => expect(kindOf(text, { version: "2.0.0" })).toBeUndefined());

  test("of an addition must be plain, whatever its heading", () => {
    const text = "Allow `light()` to take a block instead of a name";
    expect(kindOf(text, { heading: "Changed", version: "2.0.0" })).toBeUndefined();
  });

  test("among the features of a new 0.x line counts only about a name in code", () => {
    const place = { version: "0.3.0", heading: "Features" };
    expect(kindOf("`light()` now returns a promise", place)).toBe("implied");
    expect(kindOf("The log no longer shows the date", place)).toBeUndefined();
  });

  test("must be plain in a patch", () => {
    expect(kindOf("Remove `underline` from the amber theme", { version: "1.1.1" })).toBeUndefined();
    expect(kindOf("Remove the `shake` option", { version: "1.1.1" })).toBe("implied");
    expect(kindOf("Remove `Shake` in favour of `Stir`", { version: "1.1.1" })).toBe("implied");
  });

  test("must be plain where the author lists the breaking changes", () => {
    const rest = "### Other\n\n- The lid no longer shuts\n- Drop Node 18";
    expect(breakingIn("2.0.0", rest)).toEqual(["The lid no longer shuts", "Drop Node 18"]);
    expect(breakingIn("2.0.0", `### Breaking\n\n- Round\n\n${rest}`)).toEqual(["Round", "Drop Node 18"]);
  });
});

describe("a Breaking section", () => {
  test("ends at the blank line after a label's own list", () => {
    expect(breakingIn("1.1.0", "**Breaking:**\n- One\n- Two\n\n- Three\n- Four")).toEqual(["One", "Two"]);
  });

  test("keeps a removal whole with the list of what it removes", () => {
    expect(breakingIn("2.0.0", "### Breaking\n\n- Removed old options:\n  - `a`\n  - `b`")).toHaveLength(1);
  });

  test("can be a long label in a list", () => {
    expect(breakingIn("1.1.0", "- 2 large and often incompatible changes:\n  - One\n  - Two")).toEqual(["One", "Two"]);
  });

  test("covers a list that is spaced out", () => {
    expect(breakingIn("1.1.0", "**Breaking:**\n- One\n\n- Two\n\n- Three")).toHaveLength(3);
  });

  test("under a plain label ends at the line that leads the next list", () => {
    const notes = "Breaking changes:\n\n- One\n\nA number of small faults have gone away:\n\n- Two";
    expect(breakingIn("1.1.0", notes)).toEqual(["One"]);
  });

  test("keeps the paragraphs of a commit's footer with their item", () => {
    const notes =
      "### BREAKING CHANGES\n\n* One\n\nBefore:\n\n```\na\n```\n\nUse b.\n\n* Two\n\n[Commits](https://example.com)";
    expect(changesOf("2.0.0", notes)).toMatchObject([
      { text: "One\n\nBefore:\n\n```\na\n```\n\nUse b.", line: 5, endLine: 13 },
      { text: "Two" },
      { category: "artifacts" },
    ]);
  });
});

test("a runtime that only CI gives up is no break, unless the author says so", () => {
  const notes = ["ci: drop Node 16", "chore(ci): require Python 3.9", "build: drop Node 14", "ci!: drop Node 12"];
  expect(breakingIn("2.0.0", notes.map((note) => `- ${note}`).join("\n"))).toEqual(notes.slice(2));
});
