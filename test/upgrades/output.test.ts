import fc from "fast-check";
import MarkdownIt from "markdown-it";
import { describe, expect, test } from "vitest";
import { upgrades } from "../../src/upgrades/index.ts";
import { renderReview } from "../../src/upgrades/render/index.ts";
import { jsonOf, runCli } from "../support/cli.ts";
import { isolatedEnv } from "../support/environment.ts";
import { scratch } from "../support/scratch.ts";
import { check, textFrom } from "../support/seeded.ts";
import { SHOP, startShopServices } from "../support/shop.ts";

const { env } = await startShopServices();
const cwd = scratch(SHOP);
const review = await upgrades({ cwd, env: isolatedEnv(env) });
const [lantern] = review.upgrades;
const run = (...args) => runCli(["upgrades", ...args], { cwd, env });

/** The review with further changes in its first package. */
function withChanges(category, texts, base = review) {
  const [first, ...rest] = base.upgrades;
  const added = texts.map((text) => ({ version: "2.0.0", category, heading: null, text, breaking: null, rule: null }));
  return {
    ...base,
    upgrades: [{ ...first, report: { ...first.report, changes: [...first.report.changes, ...added] } }, ...rest],
  };
}

describe.each(["terminal", "markdown", "html"])("%s", (format) => {
  const output = renderReview(review, format, { width: 120 });

  test("has the table, then the mentioned changes, then the rest", () => {
    const landmarks = [
      "lantern",
      "wick",
      "silent",
      "no notes",
      "oil",
      "ESM only: it",
      "src/app.js:4",
      "src/app.js:5",
      "soot",
      "Add colours",
      "No notes:",
    ];
    const places = landmarks.map((text) => output.indexOf(text, output.search(/verdict/i)));
    expect(places).toEqual(places.filter((place) => place >= 0).sort((a, b) => a - b));
    expect(output).toContain("Mentioned in your code:");
  });

  test("never calls an upgrade safe", () => {
    expect(output).not.toMatch(/\bsafe/i);
  });

  test("keeps names, paths and messages as text", () => {
    const hostile = "<script>\x1b[2J|`";
    const upgrade = {
      ...lantern,
      name: hostile,
      from: hostile,
      mentions: [{ symbol: hostile, file: hostile, line: 1, change: 0 }],
      notices: [{ kind: "deprecated", category: "deprecations", message: hostile }],
    };
    const text = renderReview(
      { ...review, since: hostile, upgrades: [upgrade], warnings: [{ message: hostile }] },
      format,
    );
    expect(text).not.toContain("\x1b");
    if (format !== "terminal")
      expect(format === "html" ? text : new MarkdownIt({ html: true }).render(text)).not.toContain("<script>");
  });
});

test("a package without notes has unknown counts", () => {
  expect(renderReview(review)).toContain("| `silent` | 1.0.0 | 1.1.0 | ? | ? | ? | no notes |");
});

test("the terminal's table fits a narrow window", () => {
  const lines = renderReview(review, "terminal", { width: 60 }).split("\n");
  expect(lines.filter((line) => line.length > 60)).toEqual([]);
});

