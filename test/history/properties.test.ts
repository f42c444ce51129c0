import fc from "fast-check";
import MarkdownIt from "markdown-it";
import { expect, test } from "vitest";
import { renderTemplate } from "../../src/changelog/templates/index.ts";
import { changeMarkdown } from "../../src/core/render/templates/entry.ts";
import { parseChangelog } from "../../src/core/report/parse.ts";
import { localGit, readHistory } from "../../src/history/read.ts";
import { isolatedEnv } from "../support/environment.ts";
import { changeOf, importCommits, REMOTE, reportOf } from "../support/generate.ts";
import { createRepo } from "../support/git.ts";
import { check, textFrom } from "../support/seeded.ts";

const PREFIXES = [
  "",
  "",
  "feat: ",
  "fix: ",
  "fix(api): ",
  "feat(ui)!: ",
  "docs: ",
  "perf(db): ",
  "chore: ",
  "ci: ",
  "chore(deps): ",
  "test(docs): ",
  "refactor(core): ",
  "net: ",
  "✨ ",
  ":bug: ",
  "security: ",
];
const PHRASES = [
  "add timers",
  "Fix a crash on <T>",
  "keep *all* of a_b_",
  "remove the `wick` option",
  "remove unused imports",
  "rename `a` to `b`",
  "drop support for Node 18",
  "deprecate `light()`",
  "bump glass from 1.2.0 to 1.3.0",
  "prevent XSS in titles",
  "enable shades by default",
  "reject empty tanks",
  "`light()` now returns a promise",
  "stop leaking fuel",
  "speed up the pump",
  "update the readme",
  "tidy up. Drop support for IE",
  "[ui] require Node 20",
  "1.2.3 is out of oil",
  "# not a heading",
];
const subject = fc.tuple(fc.constantFrom(...PREFIXES), fc.constantFrom(...PHRASES)).map((parts) => parts.join(""));

/** Random merges and branches, several roots, clocks in any order, and versions that rise or jump at each tag. */
const graph = fc
  .array(
    fc.record({
      subject,
      back: fc.array(fc.nat(5), { maxLength: 3 }),
      time: fc.nat(100),
      bumps: fc.oneof(fc.constant([]), fc.array(fc.nat(2), { maxLength: 2 })),
      footer: fc.constantFrom("", "", "", " (#7)", "\n\nFixes #3", "\n\nBREAKING CHANGE: two things\n\n- one\n- two"),
    }),
    { minLength: 1, maxLength: 30, size: "max" },
  )
  .map((steps) => {
    let numbers = [0, 0, 0];
    const next = (part) => {
      numbers = numbers.map((number, index) => (index < part ? number : index === part ? number + 1 : 0));
      return `v${numbers.join(".")}`;
    };
    return steps.map(({ subject, back, time, bumps, footer }, index) => ({
      message: subject + footer,
      parents: [...new Set((index === steps.length - 1 ? [0, ...back] : back).map((step) => index - 1 - step))].filter(
        (parent) => parent >= 0,
      ),
      tags: bumps.map(next),
      time,
    }));
  });

test("each release has the commits that git rev-list gives", () =>
  check(
    fc.asyncProperty(graph, fc.boolean(), async (commits, firstParent) => {
      const repo = importCommits(createRepo(), commits);
      const git = localGit({ cwd: repo.path, env: isolatedEnv() });
      const list = (...revisions) =>
        repo
          .git("rev-list", ...(firstParent ? ["--first-parent"] : []), ...revisions)
          .split("\n")
          .filter(Boolean);
      const reached = new Set(list("HEAD"));
      const refs = repo.git(
        "for-each-ref",
        "--sort=version:refname",
        "--format=%(objectname) %(refname:short)",
        "refs/tags",
      );
      const tags = refs.split("\n").flatMap((line) => (reached.has(line.split(" ")[0]) ? line.split(" ")[1] : []));
      const expected = [...tags, "HEAD"]
        .map((tip, index) => [tip, list(tip, ...tags.slice(0, index).map((tag) => `^${tag}`)).sort()])
        .filter(([tip, hashes]) => tip !== "HEAD" || hashes.length > 0)
        .reverse();
      const found = async (query) =>
        (await readHistory(git, { firstParent, ...query })).releases.map(({ tag, commits }) => [
          tag?.name ?? "HEAD",
          commits.map(({ hash }) => hash).sort(),
        ]);

      expect(await found({})).toEqual(expected);
      if (tags.length > 0) expect(await found({ only: "latest" })).toEqual([expected.find(([tip]) => tip !== "HEAD")]);
    }),
    20,
  ));

