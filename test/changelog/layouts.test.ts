import { describe, expect, test } from "vitest";
import { addEntries } from "../../src/changelog/document/add.ts";
import { entryTypeOf } from "../../src/changelog/document/entry-types.ts";
import { promote } from "../../src/changelog/document/promote.ts";
import { toRst } from "../../src/changelog/document/rst.ts";
import { readEditable } from "../../src/changelog/document/safety.ts";
import { levelOfEntries, writtenLevel } from "../../src/changelog/release/level.ts";
import { isPlaceholder } from "../../src/changelog/release/pending.ts";

const add = (text, name, type, message) => addEntries(text, name, [{ type, message }]);

function release(text, name, version = "1.1.0") {
  const document = readEditable(text, name);
  return promote(document, document.unreleased[0], { version, date: "2024-05-02" });
}

describe("reStructuredText", () => {
  test("a list under a planned version", () => {
    const old = "\n\nVersion 1.0.0\n-------------\n\nReleased 2024-01-01\n\n-   Old.\n";
    const text = `Version 1.1.0\n-------------\n\nUnreleased\n\n-   One.\n${old}`;
    expect(release(add(text, "CHANGES.rst", "fixed", "Keep `a`. :pr:`2`"), "CHANGES.rst")).toBe(
      `Version 1.1.0\n-------------\n\nReleased 2024-05-02\n\n-   One.\n-   Keep \`\`a\`\`. :pr:\`2\`\n${old}`,
    );
  });

  test("overlined titles, sections and labels", () => {
    const title = (text) => `${"=".repeat(text.length)}\n${text}\n${"=".repeat(text.length)}\n\n`;
    const old = `.. _v1:\n\n${title("1.0.0 (2024-01-01)")}Bug fixes\n---------\n\n* Old::\n\n    code\n`;
    const added = add(add(old, "a.rst", "fixed", "New"), "a.rst", "deprecated", "Oil");
    const body = "Deprecated\n----------\n\n* Oil\n\nBug fixes\n---------\n\n* New\n\n";
    expect(added).toBe(title("Unreleased") + body + old);
    expect(release(added, "a.rst", "1.10.0")).toBe(title("Unreleased") + title("1.10.0 (2024-05-02)") + body + old);
  });

  test("a linked title gets its own target", () => {
    const target = (from, to) => `.. _${to}: https://forge.example/a/b/compare/v${from}...v${to}\n`;
    const text = `\`1.0.0\`_ - 2024-01-01\n---------------------\n\n- Old\n\n${target("0.9.0", "1.0.0")}`;
    const result = release(add(text, "a.rst", "fixed", "New"), "a.rst");
    expect(result).toContain("`1.1.0`_ - 2024-05-02\n---------------------\n\n- New\n");
    expect(result).toContain(target("1.0.0", "1.1.0") + target("0.9.0", "1.0.0"));
  });

  test("a new file", () => {
    expect(release(add("", "a.rst", "fixed", "New"), "a.rst")).toBe(
      "Changelog\n=========\n\nUnreleased\n----------\n\n1.1.0 - 2024-05-02\n------------------\n\n- New\n",
    );
  });

  test.each([
    ["`a`s and [b](https://example.com)", "``a``\\ s and `b <https://example.com>`__"],
    ["``a`` :issue:`1` `b <https://example.com>`_", "``a`` :issue:`1` `b <https://example.com>`_"],
    ["Use:\n```js\na()\n```\n- b", "Use:\n\n::\n\n    a()\n\n- b"],
  ])("%j is converted", (markdown, rst) => {
    expect(toRst(markdown)).toBe(rst);
  });
});

