import { describe, expect, test } from "vitest";
import { parseChangelog } from "../../../src/core/index.ts";

const changesOf = (notes) => parseChangelog(`## 1.1.0\n\n${notes}\n`).changes;
const categoryOf = (changes, words) => changes.find(({ text }) => text.includes(words))?.category;

describe("an admonition that announces a break flags its text and no more", () => {
  test.each([
    ["Docusaurus", ":::danger[Breaking change]\nThe base is round.\n:::"],
    ["VitePress", "::: warning Breaking change\nThe base is round.\n:::"],
    ["MkDocs", '!!! warning "Breaking change"\n\n    The base is round.'],
    ["MyST", "```{admonition} Breaking change\nThe base is round.\n```"],
    ["a GitHub alert", "> [!WARNING]\n> Breaking change: The base is round."],
    ["a component", '<Callout title="Breaking change">\nThe base is round.\n</Callout>'],
    ["a component on one line", "<Warning>Breaking change: The base is round.</Warning>"],
    ["Liquid", '{% hint style="warning" %}\nBreaking change: The base is round.\n{% endhint %}'],
  ])("%s", (_, block) => {
    const changes = changesOf(`${block}\n\n- Fix the lid`);
    expect([categoryOf(changes, "base is round"), categoryOf(changes, "the lid")]).toEqual(["breaking", "fixes"]);
    expect(changes.map(({ text }) => text).join()).not.toMatch(/:::|!!!|\{|<|\[!/);
  });
});

test("MDX comments and imports are no entries", () => {
  const notes = 'import Lamp from "./lamp";\n\n{/* Hidden */}\n\n{/*\n- Draft\n*/}\n\n- Fix the lid {/* later */}';
  expect(changesOf(notes).map(({ text }) => text)).toEqual(["Fix the lid"]);
});

test("the title of a folded block ends with the block", () => {
  const changes = changesOf(
    "### Added\n\n<details>\n<summary>Breaking changes</summary>\n\n- A round base\n\n</details>\n\n- A dimmer",
  );
  expect([categoryOf(changes, "round base"), categoryOf(changes, "dimmer")]).toEqual(["breaking", "features"]);
});

describe("a table", () => {
  test("with a row for each change gives a change for each row", () => {
    const rows = "| 1a2b3c4 | fix | shut the lid |\n| 5d6e7f8 | feat | a dimmer |";
    expect(changesOf(`| Commit | Type | Description |\n| -- | -- | -- |\n${rows}`)).toMatchObject([
      { category: "features", text: "feat: a dimmer (5d6e7f8)", line: 6 },
      { category: "fixes", text: "fix: shut the lid (1a2b3c4)", line: 5 },
    ]);
  });

  test("of options stays whole", () => {
    const table = "| Name | Type | Description |\n| -- | -- | -- |\n| size | number | Of the wick |";
    expect(changesOf(`New options:\n\n${table}`)).toMatchObject([{ text: expect.stringContaining(table) }]);
  });
});

test("a Breaking heading covers sub-sections with titles of their own", () => {
  const text = [
    "lantern 8.0.0\n=============",
    "Breaking Changes\n----------------",
    "Old warnings are errors\n^^^^^^^^^^^^^^^^^^^^^^^\n\n- #1: Soot is reported.",
    "Collection improvements\n^^^^^^^^^^^^^^^^^^^^^^^\n\n- #2: Wicks are sorted.",
    "Bug Fixes\n---------\n\n- #3: The lid shuts.",
  ].join("\n\n");
  const { changes } = parseChangelog(text, { format: "rst" });
  expect(["Soot", "Wicks", "lid"].map((words) => categoryOf(changes, words))).toEqual([
    "breaking",
    "breaking",
    "fixes",
  ]);
});
