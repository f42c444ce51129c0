import { readdirSync, readFileSync } from "node:fs";
import fc from "fast-check";
import { expect, test } from "vitest";
import { parseChangelog, render } from "../../src/core/index.ts";
import { check, textFrom } from "../support/seeded.ts";

const underlined = (title, mark) => `${title}\n${mark.repeat(title.length)}`;

/** How each format writes a release's title, a heading and an item, and what else may stand between the items. */
const FORMATS = {
  markdown: {
    title: (text) => `## ${text}`,
    heading: (text) => `### ${text}`,
    bullet: "-",
    blocks: ["```js\n## 9.9.9\n```", "> A quote.", "<!-- a\nnote -->", "[a]: https://a.example", "---", "**Bold**"],
  },
  rst: {
    title: (text) => underlined(text, "="),
    heading: (text) => underlined(text, "-"),
    bullet: "*",
    blocks: ["Like this::\n\n    9.9.9", ".. note::\n\n   Mind it.", ".. _a: https://a.example", ".. a comment"],
  },
  asciidoc: {
    title: (text) => `== ${text}`,
    heading: (text) => `${text}::`,
    bullet: "*",
    blocks: ["[source,js]\n----\n== 9.9.9\n----", "NOTE: Mind it.", "// a comment", ":name: value", "[[anchor]]"],
  },
  rdoc: {
    title: (text) => `=== ${text}`,
    heading: (text) => `==== ${text}`,
    bullet: "*",
    blocks: ["Like this:\n\n    light(1)", "---", "Label::"],
  },
  text: {
    title: (text) => `Version ${text}`,
    heading: (text) => `  [${text}]`,
    bullet: "  -",
    blocks: ["  Like this:\n\n      light(1)", "-----", "  Label:"],
  },
};
const INLINE = [
  ...' *_`+[]()<>{}|:#\\&"',
  "``",
  "**",
  "::",
  "a",
  "1.2",
  "https://a.example/",
  ":pr:",
  "<b>",
  "é",
  "💥",
];

test.each(Object.keys(FORMATS))("in %s no item is lost or moved, whatever it holds and stands beside", (format) => {
  const { title, heading, bullet, blocks } = FORMATS[format];
  const part = fc.oneof(
    { weight: 3, arbitrary: fc.record({ rest: textFrom(INLINE, 8), wraps: fc.boolean() }) },
    fc.constantFrom(...blocks, heading("Fixed"), heading("Breaking changes"), "Some words of prose."),
  );
  check(
    fc.property(fc.array(fc.array(part, { maxLength: 6 }), { minLength: 1, maxLength: 3 }), (releases) => {
      const items = [];
      const sections = releases.map((parts, index) => {
        const version = `1.${releases.length - index}.0`;
        const written = parts.map((piece) => {
          if (typeof piece === "string") return `\n${piece}\n`;
          const word = `thing${items.length}x`;
          items.push([version, word]);
          return `${bullet} Make ${word}${piece.wraps ? `\n${" ".repeat(bullet.length)}` : ""} shine ${piece.rest}`;
        });
        return `${title(`${version} (2024-03-09)`)}\n\n${written.join("\n")}\n`;
      });
      const text = sections.join("\n");
      const { changes } = parseChangelog(text, { format });
      const versionsOf = (word) => changes.filter((change) => change.text.includes(word)).map(({ version }) => version);
      for (const [version, word] of items) expect(versionsOf(word), text).toEqual([version]);
    }),
    300,
  );
});

test("lines of the samples in any order are read and shown in every format", () => {
  const folder = new URL("../fixtures/changelogs/", import.meta.url);
  const lines = readdirSync(folder, { recursive: true, withFileTypes: true })
    .filter((entry) => entry.isFile() && entry.name !== "expected.md")
    .flatMap(({ parentPath, name }) => readFileSync(`${parentPath}/${name}`, "utf8").split("\n"));
  check(
    fc.property(textFrom(lines, 40, "\n"), fc.constantFrom(undefined, ...Object.keys(FORMATS)), (text, format) => {
      const changelog = parseChangelog(text, { format });
      expect(changelog.changes.filter((change) => change.text.trim() === "")).toEqual([]);
      for (const output of ["terminal", "markdown", "html"])
        expect(render(changelog, output)).not.toMatch(/undefined|\[object /);
    }),
  );
});
