import { existsSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, test } from "vitest";
import { renderTemplate } from "../../../src/changelog/templates/index.ts";
import { jsonOf, runCli } from "../../support/cli.ts";
import { createClipboard } from "../../support/clipboard.ts";
import { importCommits, REMOTE, reportOf } from "../../support/generate.ts";
import { createRepo } from "../../support/git.ts";
import { scratch } from "../../support/scratch.ts";

const STEPS = [
  { commit: "feat: light the wick", tag: "v1.0.0" },
  { commit: "fix(pump): keep <T> and *stars* (#4)\n\nCloses #3", author: "Ada <ada@example.com>" },
  "test: cover the pump",
  { commit: "feat(pump)!: count in litres\n\nBREAKING CHANGE: gallons are gone.", tag: "v2.0.0" },
  "docs: explain fuel",
];
const withoutHashes = (text) => text.replace(/\b[\da-f]{40}\b|\b[\da-f]{7}\b/g, "HASH");

async function output(repo, ...args) {
  const { status, stdout, stderr } = await runCli(["generate", ...args], { cwd: repo.path });
  expect(status, stderr).toBe(0);
  return withoutHashes(stdout);
}

describe("output", () => {
  const repo = createRepo(STEPS);

  test.each([
    ["keepachangelog", "category"],
    ["compact", "scope"],
    ["github", "author"],
  ])("%s by %s, written a release at a time, is what the whole report gives", async (template, groupBy) => {
    const whole = await renderTemplate(await reportOf(repo, { groupBy }), template);
    expect(await output(repo, "--template", template, "--group-by", groupBy)).toBe(withoutHashes(whole));
  });

  test("keepachangelog is the default", async () => {
    expect(await output(repo)).toMatchInlineSnapshot(`
      "# Changelog

      ## Unreleased

      ### Documentation

      - explain fuel (HASH)

      ## 2.0.0 - 2024-01-04

      ### Breaking changes

      - **pump:** count in litres (HASH)

        gallons are gone.

      ### Fixed

      - **pump:** keep \\<T> and \\*stars\\* (#4, closes #3, HASH)

      ### Maintenance

      - **test:** cover the pump (HASH)

      ## 1.0.0 - 2024-01-01

      ### Added

      - light the wick (HASH)
      "
    `);
  });

  test("compact", async () => {
    expect(await output(repo, "--latest", "--template", "compact")).toMatchInlineSnapshot(`
      "# Changelog

      ## 2.0.0 - 2024-01-04

      - **Breaking:** **pump:** count in litres (HASH)

        gallons are gone.
      - Fixed: **pump:** keep \\<T> and \\*stars\\* (#4, closes #3, HASH)
      - **test:** cover the pump (HASH)
      "
    `);
  });

  test("github", async () => {
    expect(
      await output(repo, "--latest", "--template", "github", "--remote", REMOTE, "--only", "fixes"),
    ).toMatchInlineSnapshot(`
      "### Fixed

      - **pump:** keep \\<T> and \\*stars\\* (closes [#3](https://github.com/example/lantern/issues/3)) by Ada in [#4](https://github.com/example/lantern/pull/4)

      **Full Changelog**: <https://github.com/example/lantern/compare/v1.0.0...v2.0.0>
      "
    `);
  });

  test("appstore", async () => {
    expect(await output(repo, "--latest", "--template", "appstore")).toMatchInlineSnapshot(`
      "Important
      • Count in litres

      Fixed
      • Keep <T> and *stars*
      "
    `);
  });

  test("terminal", async () => {
    expect(await output(repo, "v1.0.0..v2.0.0", "--format", "terminal", "--remote", REMOTE)).toMatchInlineSnapshot(`
      "example/lantern 1.0.0 → 2.0.0 (1 release, 2024-01-04)
      1 breaking · 1 fix · 1 other

      1 breaking change: 1 marked by the authors.

      2.0.0 2024-01-04 ───────────────────────────────────────────────────────────────

      Breaking changes
        - pump · count in litres (HASH)

          gallons are gone.

      Fixed
        - pump · keep <T> and *stars* (#4, closes #3, HASH)

      Maintenance
        - test · cover the pump (HASH)
      "
    `);
  });

  test("appstore stays within the limit, and counts what it leaves out", async () => {
    const long = importCommits(
      createRepo(),
      Array.from({ length: 300 }, (_, index) => ({ message: `feat: add lamp ${index}` })),
    );
    for (const [limit, ...flags] of [[500], [4000, "--max-length", "4000"]]) {
      const notes = await output(long, "--template", "appstore", ...flags);
      expect(notes.length).toBeLessThanOrEqual(limit);
      expect(notes.length).toBeGreaterThan(limit - 30);
      expect(notes).toContain(`…and ${300 - notes.match(/•/g).length} more changes.`);
    }
  });

  test("HTML is laid out by release, and subjects stay text", async () => {
    const html = await output(repo, "--format", "html");
    expect([...html.matchAll(/<section id="(.*?)"/g)].map(([, id]) => id)).toEqual(["Unreleased", "2.0.0", "1.0.0"]);
    expect(html).toContain("keep &lt;T&gt; and *stars*");
  });

  test.each([
    ["scope", ["pump", "General"]],
    ["ticket", ["#3", "No ticket"]],
    ["author", ["Ada", "Test Author"]],
    ["none", []],
  ])("--group-by %s", async (key, headings) => {
    const markdown = await output(repo, "--latest", "--group-by", key);
    expect([...markdown.matchAll(/^### (.*)/gm)].map(([, heading]) => heading)).toEqual(headings);
    expect(markdown).toMatch(/^- \*\*Breaking:\*\* .*count in litres/m);
    expect(markdown.match(/^- /gm)).toHaveLength(3);
  });

  test("a saved report is shown again as it was", async () => {
    const folder = scratch({ "saved.json": await jsonOf(["generate", "--remote", REMOTE], { cwd: repo.path }) });
    const { stdout } = await runCli(["compare", "saved.json"], { cwd: folder });
    expect(withoutHashes(stdout)).toBe(await output(repo, "--remote", REMOTE));
  });

  test.skipIf(process.platform !== "linux")("--copy hands the output to the clipboard", async () => {
    const { env, read } = createClipboard();
    const { stdout, status } = await runCli(["generate", "--copy"], { cwd: repo.path, env });
    expect([status, read()]).toEqual([0, stdout]);
  });

  test.each([
    [["--template", "fancy"], 2, 'There is no template "fancy"'],
    [["--template", "gone.hbs"], 1, "gone.hbs cannot be read"],
    [["--template", "compact", "--format", "json"], 2, "--template cannot go with --format json"],
    [["--write", "--format", "html"], 2, "--write adds to a Markdown changelog"],
    [["--write", "v1.0.0..v2.0.0"], 2, "Put the range before --write"],
    [["--dry-run"], 2, "--dry-run needs --write"],
    [["--remote", "fork"], 2, 'There is no remote "fork"'],
    [["--pull-requests"], 2, "no remote says where they are"],
    [["nope.."], 1, 'There is no tag, branch or commit "nope"'],
  ])("refuses %j", async (args, status, message) => {
    expect(await runCli(["generate", ...args], { cwd: repo.path })).toEqual({
      status,
      stdout: "",
      stderr: expect.stringContaining(message),
    });
  });
});

describe("template files", () => {
  const repo = createRepo(STEPS);
  const template = (name, text) => join(scratch({ [name]: text }), name);
  const fix = ["--latest", "--only", "fixes", "--template"];

  test.each([
    [
      "a.hbs",
      '{{#each releases}}{{title}}: {{#each changes}}{{text}} {{join authors ", " "name"}}{{/each}}{{/each}}',
      "2.0.0: keep \\<T> and \\*stars\\* Ada",
    ],
    [
      "a.html.hbs",
      "{{#each changes}}{{subject}}{{#if (eq type 'fix')}}!{{/if}}{{/each}}",
      "keep &lt;T&gt; and *stars*!",
    ],
    ["a.ejs", "<%= categories[0].title %> <%= changes[0].subject %>", "Fixes keep <T> and *stars*"],
    ["a.html.ejs", "<%- changes[0].html %>", "<p>keep &lt;T&gt; and *stars* (#4, closes #3, HASH)</p>"],
  ])("%s", async (name, text, expected) => {
    expect((await output(repo, ...fix, template(name, text))).trim()).toBe(expected);
  });

  test.each([
    ["bad.hbs", "\n{{#each releases}}", "failed at line 2"],
    ["bad.ejs", "\n<%= nothing %>", "failed at line 2: nothing is not defined"],
  ])("%s names its fault", async (name, text, message) => {
    const { status, stderr } = await runCli(["generate", "--template", template(name, text)], { cwd: repo.path });
    expect([status, stderr]).toEqual([1, expect.stringContaining(message)]);
  });

  test("compare takes them too", async () => {
    const cwd = scratch({
      "CHANGES.md": "## 1.0.0\n\n### Fixed\n\n- A *leak*\n",
      "a.hbs": "{{#each changes}}{{version}} {{subject}}{{/each}}",
    });
    expect((await runCli(["compare", "CHANGES.md", "--template", "a.hbs"], { cwd })).stdout).toBe("1.0.0 A leak");
  });
});

test("flags come before the configuration, whose paths start from its own folder", async () => {
  const changelens = { template: "notes/list.hbs", ignore: ["^docs"], changelog: "NEWS.md" };
  const repo = createRepo(STEPS, { files: { "package.json": { changelens }, "notes/list.hbs": "{{changes.length}}" } });
  const inside = { path: join(repo.path, "notes") };
  expect(await output(inside)).toBe("4");
  expect(await output(inside, "--ignore", "wick|pump")).toBe("1");
  expect((await jsonOf(["generate"], { cwd: inside.path })).changes).toHaveLength(4);
  await output(inside, "--write", "--template", "compact");
  expect(existsSync(join(repo.path, "NEWS.md"))).toBe(true);
});

describe("--write", () => {
  const repo = createRepo([
    { commit: "fix: one", tag: "v1.0.0" },
    { commit: "fix: two", tag: "v1.1.0" },
    { commit: "fix: three", tag: "v1.2.0" },
    "fix: four",
  ]);
  const section = (version, day, text) => `## ${version} - 2024-01-0${day}\n\n### Fixed\n\n- ${text} (HASH)\n`;
  const [one, two, three] = [section("1.0.0", 1, "one"), section("1.1.0", 2, "two"), section("1.2.0", 3, "three")];

  /** The file afterwards, which a second run must leave alone. */
  async function written(content, ...flags) {
    const path = join(scratch(content === null ? {} : { "CHANGELOG.md": content }), "CHANGELOG.md");
    await output(repo, "--write", path, ...flags);
    const bytes = readFileSync(path);
    await output(repo, "--write", path, ...flags);
    expect(readFileSync(path)).toEqual(bytes);
    return bytes;
  }

  test.each([
    ["no file", null, `# Changelog\n\n${three}\n${two}\n${one}`],
    ["only a title", "# News\nAll of it.", `# News\nAll of it.\n\n${three}\n${two}\n${one}`],
    [
      "a gap, an Unreleased section and links",
      "# News\n\n## [Unreleased]\n- Soon  \n\n## [v1.1.0]\n\n- By hand\n\n[Unreleased]: https://example.com\n",
      `# News\n\n## [Unreleased]\n- Soon  \n\n${three.replace("1.2.0", "[v1.2.0]")}\n## [v1.1.0]\n\n- By hand\n\n${one.replace("1.0.0", "[v1.0.0]")}\n[Unreleased]: https://example.com\n`,
    ],
    [
      "the oldest first",
      "## 0.9.0\n\n- a\n\n## 1.1.0\n\n- b\n",
      `## 0.9.0\n\n- a\n\n${one}\n## 1.1.0\n\n- b\n\n${three}`,
    ],
    [
      "its own level and bullet",
      '<a name="1.1.0"></a>\n# 1.1.0\n\n* b\n\n# 1.0.0\n',
      '# 1.2.0 - 2024-01-03\n\n## Fixed\n\n* three (HASH)\n\n<a name="1.1.0"></a>\n# 1.1.0\n\n* b\n\n# 1.0.0\n',
    ],
  ])("with %s", async (_, content, expected) => {
    expect(withoutHashes(String(await written(content)))).toBe(expected);
  });

  test.each([
    ["utf8", "\ufeff"],
    ["utf16le", "\ufeff"],
    ["latin1", ""],
  ])("keeps every byte of a file in %s with CRLF", async (encoding, mark) => {
    const [head, tail] = [`${mark}# Café\r\n\r\n`, "## 1.1.0\r\n\r\n- déjà\n\r\n## 1.0.0"];
    const text = (await written(Buffer.from(head + tail, encoding))).toString(encoding);
    expect(withoutHashes(text)).toBe(`${head}${three.replaceAll("\n", "\r\n")}\r\n${tail}`);
  });

  test("adds unreleased commits only when asked", async () => {
    expect(String(await written("## 1.2.0\n", "--unreleased", "--release", "auto"))).toMatch(
      /^## 1\.2\.1 - .*four.*## 1\.2\.0\n$/s,
    );
    expect(String(await written("## 1.2.0\n", "--unreleased"))).toMatch(/^## Unreleased\n.*four.*## 1\.2\.0\n$/s);
  });

  test("uses a template file, less its title", async () => {
    const template = join(scratch({ "a.hbs": "# Log\n\n{{#each releases}}\n## {{version}}!\n{{/each}}" }), "a.hbs");
    expect(String(await written("# Mine\n\n## 1.1.0\n\n## 1.0.0\n", "--template", template))).toBe(
      "# Mine\n\n## 1.2.0!\n\n## 1.1.0\n\n## 1.0.0\n",
    );
  });

  test("--dry-run shows the change and makes none", async () => {
    expect(await output(repo, "--write", "--dry-run")).toContain("+## 1.2.0 - 2024-01-03");
    expect(existsSync(join(repo.path, "CHANGELOG.md"))).toBe(false);
  });

  test.each([
    ["CHANGES.adoc", "== 1.0.0\n\n* a\n", "keepachangelog", "is not Markdown"],
    ["CHANGES.rst", "1.0.0\n=====\n\n- a\n", "compact", "only in its own style"],
    ["CHANGES.md", "## 1.1.0\n", "untitled.hbs", "no heading that reads as the release 1.2.0"],
  ])("refuses %s, which it cannot add to", async (name, content, template, reason) => {
    const folder = scratch({ [name]: content, "untitled.hbs": "{{#each changes}}- {{text}}\n{{/each}}" });
    const args = [
      "--write",
      join(folder, name),
      "--template",
      template.includes(".") ? join(folder, template) : template,
    ];
    const { status, stderr } = await runCli(["generate", ...args], { cwd: repo.path });
    expect([status, stderr]).toEqual([1, expect.stringContaining(reason)]);
    expect(readFileSync(join(folder, name), "utf8")).toBe(content);
  });
});
