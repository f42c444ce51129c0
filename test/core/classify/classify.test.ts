import { describe, expect, test } from "vitest";
import { parseChangelog } from "../../../src/index.ts";

function classified(text, { heading, version = "1.1.0" } = {}) {
  return parseChangelog(`## ${version}\n\n${heading ? `### ${heading}\n\n` : ""}- ${text}\n`).changes[0];
}

test.each([
  ["💥 Breaking Changes", "breaking"],
  ["Backwards-incompatible changes", "breaking"],
  ["Major Changes", "breaking"],
  ["Removed", "breaking"],
  ["破坏性变更", "breaking"],
  ["Non-breaking changes", "other"],
  ["SECURITY", "security"],
  ["Deprecated", "deprecations"],
  [":rocket: New Features", "features"],
  ["Nouveautés", "features"],
  ["Bugfixes", "fixes"],
  ["Fehlerbehebungen", "fixes"],
  ["Performance Improvements", "performance"],
  ["Docs", "documentation"],
  ["Dependency Updates", "dependencies"],
  ["New Contributors", "credits"],
  ["Thanks", "thanks"],
  ["Checksums", "artifacts"],
  ["The workshop", "other"],
])("under %s an entry is in %s", (heading, category) => {
  expect(classified("The brass handle", { heading }).category).toBe(category);
});

test.each([
  ["feat(wick): a braided kind", "features"],
  ["[minor] A braided kind", "features"],
  ["[patch] Less soot", "fixes"],
  ["🐛 Less soot", "fixes"],
  ["perf: light sooner", "performance"],
  ["chore(deps): update glass", "dependencies"],
  ["Bump glass from 1.0.0 to 2.0.0", "dependencies"],
  ["Fix a ReDoS in the parser", "security"],
  ["Deprecate `shake()`", "deprecations"],
  ["Added a dimmer", "features"],
  ["Prevent a crash in fog", "fixes"],
  ["Update README", "documentation"],
])("by itself, %j is in %s", (text, category) => expect(classified(text).category).toBe(category));

test("a routine bump is a dependency update under a general heading", () => {
  expect(classified("Update dependency glass to v2.1.0", { heading: "Bug Fixes" }).category).toBe("dependencies");
});

test.each([
  ["**BREAKING**: a round base", "breaking-marker"],
  ["A round base (breaking)", "breaking-marker"],
  ["A round base\n\n  BREAKING CHANGE: it rolls", "breaking-marker"],
  ["feat(base)!: make it round", "conventional-bang"],
  ["[major] A round base", "major-marker"],
  ["**(SEMVER-MAJOR)** base: make it round", "major-marker"],
  ["💥 A round base", "boom-emoji"],
  ["A round base. This is a breaking change for shelves.", "breaking-statement"],
])("%j is marked, even among fixes", (text, rule) => {
  expect(classified(text, { heading: "Fixed" }).breaking).toEqual({ kind: "marked", rule });
});

describe("wording", () => {
  test.each([
    "Drop Node 16",
    "Drop support for Python 3.8",
    "Require Node.js 20 or later",
    "This package is now pure ESM",
    "`glow` is now `shine`",
    "Rename `glow()` to `shine()`",
    "`light()` no longer accepts a callback",
    "Remove the deprecated `shake` option",
    "The default of `colour` changed from white to amber",
  ])("%j implies a break", (text) => {
    expect(classified(text, { version: "2.0.0" })).toMatchObject({
      category: "breaking",
      breaking: { kind: "implied" },
    });
  });

  test.each([
    "Fix breaking layout on small screens",
    "Remove unused import",
    "`shake()` will be removed in the next major version",
    "No longer crashes on an empty tank",
    "Add a `--drop` flag",
    "Rename an internal variable",
    "Avoid a breaking change in the base",
    "Use a non-breaking space",
    "Document the `BREAKING` footer",
    "Drop Node 16 from CI",
  ])("%j does not", (text) => expect(classified(text, { version: "2.0.0" }).breaking).toBeNull());

  test("counts for more in a major release", () => {
    const text = "`light()` now returns a promise";
    expect(classified(text, { version: "2.0.0" }).breaking?.kind).toBe("implied");
    expect(classified(text, { version: "2.0.1", heading: "Fixed" }).breaking).toBeNull();
  });
});

test('"None" under a Breaking heading is no breaking change', () => {
  expect(classified("None.", { heading: "Breaking changes" }).breaking).toBeNull();
});

test("a Breaking heading covers its sub-headings, but ends at another kind after entries of its own", () => {
  const categoriesOf = (notes) => parseChangelog(`## 2.0.0\n${notes}`).changes.map(({ category }) => category);
  expect(categoriesOf("### Breaking\n#### Features\n- One\n#### Fixes\n- Two")).toEqual(["breaking", "breaking"]);
  expect(categoriesOf("### Breaking\n- One\n#### Bug fixes\n- Two")).toEqual(["breaking", "fixes"]);
});

test.each([
  ["Fix BREAKING CHANGE footer parsing", "Fixed", "fixes"],
  ["Support BREAKING CHANGE notes in commit bodies", "Added", "features"],
  ["None.", "Security", "other"],
  ["The list below is only a summary.", "Breaking changes", "other"],
  ["The list of colours in `palette` is shorter.", "Breaking changes", "breaking"],
  ["`light()` now returns the flame", "API Changes (Backward-Compatible)", "other"],
  ["Rename `glow()` to `shine()`. This is not a breaking change.", "Changed", "other"],
  ["Fix / BC break: a round base", "Changed", "breaking"],
])("%j under %s is in %s", (text, heading, category) => {
  expect(classified(text, { heading, version: "2.0.0" }).category).toBe(category);
});

// A pattern that backtracks on this would never finish.
test("a credit that never ends is read at once", () => {
  expect(classified(`Thanks ${"@".repeat(60)} for the dimmer`).breaking).toBeNull();
  expect(classified("Thanks @one @two! - Drop Node 16").breaking?.kind).toBe("implied");
});
