import { describe, expect, test } from "vitest";
import { addEntries, newChangelog } from "../../src/changelog/document/add.ts";
import { PENDING, RELEASED, REPOSITORY } from "../support/changelog.ts";

const add = (text, type = "fixed", message = "New", more = {}) =>
  addEntries(text, "CHANGELOG.md", [{ type, message, ...more }]);

/** Lines marked ⊕ are those that adding the fix "New" must put in, and lines marked ⊖ the ones it takes out. */
function expectEdit(marked) {
  const side = (keep, drop) =>
    marked.filter((line) => line[0] !== drop).map((line) => (line[0] === keep ? line.slice(1) : line));
  const [before, after] = [side("⊖", "⊕"), side("⊕", "⊖")];
  expect(add(before.join("\n"))).toBe(after.join("\n"));
}

describe("the entry's place and style", () => {
  test.each([
    ["the end of its list", "## Unreleased|### Fixed|* Old|  more|⊕* New||## 1.0.0|- x|"],
    ["a list with blank lines", "## Unreleased||### Fixed||- A||- B|⊕|⊕- New|"],
    ["a numbered list", "## Unreleased||### Fixed||1. A|⊕2. New|"],
    ["an indented list", "## Unreleased||### Bug fixes||  *   A|⊕  *   New|"],
    ["after nested items", "## Unreleased||### Fixed||- A|  - B|⊕- New|"],
    ["after code that belongs to the last item", "## Unreleased||### Fixed||- A||```|a|```|⊕|⊕- New|"],
    ["an empty section", "## Unreleased||### Fixed|⊕|⊕- New||### Security|"],
    ["a file without a last line end", "## Unreleased||### Fixed||- A|⊕- New"],
    ["between sections", "## Unreleased||### Added||+ A|⊕|⊕### Fixed|⊕|⊕+ New||### Security||+ B|"],
    ["a tight file", "## Unreleased|### Added|- A|⊕### Fixed|⊕- New|### Security|- B|"],
    ["the file's own name for it", "## Unreleased|⊕|⊕### 🐛 Bug Fixes|⊕* New||## 1.0.0||### 🐛 Bug Fixes|* x|"],
    ["bold labels", "## Unreleased||**Added**||- A|⊕|⊕**Fixed**|⊕|⊕- New|"],
    ["underlined headings", "⊕Unreleased|⊕==========|⊕|⊕Fixed|⊕-----|⊕|⊕- New|⊕|1.0.0|=====||Added|-----||- x|"],
    ["not a narrower section", "## Unreleased||### Parser fixes||- A|⊕|⊕### Fixed|⊕|⊕- New|"],
    ["not a section of a package", "## Unreleased||### Core||#### Fixed||- A|⊕|⊕### Fixed|⊕|⊕- New|"],
    ["not a heading in code", "## Unreleased||```|### Fixed|```|⊕|⊕### Fixed|⊕|⊕- New|"],
    ["above the links", "## [Unreleased]|⊕|⊕### Fixed|⊕|⊕- New||[Unreleased]: https://forge.example/a|"],
    ["above an anchor", '# Log||⊕## Unreleased|⊕|⊕### Fixed|⊕|⊕- New|⊕|<a name="1.0.0"></a>|## 1.0.0||- x|'],
    ["below a comment", "## Unreleased||<!-- Write here -->|⊕|⊕### Fixed|⊕|⊕- New||## 1.0.0|"],
    ["in place of a placeholder", "## Unreleased||⊖_Nothing yet._|⊕### Fixed|⊕|⊕- New||## 1.0.0|"],
    ["in place of an empty bullet", "## Unreleased||### Fixed||⊖-|⊕- New|"],
    ["a numbered section that is not out", "## 2.0.0 (unreleased)|⊕|⊕### Fixed|⊕|⊕- New||## 1.0.0||- x|"],
    ["a file that runs oldest first", "## 1.0.0||- x||## 1.1.0||- y|⊕|⊕## Unreleased|⊕|⊕### Fixed|⊕|⊕- New|"],
    ["a file with only a title", "# News|⊕|⊕## [Unreleased]|⊕|⊕### Fixed|⊕|⊕- New|"],
  ])("%s", (_, marked) => expectEdit(marked.split("|")));

  test("an empty file becomes a changelog", () => {
    expect(add("", "added")).toBe(`${newChangelog("CHANGELOG.md")}\n### Added\n\n- New\n`);
  });

  test("a new Unreleased heading gets its link", () => {
    expect(add(RELEASED.replace(/^.*\[Unreleased\].*\n+/gm, ""), "fixed", "No flicker")).toBe(PENDING);
    expect(add(`## [1.0.0]\n\n[1.0.0]: ${REPOSITORY}/releases/tag/v1.0.0\n`)).toContain(
      `[Unreleased]: ${REPOSITORY}/compare/v1.0.0...HEAD\n`,
    );
  });
});

describe("the message", () => {
  const item = (message, more) => add("## Unreleased\n", "changed", message, more).split("### Changed\n\n")[1];

  test.each([
    ["One\r\n\r\nTwo  ", "- One\n\n  Two\n"],
    ["- Has a bullet", "- Has a bullet\n"],
    ["See\n## 9.0.0\n---", "- See\n  \\## 9.0.0\n  \\---\n"],
    ["Run:\n```sh\n# note\n```", "- Run:\n  ```sh\n  # note\n  ```\n"],
    ["#12 costs $& and \u001b[31m", "- #12 costs $& and [31m\n"],
  ])("%j", (message, expected) => expect(item(message)).toBe(expected));

  test("is marked as breaking once", () => {
    expect(item("Slower", { breaking: true })).toBe("- **Breaking:** Slower\n");
    expect(item("BREAKING: slower", { breaking: true })).toBe("- BREAKING: slower\n");
  });

  test("must say something", () => expect(() => item(" \n")).toThrow("The entry is empty."));
});

test.each([
  ["## [Unreleased] - patch", "added", "## [Unreleased] - minor"],
  ["## [Unreleased] - major", "fixed", "## [Unreleased] - major"],
  ["## Unreleased (minor)", "removed", "## Unreleased (major)"],
  ["## [Unreleased]", "removed", "## [Unreleased]"],
])("%s with an entry %s is %s", (heading, type, expected) => {
  expect(add(`${heading}\n`, type).split("\n")[0]).toBe(expected);
});

test.each([
  ["## Unreleased\n<<<<<<< ours\n- a\n=======\n>>>>>>> theirs\n", "line 2 is part of a merge conflict"],
  ["## Unreleased\n- a\n## Unreleased\n- b\n", "line 3 starts a second Unreleased section"],
  ["## 2.0.0\n## Unreleased\n## 1.0.0\n", "line 2 starts an Unreleased section among the releases"],
  ["**1.1.0**\n\n- a\n\n**1.0.0**\n\n- b\n", "the release on line 1 has no Markdown heading"],
  ["## a@1.0.0\n- a\n## b@1.0.0\n- b\n", "it covers several packages"],
  ["## Unreleased\n\n```\nopen\n", "it would not read back"],
])("refuses %j", (text, reason) => {
  expect(() => add(text)).toThrow(`CHANGELOG.md cannot be edited safely: ${reason}`);
});

test("refuses other formats", () => {
  const entries = [{ type: "fixed", message: "New" }];
  expect(() => addEntries("== 1.0.0\n", "CHANGES.adoc", entries)).toThrow("it is AsciiDoc");
});
