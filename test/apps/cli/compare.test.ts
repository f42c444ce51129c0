import { once } from "node:events";
import { truncateSync } from "node:fs";
import { join } from "node:path";
import { text } from "node:stream/consumers";
import { describe, expect, test } from "vitest";
import { jsonOf, runCli, startCli } from "../../support/cli.ts";
import { rateLimited, release, startGitHub } from "../../support/github.ts";
import { textsOf, versionsOf } from "../../support/reports.ts";
import { scratch } from "../../support/scratch.ts";

const CHANGELOG =
  "## 2.0.0\n### Removed\n- `shake()`\n### Fixed\n- The flicker\n\n## 1.1.0\n\n## 1.0.0\n- First light\n";
const cwd = scratch({
  "CHANGELOG.md": CHANGELOG,
  "long.md": `## 1.0.0\n${"- Another of many entries\n".repeat(20_000)}`,
  "releases.json": `${JSON.stringify([release("v2.0.0")])}\n${JSON.stringify([release("v1.0.0")])}`,
  "empty.md": "\n",
  "huge.md": "",
  "picture.md": Buffer.from([0x89, 0x50, 0x4e, 0x47, 0, 0, 0, 13, 1, 2, 0, 0]),
  "prose.md": "# Lantern\n\nIt shines.\n",
  "broken.json": '[{"tag_name": "v1',
  "other.json": { name: "lantern" },
  "bare/readme.md": "",
});
truncateSync(join(cwd, "huge.md"), 33 * 1024 * 1024);
const run = (line, options) => runCli(["compare", ...line.split(" ")], { cwd, ...options });

test("prints Markdown into a pipe, and warnings on stderr too", async () => {
  const { status, stdout, stderr } = await run("CHANGELOG.md 1.0.0..2.0.0");
  expect(status).toBe(0);
  expect(stdout).toMatch(
    /^# CHANGELOG\.md 1\.0\.0 → 2\.0\.0\n.*1\.1\.0 was published without notes.*## Breaking changes.*## Fixes/s,
  );
  expect(stderr).toBe("warning: 1.1.0 was published without notes.\n");
});

test.each([
  [".", ["2.0.0", "1.1.0", "1.0.0"]],
  ["-", ["2.0.0", "1.1.0", "1.0.0"]],
  ["releases.json", ["2.0.0", "1.0.0"]],
])("reads %s", async (source, versions) => {
  expect(versionsOf(await jsonOf(["compare", source, ".."], { cwd, input: CHANGELOG }))).toEqual(versions);
});

test("a saved report gives the same output as its source", async () => {
  const { stdout: input } = await run("CHANGELOG.md .. --format json");
  expect((await run("- --format html", { input })).stdout).toBe((await run("CHANGELOG.md .. --format html")).stdout);
});

test("--only filters, and --explain names the rule", async () => {
  expect(textsOf(await jsonOf(["compare", ".", "--only", "fixes,security"], { cwd }))).toEqual(["The flicker"]);
  expect((await run(". --explain")).stdout).toContain("marked, rule removed-heading");
});

test("a template keeps the word that a Removed heading gave", async () => {
  expect((await run(". --template keepachangelog")).stdout).toContain("**Removed:** `shake()`");
});

test("code is highlighted in HTML", async () => {
  const { stdout } = await run("- --format html", { input: "## 1.0.0\n\n```js\nconst lit = true;\n```\n" });
  expect(stdout).toContain('<span class="hljs-keyword">const</span>');
});

test("a guessed code page comes with the flag that names it", async () => {
  const input = Buffer.from([...Buffer.from("## 1.0.0\n- "), 0xcf, 0xf0, 0xe8, 0xe2, 0xe5, 0xf2]);
  expect((await run("-", { input })).stderr).toMatch(/^warning: .* not UTF-8 .*\nhint: .*--encoding/);
});

test("a package.json in UTF-16 still names the package", async () => {
  const manifest = Buffer.from('\ufeff{"name": "lantern"}', "utf16le");
  const folder = scratch({ "CHANGELOG.md": CHANGELOG, "package.json": manifest });
  expect((await jsonOf(["compare", folder])).source.name).toBe("lantern");
});

test("colour follows FORCE_COLOR and NO_COLOR", async () => {
  expect((await run(". --format terminal", { env: { FORCE_COLOR: "1" } })).stdout).toContain("\x1b[31m");
  expect((await run(". --format terminal", { env: { FORCE_COLOR: "1", NO_COLOR: "1" } })).stdout).not.toContain("\x1b");
});

describe("--fail-on", () => {
  test.each([
    ["2.0.0 --fail-on breaking", 3],
    ["2.0.0 --fail-on breaking --only fixes", 3],
    ["2.0.0 --fail-on security,missing", 0],
    ["1.1.0 --fail-on missing", 3],
  ])("%s exits with %i", async (args, status) => expect((await run(`. ${args}`)).status).toBe(status));

  test("does not pass when notes could not be fetched", async () => {
    const github = await startGitHub({ "acme/lantern": { releases: [release("v1.0.0")] } });
    github.intercept = ({ url }) => (url.pathname.includes("trees") ? rateLimited() : undefined);
    expect((await run("acme/lantern", { env: github.env })).status).toBe(0);
    expect((await run("acme/lantern --fail-on breaking", { env: github.env })).status).toBe(1);
  });
});

test.each([
  ["missing.md", 1, "does not exist"],
  ["empty.md", 1, "is empty"],
  ["huge.md", 1, "limit of 32 MB"],
  ["picture.md", 1, "not a text file"],
  ["prose.md", 1, "has no releases"],
  ["bare", 1, "no changelog"],
  ["broken.json", 1, "not valid JSON"],
  ["other.json", 1, "not a list of GitHub releases"],
  ["lantern", 1, "could not be reached"],
  ["lantern --offline", 1, "cache holds no answer"],
  [". 7.0.0", 1, "no release 7.0.0"],
  [". 2.0.0..1.0.0", 2, "runs backwards"],
  [". 1.0.0 2.0.0", 2, "1.0.0..2.0.0"],
  [". --max-length 200", 2, "only to the appstore"],
  [". --only bugs", 2, '"bugs" is not one of'],
  [". --format pdf", 2, "Allowed choices"],
  [". --encoding morse", 2, "no encoding"],
])("%s gets a cause and a hint", async (args, status, cause) => {
  const result = await run(args);
  expect(result).toMatchObject({ status, stdout: "", stderr: expect.stringMatching(/^error: .+\nhint: .+\n$/) });
  expect(result.stderr).toContain(cause);
});

test("a closed pipe is no error", async () => {
  const child = startCli(["compare", "long.md"], { cwd });
  child.stdout.once("data", () => child.stdout.destroy());
  expect(await Promise.all([text(child.stderr), once(child, "close")])).toEqual(["", [0, null]]);
});
