import { expect, test } from "vitest";
import { parseChangelog } from "../../../src/index.ts";
import { textsOf, versionsOf } from "../../support/reports.ts";

test("hashes that come in runs are bullets", () => {
  const changelog = parseChangelog(
    "1.1 (2024-03-09)\n# Fix bug 12\n# Fix bug 13\n\n1.0 (2024-01-01)\n# Fix bug 1\n# Fix bug 2\n",
  );
  expect(versionsOf(changelog)).toEqual(["1.1", "1.0"]);
  expect(textsOf(changelog)).toEqual(["Fix bug 12", "Fix bug 13", "Fix bug 1", "Fix bug 2"]);
});

test("a short line of an outline with nothing under it is an entry", () => {
  const text = "* Changes in Lantern 1.1\n\n** Less soot\n\n** Bug fixes\n\n  The lid shuts.\n";
  expect(textsOf(parseChangelog(text)).sort()).toEqual(["Less soot", "The lid shuts."]);
});

test.each([
  [
    "an underline with no blank line above the title",
    "Lantern 1.1\n===========\nNew.\nLantern 1.0\n===========\nOld.\n",
  ],
  [
    "a title centred under a name",
    ["1.1", "1.0"].map((v) => `${" ".repeat(20)}Lantern\n${" ".repeat(20)}Version ${v}\n\nText.\n\n`).join(""),
  ],
  [
    "a span of versions",
    "Changes between Lantern version 1.0.* and 1.1\n\n- New\n\nChanges in Lantern 0.9 to 1.0\n\n- Old\n",
  ],
  [
    "a title with its author after a list",
    "1.1  31.1.1999, Ann Lee <ann@example.com>\n  - New\n1.0  30.1.1999, Ann Lee <ann@example.com>\n  - Old\n",
  ],
  ["a name that goes on at a deeper level", "# lantern 1.1\n\n- New\n\nlantern 1.0\n-----------\n\n- Old\n"],
  ["an indented rule of tildes", "1.1\n---\n\n * ``New``\n\n Calls\n ~~~~~\n\n1.0\n---\n\n Calls\n ~~~~~\n"],
])("releases are found with %s", (_, text) => expect(versionsOf(parseChangelog(text))).toEqual(["1.1", "1.0"]));

test("a name with a lone number is a release only among many like it", () => {
  const titles = (...names) => versionsOf(parseChangelog(names.map((name) => `## ${name}\n\n- New\n`).join("\n")));
  expect(titles("lantern 30", "lantern 29", "lantern 28")).toEqual(["30", "29", "28"]);
  expect(titles("1.0.0", "Part 3", "Part 2", "Part 1")).toEqual(["1.0.0"]);
});

test("code that ends a reStructuredText file stays inside it", () => {
  const { changes } = parseChangelog("1.2.3\n=====\n\nUse::\n\n  }", { format: "rst" });
  expect(changes).toMatchObject([{ line: 4, endLine: 6 }]);
});
