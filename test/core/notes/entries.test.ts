import fc from "fast-check";
import { expect, test } from "vitest";
import { parseBlocks, readBlocks } from "../../../src/core/notes/blocks.ts";
import { parseChangelog } from "../../../src/index.ts";
import { textsOf } from "../../support/reports.ts";
import { check, textFrom } from "../../support/seeded.ts";

const changesOf = (notes) => parseChangelog(`## 1.1.0\n${notes}\n`).changes;

test("an entry is whole, and knows its lines", () => {
  const [change] = changesOf("\n- Lead\n  on two lines\n\n  ```\n  code\n  ```\n\n  - nested\n");
  expect(change).toMatchObject({ text: "Lead\non two lines\n\n```\ncode\n```\n\n- nested", line: 3, endLine: 10 });
});

test("reference links are resolved, but not in code", () => {
  const [change] = changesOf("- See [docs] and `[docs]`\n\n[Docs]: https://example.com");
  expect(change.text).toBe("See [docs](https://example.com) and `[docs]`");
});

test("Sphinx roles in Markdown are read", () => {
  expect(changesOf("- Trim {func}`~lantern.trim` {issue}`12`")[0].text).toBe("Trim `trim` #12");
});

test("a list folded into details is its items", () => {
  const changes = changesOf("<details>\n<summary>Bug fixes</summary>\n\n- One\n- Two\n</details>");
  expect(changes).toMatchObject([
    { text: "One", category: "fixes" },
    { text: "Two", category: "fixes" },
  ]);
});

test("a heading that states a change is an entry with its paragraphs", () => {
  const [change] = changesOf("### Breaking\n\n#### `light()` returns a promise\n\nAwait it.");
  expect(change).toMatchObject({ category: "breaking", text: "**`light()` returns a promise**\n\nAwait it." });
});

test("a date written as a bullet is the date", () => {
  const changelog = parseChangelog("## 1.1.0\n\n* Released on 2024-03-09\n* Add a dimmer\n");
  expect(changelog.releases[0].date).toBe("2024-03-09");
});

test.each([
  ["quotes", (levels) => `${"> ".repeat(levels)}deep`],
  ["lists", (levels) => Array.from({ length: levels }, (_, level) => `${"  ".repeat(level)}- deep`).join("\n")],
])("%s nest as far as the limit, and no further", (_, nested) => {
  expect(changesOf(nested(40)).at(-1).text).toContain("deep");
  expect(() => changesOf(nested(41))).toThrow(expect.objectContaining({ code: "too-deep" }));
});

test.each(["\n", "\r\n", "\r"])("more than a million lines that end in %j are refused", (end) => {
  expect(() => parseChangelog(end.repeat(1_000_001))).toThrow(expect.objectContaining({ code: "too-large" }));
});

test("a tab after the hashes makes a heading too", () => {
  const { releases, changes } = parseChangelog(
    "##\t[Unreleased]\n- Soon\n\n##\t1.0.0\t2024-01-02\n###\tFixed\n- The lid\n",
  );
  expect([releases, changes]).toMatchObject([[{ version: "1.0.0", date: "2024-01-02" }], [{ heading: "Fixed" }]]);
});

test("more than 200,000 releases are refused", () => {
  const text = Array.from({ length: 200_001 }, (_, index) => `## 1.${index}.0\n`).join("");
  expect(() => parseChangelog(text)).toThrow(/200,000 titles/);
});

test("the quick path for plain lists agrees with the Markdown parser", () => {
  const lines = [
    "",
    "# A",
    "### B #",
    "## C # d",
    "- a",
    "* b",
    "+ (c)",
    "- `d`",
    "- **e**",
    "- [f](g)",
    "- [h]: i",
    "- ---",
    "- # j",
    "k",
  ];
  check(
    fc.property(
      fc.array(fc.constantFrom(...lines)),
      (text) => void expect(readBlocks(text)).toEqual(parseBlocks(text)),
    ),
    1000,
  );
});

test("no item is lost, whatever stands around it", () => {
  const around = [
    "",
    "",
    "### Fixed",
    "**Bold**",
    "Label:",
    "Some prose.",
    "> quote",
    "---",
    "  - nested",
    "```\ncode\n```",
    "| a |\n| - |",
    "<details>",
    "</details>",
    "## 0.9.0",
    "ITEM",
    "ITEM",
  ];
  check(
    fc.property(textFrom(around, 20, "\n"), (body) => {
      let amount = 0;
      const notes = body.replaceAll("ITEM", () => `- Make the thing${amount++}x shine more than it did before`);
      const kept = textsOf(parseChangelog(`## 1.0.0\n\n${notes}`, { format: "markdown" })).join();
      for (let index = 0; index < amount; index++) expect(kept).toContain(`thing${index}x`);
    }),
    500,
  );
});

test.each(["markdown", "rst", "asciidoc", "rdoc", "text"])("any text can be read as %s", (format) => {
  const pieces = [
    ..."\n\n\n\n  \t#=-*+~`[]()<>:_.|\\{}",
    "1.2.3",
    "v2",
    "2024-03-09",
    "3/4/24",
    "word",
    "::",
    ".. ",
    "\n## 1.0.0\n",
    "\n2.0\n===\n",
    "\n== 3.0\n",
    "```",
    "<!--",
  ];
  check(
    fc.property(textFrom(pieces, 80), (text) => {
      const { releases, changes } = parseChangelog(text, { format });
      const lines = text.split("\n").length;
      for (const change of changes) {
        expect(releases.map(({ version }) => version)).toContain(change.version);
        expect(change.line <= change.endLine && change.endLine <= lines).toBe(true);
      }
    }),
  );
});
