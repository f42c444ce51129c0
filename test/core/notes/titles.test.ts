import { describe, expect, test } from "vitest";
import { parseChangelog } from "../../../src/index.ts";
import { versionsOf } from "../../support/reports.ts";

const releasesOf = (...titles) => parseChangelog(titles.map((title) => `${title}\n\n- An entry\n`).join("\n")).releases;

test.each([
  "## 1.2.3 (2024-03-09)",
  "## [1.2.3] - 2024-03-09",
  "# [1.2.3](https://example.com/compare/v1.2.2...v1.2.3) (2024-03-09)",
  "### v1.2.3 – March 9th, 2024",
  "## 9 Mar 2024: Version 1.2.3",
  "## Lantern 1.2.3 “Firefly”, 9. März 2024",
  "## 1.2.3（2024年3月9日）",
  "## 2024.03.09, Version 1.2.3 (Stable)",
  "1.2.3 / 2024-03-09\n==================",
  "**1.2.3** (9 March 2024)",
  "Changes in 1.2.3 (2024/03/09)",
  "1.2.3  Sat Mar  9 10:11:12 UTC 2024",
  "<h2>1.2.3 <small>2024-03-09</small></h2>",
  "## 1.2.3\n\n_2024-03-09_",
  "## 1.2.3 (Mar 9, '24)",
  "version 1.2.3: Sat 9 Mar 10:11:12 CET 2024",
  "Release 1.2.3 (release-date: 2024-03-09)",
  "## 1.2.3\n\n(codename Firefly, released Mar 9, 2024)",
  "## 1.2.3\n\n[Full Changelog](https://example.com) | 2024-03-09",
  `## 1.2.3\n\nReleased on 2024-03-09. See the [issues](https://example.com/${"a".repeat(300)}).`,
  "## 1.2.3\n\nReleased on March 9, 2024",
  "## 1.2.3\n<!--\nReleased on 2020-01-01\n-->\nReleased on 2024-03-09",
])("%j is 1.2.3 of 9 March 2024", (title) => {
  expect(releasesOf(title)).toMatchObject([{ version: "1.2.3", date: "2024-03-09" }]);
});

describe("a day and month that could be swapped", () => {
  const datesOf = (...dates) =>
    releasesOf(...dates.map((date, index) => `## 1.${9 - index}.0 (${date})`)).map(({ date }) => date);

  test("follow a date that can be read only one way", () => {
    expect(datesOf("03/04/2024", "25/12/2023")[0]).toBe("2024-04-03");
    expect(datesOf("03/04/2024", "12/25/2023")[0]).toBe("2024-03-04");
  });

  test("keep the releases in order", () => {
    expect(datesOf("01/06/2024", "09/05/2024", "02/03/2024")).toEqual(["2024-06-01", "2024-05-09", "2024-03-02"]);
  });

  test("are left out when nothing settles them", () => expect(datesOf("03/04/2024")).toEqual([null]));
});

test("an impossible date is left out", () => {
  expect(releasesOf("## 1.0.0 - 2023-02-30")).toMatchObject([{ version: "1.0.0", date: null }]);
});

test("a calendar version is not taken for the date", () => {
  expect(releasesOf("## 2024.3.9 (2024-03-10)")).toMatchObject([{ version: "2024.3.9", date: "2024-03-10" }]);
});

test("yanked and coming releases are releases, and say so", () => {
  expect(releasesOf("## Unreleased", "## 3.0.0 (unreleased)", "## [2.0.0] - 2024-01-01 [YANKED]")).toMatchObject([
    { version: "3.0.0", date: null, unreleased: true },
    { version: "2.0.0", yanked: true },
  ]);
});

test.each(["<!--\n## Unreleased\n-->", "<!--\n2024-03-09\n-->", "```\nUnreleased\n```", "```\n2024-03-09\n```"])(
  "%j under a title is neither its date nor its state",
  (hidden) => {
    const [{ date, unreleased }] = releasesOf(`## 1.2.3\n${hidden}`);
    expect([date, unreleased]).toEqual([null, undefined]);
  },
);

test.each([
  ["a fence", "```md\n## 9.0.0\n```"],
  ["a comment", "<!--\n## 9.0.0\n-->"],
  ["a table of contents", "- [9.0.0](#900)\n- [8.0.0](#800)"],
  ["a migration heading", "## Migrating from 0.9.x"],
  ["a topic", "### Node 18.0.0 support"],
  ["a tag in a slogan", "### THE LANTERN@9.0.0 EDITION"],
  ["a sentence", "9.0.0 will bring more of this."],
])("%s makes no release", (_, text) => {
  expect(versionsOf(parseChangelog(`## 2.0.0\n\n- New\n\n${text}\n\n## 1.0.0\n\n- Old\n`))).toEqual(["2.0.0", "1.0.0"]);
});

test("a fence left open does not swallow later releases", () => {
  const text = "## 2.0.0 - 2024-02-02\n\n```js\nlight()\n\n## 1.0.0 - 2024-01-01\n\n```js\ndim()\n```\n";
  expect(versionsOf(parseChangelog(text))).toEqual(["2.0.0", "1.0.0"]);
});

test("a file that covers several packages names each release's own", () => {
  expect(releasesOf("## wick@2.0.0", "## oil@2.0.0", "## wick@1.0.0").map((release) => release.package)).toEqual([
    "wick",
    "oil",
    "wick",
  ]);
});

describe("words in a title", () => {
  const read = (title, notes = "- An entry") => parseChangelog(`## ${title}\n\n${notes}\n\n## 1.1.0\n\n- Older\n`);
  const newest = ({ changes }) => changes.filter(({ version }) => version === "1.2.0");

  test.each(["(breaking)", "- Bug fixes", "(deprecated)", "- Migration to ESM", "breaking changes"])(
    "such as %s do not hide the release",
    (words) => {
      expect(versionsOf(read(`1.2.0 ${words}`))).toEqual(["1.2.0", "1.1.0"]);
    },
  );

  test.each([
    ["[1.2.0] - 2024-03-01 [BREAKING]", "[BREAKING]", "marked"],
    ["v1.2.0 💥", "💥", "marked"],
    ["1.2.0 (2024-03-01) - Drop Node 16", "Drop Node 16", "implied"],
  ])("can tell of a break: %s", (title, text, kind) => {
    expect(newest(read(title))).toMatchObject([
      { text, line: 1, breaking: { kind } },
      { text: "An entry", breaking: null },
    ]);
  });

  test("can be all the notes", () => {
    expect(newest(read("1.2.0: Less soot", ""))).toMatchObject([{ text: "Less soot" }]);
  });

  test.each(['1.2.0 "The Great Firefly"', "1.2.0 (Current), @keeper", "1.2.0 Firefly"])(
    "that only name it are no entry: %s",
    (title) => {
      expect(newest(read(title))).toHaveLength(1);
    },
  );
});

test.each([[Buffer.from("## 1.0.0")], ["## 1.0.0", { format: "md" }]])(
  "a wrong argument is refused by name (%#)",
  (...args) => {
    expect(() => parseChangelog(...args)).toThrow(expect.objectContaining({ code: "bad-option" }));
  },
);
