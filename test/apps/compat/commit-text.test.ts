import fc from "fast-check";
import MarkdownIt from "markdown-it";
import { expect, test } from "vitest";
import { describer } from "../../../src/apps/compat/auto-changelog/commits.ts";
import { toEntry } from "../../../src/apps/compat/changelog-maker/entry.ts";
import { toMarkdown } from "../../../src/apps/compat/changelog-maker/markdown.ts";
import { check, textFrom } from "../../support/seeded.ts";

test.each([
  ["fuel_level, _level and __proto__", "fuel_level, \\_level and \\_\\_proto\\_\\_"],
  ["[a](b) < <b> R&D & ~5", "\\[a]\\(b) < \\<b> R\\&D & \\~5"],
  ["` a_*b ` and `c`", "`a_*b` and `c`"],
  ["a lone ` and C:\\a\\*", "a lone \\` and C:\\a\\\\\\*"],
  ["<#@a> ends in \\", "\\<#@a> ends in \\"],
  ["(see https://example.com/a_(b)).", "(see <https://example.com/a_(b)>)."],
  [
    "www.example.com, a@example.com, pump@2.1.0",
    "[www.example.com](http://www.example.com), <a@example.com>, pump\\@2.1.0",
  ],
])("changelog-maker's Markdown for %s", (text, expected) => {
  expect(toMarkdown(text)).toBe(expected);
});

test("changelog-maker's Markdown shows any text as it was written", () => {
  const markdown = new MarkdownIt({ html: true });
  markdown.normalizeLinkText = (text) => text;
  const pieces = [..."a_*~[]()<>!&#\\ @.:/é", "amp;", "https://x.org", "www.x.org", "a@x.org"];
  check(
    fc.property(textFrom(pieces, 12), (text) => {
      const [{ children }] = markdown.parseInline(`( ${toMarkdown(text)} )`, {});
      expect(children.map(({ type, content }) => (/^(?:text|link)/.test(type) ? content : type)).join("")).toBe(
        `( ${text} )`,
      );
    }),
    2000,
  );
});

test("any message can be read by both tools, and keeps its text", () => {
  const pieces = [
    ...'\n\r :,"!',
    "word",
    "Revert ",
    "(#1)",
    "PR-URL: ",
    "https://a/b/c/pull/2",
    "fixes #3",
    "Merge branch a into b",
  ];
  const link = (id) => id;
  const describe = describer({}, { getCommitLink: link, getIssueLink: link, getMergeLink: link });
  const words = (text) => text.split("word").length;
  check(
    fc.property(textFrom(pieces), (message) => {
      const commit = { hash: "a", author: "", knownAs: "", writtenAt: 0, message };
      const [subject] = message.trim().split("\n");
      const { group, summary } = toEntry(commit, { owner: "a", name: "b" });
      expect(words(group + summary)).toBe(words(subject));
      expect(describe(commit)).toMatchObject({
        message: message.trim(),
        subject: subject.trim() || "_No commit message_",
      });
    }),
    1000,
  );
});