describe("groups of nested bullets", () => {
  const old = "## 1.0.0 / 2024-01-01\n\n* Features\n  * A\n\n* Bugfixes\n  * B\n";

  test("take new entries, which set the level", () => {
    const entries = [
      ["fixed", "C"],
      ["added", "D"],
      ["fixed", "E"],
    ];
    const text = entries.reduce((before, [type, message]) => add(before, "History.md", type, message), old);
    expect(text).toBe(`## Unreleased\n\n* Features\n  * D\n\n* Bugfixes\n  * C\n  * E\n\n${old}`);
    const document = readEditable(text, "History.md");
    expect(levelOfEntries(document, document.unreleased[0])).toBe("minor");
  });

  test("lose their placeholders in a release", () => {
    const text = `## Master\n\n* Features\n  * Your feature goes here\n\n* Bugfixes\n  * C\n\n${old}`;
    expect(release(text, "History.md")).toBe(
      `## Master\n\n* Features\n\n* Bugfixes\n\n## 1.1.0 / 2024-05-02\n\n* Bugfixes\n  * C\n\n${old}`,
    );
  });
});

test("a file without sections or dates gets none, and its heading keeps the level", () => {
  const old = ["1.0.2", "1.0.1", "1.0.0"].map((version) => `## ${version}\n\n- Old\n`).join("\n");
  const text = add(`## HEAD\n\n- One\n\n${old}`, "a.md", "added", "Dark mode");
  expect(text).toBe(`## HEAD - minor\n\n- One\n- Dark mode\n\n${old}`);
  expect(writtenLevel(readEditable(text, "a.md").unreleased[0])).toBe("minor");
  expect(release(text, "a.md")).toBe(`## HEAD\n\n## 1.1.0\n\n- One\n- Dark mode\n\n${old}`);
});

test("a release has the title of its own kind where patch releases have another", () => {
  const titles = ["<small>1.1.1 (2024-03-01)</small>", "1.1.0 (2024-02-01)", "<small>1.0.1 (2024-01-01)</small>"];
  const text = ["Unreleased", ...titles].map((title) => `## ${title}\n\n- A\n`).join("\n");
  expect(release(text, "a.md", "1.2.0")).toContain("## 1.2.0 (2024-05-02)\n");
  expect(release(text, "a.md", "1.1.2")).toContain("## <small>1.1.2 (2024-05-02)</small>\n");
});

test("a date under the title takes the place of a note that the release is in development", () => {
  const old = "## 1.0.0\n\n**Date**: January 5, 2024\n\n### Bugs fixed\n\n- A\n";
  const text = add(`## 1.1.0\n\n*In development*\n\n${old}`, "a.md", "fixed", "B");
  expect(release(text, "a.md")).toBe(`## 1.1.0\n\n**Date**: May 2, 2024\n\n### Bugs fixed\n\n- B\n\n${old}`);
});

test("a link that is defined right under Unreleased stays there", () => {
  const head = "## [Unreleased]\n[Unreleased]: https://example.com\n\n";
  expect(release(`${head}- A\n\n## 1.0.0 - 2024-01-01\n`, "a.md")).toContain(`${head}## 1.1.0 - 2024-05-02\n\n- A\n`);
});

test("empty headings stay under Unreleased", () => {
  const text = "## Unreleased\n\n### Added\n\n- None\n\n### Fixed\n\n- A\n\n### Security\n\n## 1.0.0 - 2024-01-01\n";
  expect(release(text, "a.md")).toBe(
    "## Unreleased\n\n### Added\n\n### Fixed\n\n### Security\n\n## 1.1.0 - 2024-05-02\n\n### Fixed\n\n- A\n\n## 1.0.0 - 2024-01-01\n",
  );
});

test.each([
  ["There are no unreleased changes at the moment.", true],
  ["_No notable changes since the last release._", true],
  ["No changes are needed to upgrade.", false],
  ["Nothing is logged twice", false],
])("%j is a placeholder: %s", (text, expected) => {
  expect(isPlaceholder(text)).toBe(expected);
});

test("a type has several spellings", () => {
  expect(["fix", "Fixed", "feat", "chore"].map(entryTypeOf)).toEqual(["fixed", "fixed", "added", undefined]);
});
