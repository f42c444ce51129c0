import fc from "fast-check";
import { expect, test } from "vitest";
import { readGuide } from "../../src/core/notes/guide-parts.ts";
import { fencedLines } from "../../src/core/notes/lines.ts";
import { convertSiteMarkup } from "../../src/core/notes/site-markup.ts";
import { listTableRows } from "../../src/core/notes/tables.ts";
import { rankPaths } from "../../src/sources/discovery/rank.ts";
import { check, textFrom } from "../support/seeded.ts";

const SITE_LINES = [
  ...[":::warning", "::: tip Mind", ":::", '!!! note "Mind"', '=== "Tab"', "```{note}", "```{code-block} js", "```"],
  ...["> [!NOTE]", '<Callout type="warning">', "</Callout>", "<Tabs>", "{% hint %}", "{% endhint %}", "{/* a */}"],
  ...['import A from "a";', "(target)=", "## Title {#id}", "", "    "],
];
const PROSE = ["Keep this", "- Keep this", "    Keep this"];

test("a site's markup is rewritten with every line of prose in its place", () =>
  check(
    fc.property(
      fc.array(fc.constantFrom(...SITE_LINES, ...PROSE, ...PROSE), { maxLength: 20, size: "max" }),
      (written) => {
        const lines = [...written];
        convertSiteMarkup(lines);
        expect(lines).toHaveLength(written.length);
        expect(lines.map((line) => line.includes("Keep this"))).toEqual(
          written.map((line) => line.includes("Keep this")),
        );
      },
    ),
    1000,
  ));

test("a table of changes loses no cell", () =>
  check(
    fc.property(
      fc.array(fc.array(textFrom(["a", " ", "\\|", "`", "-", ":"], 4), { minLength: 1, maxLength: 5 })),
      (rows) => {
        const cells = rows.map((row, index) => row.map((cell, column) => `c${index}x${column}y${cell} `));
        const lines = [
          "| Type | Description | Commit |",
          "| - | :-: | - |",
          ...cells.map((row) => `| ${row.join("| ")}|`),
        ];
        listTableRows(lines, fencedLines(lines));
        for (const [index, row] of cells.entries())
          for (const cell of row) expect(lines[index + 2]).toContain(cell.trim());
      },
    ),
  ));

const GUIDE_LINES = [
  ...[
    "# Upgrading",
    "# Migrating to v3",
    "## 1.x to 2.0",
    "## From 0.9",
    "### v4",
    "## 1. Update your code",
    "## Lantern 5",
  ],
  ...[
    "---",
    "title: Upgrade to 6",
    "```",
    "Use version 7",
    "See [the notes](https://a.example)",
    "- Remove it",
    "===",
    "",
  ],
];

test("a guide's parts are in order, apart, and lead to a version", () =>
  check(
    fc.property(textFrom(GUIDE_LINES, 25, "\n"), fc.constantFrom("UPGRADING.md", "upgrade.rst"), (text, fileName) => {
      let next = 1;
      for (const { target, notes } of readGuide(text, { fileName, names: ["lantern"] }).parts) {
        expect(notes.firstLine).toBeGreaterThanOrEqual(next);
        expect(target.numbers.every(Number.isInteger)).toBe(true);
        next = notes.firstLine + notes.lines.length;
      }
    }),
    500,
  ));

const path = fc
  .tuple(
    textFrom(["docs/", "packages/", "lantern/", "releases/", "upgrading/", "v2/", "vendor/", "fr/", "blog/"], 3),
    textFrom(["CHANGELOG", "news", "index", "migration", "-", "_", ".", "1", "2.0", "v3", "old", "x"], 4),
    fc.constantFrom(".md", ".rst", "", ".js"),
  )
  .map((parts) => parts.join(""));

test("paths are ranked once each, never someone else's, and a root changelog is never lost", () =>
  check(
    fc.property(
      fc.uniqueArray(path, { maxLength: 30, size: "max" }),
      fc.subarray(["packages/lantern"]),
      (others, folders) => {
        const paths = [...new Set([...others, "CHANGELOG.md"])];
        const { series, guides, components } = rankPaths(paths, { names: ["lantern"], folders });
        const notes = series.flatMap(({ files }) => files.map((file) => file.path));
        expect(new Set(notes).size).toBe(notes.length);
        expect(notes).toContain("CHANGELOG.md");
        const chosen = [...notes, ...guides.map((guide) => guide.path), ...components];
        expect(chosen.filter((found) => !paths.includes(found) || /vendor\/|\.js$/.test(found))).toEqual([]);
      },
    ),
    500,
  ));