describe("Markdown", () => {
  test("notifies no one, and links to no issue directly", () => {
    const pieces = [
      "@octocat",
      "@acme/team",
      "#12",
      "acme/x#3",
      "GH-4",
      "https://github.com/a/b/issues/5",
      "&#64;me",
      "[",
      "](https://github.com/a/b/pull/6)",
      "`",
      "*",
      "<b>",
      "\\",
      " ",
      "\n",
      "|",
      "a",
    ];
    check(
      fc.property(textFrom(pieces, 12), (text) => {
        const markdown = renderReview({ ...withChanges("breaking", [text]), warnings: [{ message: text }] });
        const html = new MarkdownIt({ html: true }).render(markdown).replace(/<code[^>]*>.*?<\/code>/gs, " ");
        expect(html).not.toMatch(/href="https:\/\/github\.com\/\w+\/\w+\/(?:issues|pull)\/\d/);
        expect(html.replace(/<a .*?<\/a>|<img .*?>/gs, " ")).not.toMatch(/(?<!\w)@\w|#\d|\bGH-\d|github\.com/);
      }),
      500,
    );
  });

  const lines = (word, amount) => Array.from({ length: amount }, (_, index) => `${word} number ${index}`);
  const long = withChanges("security", lines("Hole", 20), withChanges("fixes", lines("Fix", 200)));

  test("is left alone when it fits", () => {
    const whole = renderReview(long);
    expect(renderReview(long, "markdown", { maxLength: whole.length })).toBe(whole);
  });

  test("fits any length, loses the least important first, and says so", () => {
    const byImportance = [
      "| `silent`",
      "src/app.js:4",
      "Remove `snip`",
      "Hole number 19",
      "Add colours",
      "Fix number 199",
    ];
    const kept = new Set();
    for (let maxLength = 1000; maxLength < renderReview(long).length; maxLength += 211) {
      const markdown = renderReview(long, "markdown", { maxLength });
      const present = byImportance.filter((text) => markdown.includes(text));
      expect(markdown.length).toBeLessThanOrEqual(maxLength);
      expect(markdown).toMatch(/Shortened to fit .* Left out: \d/);
      expect(present).toEqual(byImportance.slice(0, present.length));
      expect(markdown.split("<details>").length).toBe(markdown.split("</details>").length);
      kept.add(present.length);
    }
    expect(kept.size).toBeGreaterThan(3);
  });

  test("names each category that it leaves out once", () => {
    const one = { ...review, upgrades: [lantern] };
    expect(renderReview(one, "markdown", { maxLength: 1000 })).toContain("*Left out: 2 breaking · 1 deprecation · ");
  });

  test("cuts one huge change short, rather than lose all the others", () => {
    const markdown = renderReview(
      withChanges("breaking", [`Huge\n\n\`\`\`\n${"x y\n".repeat(9000)}\`\`\``]),
      "markdown",
      { maxLength: 8000 },
    );
    expect(markdown).toMatch(/Shortened to fit.*Huge.*cut short.*Remove `snip`/s);
  });

  test("counts the rows that do not fit", () => {
    const many = {
      ...review,
      upgrades: Array.from({ length: 500 }, (_, index) => ({ ...lantern, name: `p${index}` })),
    };
    const markdown = renderReview(many, "markdown", { maxLength: 2000 });
    expect(markdown).toContain(`${500 - markdown.match(/^\|[^|]+\| `p/gm).length} rows of the table`);
  });
});

describe("the command", () => {
  test("prints the library's review as JSON, and Markdown into a pipe", async () => {
    expect(await jsonOf(["upgrades"], { cwd, env })).toEqual(review);
    expect(await run()).toEqual({
      status: 0,
      stdout: renderReview(review),
      stderr: expect.stringContaining("No notes for silent"),
    });
  });

  test("--only keeps each mention with its change", async () => {
    const [{ report, mentions }] = (await jsonOf(["upgrades", "--only", "deprecations"], { cwd, env })).upgrades;
    expect(mentions.map(({ change }) => report.changes[change].text)).toEqual(["`flicker()` will go"]);
  });

  test.concurrent.each([
    [["--fail-on", "breaking", "--only", "fixes"], 3, /7 changes in breaking \(lantern and wick\)/],
    [["oil", "--fail-on", "breaking"], 0, /^(?!.*error)/s],
    [["oil", "silent", "--fail-on", "breaking"], 1, /could not be fetched \(silent\)/],
    [["silent", "--fail-on", "missing"], 3, /missing notes/],
    [["--exclude", "lantern,wick", "--exclude", "s*", "--fail-on", "breaking"], 0, /^(?!.*error)/s],
    [["--offline", "--fail-on", "security"], 1, /could not be fetched/],
    [["--max-length", "ten"], 2, /at least 1000/],
    [["--max-length", "2000", "--format", "json"], 2, /does not apply/],
    [["--since", "HEAD", "--target", "minor"], 2, /cannot be used with/],
    [["nothing"], 1, /no package named nothing/],
  ])("%j exits with %i", async (args, status, message) => {
    expect(await run(...args)).toMatchObject({ status, stderr: expect.stringMatching(message) });
  });
});

test("a compiler's message and an advisory's summary notify no one", () => {
  const said = "Ask @octocat about #12";
  const impacts = [{ file: "a.ts", line: 1, column: 1, message: said, source: said, change: null }];
  const advisories = [{ id: "A", aliases: [], summary: said, severity: null, url: "", status: "fixed" }];
  const markdown = renderReview({ ...review, upgrades: [{ ...lantern, impacts, advisories }] }, "markdown");
  const prose = new MarkdownIt().render(markdown).replace(/<code>.*?<\/code>/g, "");
  expect(markdown.match(/Ask/g)).toHaveLength(3);
  expect(prose).not.toContain("@octocat");
});