test("a commit off its release's line of first parents was brought in by the nearest merge", () =>
  check(
    fc.asyncProperty(graph, async (commits) => {
      const repo = importCommits(createRepo(), commits);
      const git = localGit({ cwd: repo.path, env: isolatedEnv() });
      const { releases } = await readHistory(git);
      for (const release of releases) {
        const byHash = new Map(release.commits.map((commit) => [commit.hash, commit]));
        const expected = new Map();
        const visit = (hash, merge) => {
          if (!byHash.has(hash) || expected.has(hash)) return;
          expected.set(hash, merge);
          for (const [index, parent] of byHash.get(hash).parents.entries()) visit(parent, index > 0 ? hash : merge);
        };
        visit(release.tag?.commit ?? repo.git("rev-parse", "HEAD").trim(), null);
        expect(new Map(release.commits.map(({ hash, mergedBy }) => [hash, mergedBy]))).toEqual(expected);
      }
      const latest = releases.find(({ tag }) => tag);
      if (latest) expect((await readHistory(git, { only: "latest" })).releases).toEqual([latest]);
    }),
    20,
  ));

test("compare reads back the releases and categories that generate writes", () =>
  check(
    fc.asyncProperty(graph, fc.constantFrom(REMOTE, undefined), async (commits, remote) => {
      const report = await reportOf(importCommits(createRepo([], { remote }), commits), { release: "99.0.0" });
      const summary = ({ releases, changes }) => ({
        releases: releases.map(({ version, date, url }) => [version, date, url]),
        changes: changes.map(({ version, category }) => `${version} ${category}`),
      });
      const markdown = await renderTemplate(report, "keepachangelog");
      expect(summary(parseChangelog(markdown, { keepDuplicates: true })), markdown).toEqual(summary(report));
    }),
    25,
  ));

const MARKUP = [
  "<T>",
  "<b>",
  "*",
  "**",
  "_",
  "a_b",
  "~~",
  "[",
  "]",
  "(y)",
  "!",
  "\\",
  "&amp;",
  "# ",
  "- ",
  "> ",
  "1. ",
  "|",
  " ",
  "x",
  "<!--",
];
const report = { source: { kind: "git", name: "lantern", url: null } };

test("a subject stays text", () => {
  const parser = new MarkdownIt({ html: true });
  check(
    fc.property(textFrom(MARKUP, 8), (written) => {
      const description = `${written}x`.trim().replace(/ +/g, " ");
      const change = changeOf(`fix: ${description}`);
      const html = parser.render(changeMarkdown(change, report, { credit: "" }));
      expect(html).toBe(`<p>${parser.utils.escapeHtml(description)}</p>\n`);
    }),
    1000,
  );
});

test.each([
  ["fix: [ ] oil &amp; wick", "\\[ ] oil \\&amp; wick"],
  ["fix(\x1b[2J): oil", "**[2J:** oil"],
  ["fix: oil\n\nBREAKING CHANGE: see step\n1.  \nof the guide", "oil\n\nsee step 1. of the guide"],
])("%j is written as text", (message, expected) =>
  expect(changeMarkdown(changeOf(message), report, { credit: "" })).toBe(expected),
);

test("any message gives one list item, without raw HTML or control characters", () => {
  const pieces = [
    ...MARKUP,
    "\n",
    "\n\n",
    "\r",
    "`",
    "```",
    "feat",
    "(",
    ")",
    ": ",
    "BREAKING CHANGE: ",
    "Fixes #1",
    "Co-authored-by: ",
    "PR-URL: ",
    "\x1b[2J",
    "✨",
    "<script>",
    "    ",
  ];
  const parser = new MarkdownIt({ html: true });
  check(
    fc.property(textFrom(pieces, 40), (message) => {
      const item = `- ${changeMarkdown(changeOf(message), report).replace(/\n(?=.)/g, "\n  ")}`;
      const tokens = parser.parse(item, {});
      const types = tokens.flatMap((token) => [token, ...(token.children ?? [])]).map(({ type }) => type);
      expect(tokens.filter(({ level }) => level <= 1).map(({ tag }) => tag)).toEqual(["ul", "li", "li", "ul"]);
      expect(types.filter((type) => /html|heading/.test(type))).toEqual([]);
      expect(item).not.toContain("\x1b");
    }),
    1000,
  );
});

test.each(["1.1-1.1 ", "`", "a ", "a-", " ", "\n", "\n ", "#1, ", "(", "a/", '"', "fixup! "])(
  "a long run of %j does not hang",
  (piece) => {
    const run = piece.repeat(20_000);
    for (const start of [
      "",
      "release: ",
      "Revert ",
      "Merge pull request ",
      "a\n\nFixes ",
      "a\n\nPR-URL: https://a/",
      "a\n\nBREAKING CHANGE: ",
    ])
      expect(changeOf(`${start}${run}! x ?`).text).not.toBe("");
  },
);
