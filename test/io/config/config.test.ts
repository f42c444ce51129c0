import { execFileSync } from "node:child_process";
import { createRequire } from "node:module";
import { join } from "node:path";
import { toJsonSchema } from "@valibot/to-json-schema";
import { expect, test } from "vitest";
import { loadConfig } from "../../../src/io/config/index.ts";
import { configSchema } from "../../../src/io/config/schema.ts";
import { scratch } from "../../support/scratch.ts";

const failure = (files) => loadConfig(scratch(files)).catch(({ code, message, hint }) => ({ code, message, hint }));

// After a change to the schema: npx vitest run test/config --update
test("schema.json is current", async () => {
  const schema = { title: "changelens configuration", ...toJsonSchema(configSchema, { errorMode: "ignore" }) };
  const biome = createRequire(import.meta.url).resolve("@biomejs/biome/bin/biome");
  const input = JSON.stringify(schema, null, 2);
  const formatted = execFileSync(process.execPath, [biome, "format", "--stdin-file-path=schema.json"], { input });
  await expect(String(formatted)).toMatchFileSnapshot("../../schema.json");
});

test.each([
  ["package.json", { name: "lantern", changelens: { template: "compact" } }],
  ["changelens.config.json", { template: "compact" }],
  ["changelens.config.json", Buffer.from('\ufeff{\r\n"template": "compact"}\r\n', "utf16le")],
  ["changelens.config.json", '{\n\u00a0\u00a0"template":\u00a0"compact"\n}'],
  ["Changelens.Config.json", { template: "compact" }],
  ["changelens.config.mjs", 'export default { template: "compact" };'],
  ["changelens.config.cjs", 'module.exports = { template: "compact" };'],
])("reads %s", async (name, content) => {
  const folder = scratch({ [name]: content });
  expect(await loadConfig(folder)).toEqual({ config: { template: "compact" }, path: join(folder, name), folder });
});

test("takes the nearest, up to the top of the repository and no further", async () => {
  const folder = scratch({
    "changelens.config.json": { template: "github" },
    "loose/file": "",
    "bare/.git/HEAD": "",
    "bare/src/file": "",
    "repo/.git/HEAD": "",
    "repo/package.json": { changelens: { template: "compact" } },
    "repo/api/package.json": { devDependencies: { changelens: "*" } },
  });
  expect((await loadConfig(join(folder, "repo/api"))).config).toEqual({ template: "compact" });
  expect((await loadConfig(join(folder, "bare/src"))).path).toBeNull();
  expect((await loadConfig(join(folder, "loose"))).path).toBeNull();
  expect((await loadConfig(join(folder, "loose"), "../changelens.config.json")).config).toEqual({ template: "github" });
});

test.each([
  [{ tagprefx: "v" }, 'an unknown key "tagprefx"', 'Did you mean "tagPrefix"?'],
  [{ "first-parent": true }, 'an unknown key "first-parent"', 'Did you mean "firstParent"?'],
  [{ commit: { type: [] } }, 'an unknown key "commit.type"', 'Did you mean "types"?'],
  [{ commit: { somethingElse: 1 } }, "an unknown key", "The keys are format, types, bypassPatterns."],
  [{ ignore: "^wip" }, 'a wrong value for "ignore"', 'It must be a list, not "^wip".'],
  [{ ignore: ["("] }, 'a wrong value for "ignore.0"', "It must be a regular expression."],
  [{ groupBy: "day" }, 'a wrong value for "groupBy"', 'It must be one of "category", "scope"'],
  [[], "is not an object", "Write it as"],
])("refuses %j", async (config, message, hint) => {
  expect(await failure({ "changelens.config.json": config })).toEqual({
    code: "bad-config",
    message: expect.stringContaining(message),
    hint: expect.stringContaining(hint),
  });
});

test("says why a file cannot be read", async () => {
  expect((await failure({ "changelens.config.json": '{\n"rollUp": true,\n}' })).message).toContain("JSON at line 3");
  expect((await failure({ "changelens.config.mjs": 'throw new Error("no");' })).message).toContain("loaded: no");
  expect((await failure({ "package.json": "{ broken" })).path).toBeNull();
});

test.each([
  ["changelens.config.json", '{\r"rollUp": tru\r}', "is not valid JSON at line 2."],
  ["changelens.config.json", '{\n\n// why\n"rollUp": true }', "is not valid JSON at line 3."],
  ["changelens.config.json", "[".repeat(100_000), "is not valid JSON."],
  ["changelens.config.json", "\n", "is empty."],
  ["changelens.config.mjs", Buffer.from("\ufeffexport default {};", "utf16le"), "is in UTF-16, which Node cannot run."],
])("names the fault of %s (%#)", async (name, content, problem) => {
  expect((await failure({ [name]: content })).message).toBe(`${name} ${problem}`);
});

test("a legacy code page is refused only where it could garble a setting", async () => {
  const saved = (text) => Buffer.from(text, "latin1");
  const cyrillic = "\xe2\xfb\xef\xf3\xf1\xea";
  for (const [name, text] of [
    ["changelens.config.json", `{ "ignore": ["${cyrillic}"] }`],
    ["package.json", `{ "changelens": { "ignore": ["${cyrillic}"] } }`],
    ["changelens.config.cjs", 'module.exports = { ignore: ["café"] };'],
  ])
    expect((await failure({ [name]: saved(text) })).message).toBe(
      `${name} is not UTF-8, so its settings may be misread.`,
    );
  for (const [name, text, pattern] of [
    ["changelens.config.json", '{ "ignore": ["café"] }', "café"],
    ["package.json", `{ "author": "${cyrillic}", "changelens": { "ignore": ["wip"] } }`, "wip"],
    ["changelens.config.cjs", 'module.exports = { ignore: ["wip"] }; // café', "wip"],
  ])
    expect((await loadConfig(scratch({ [name]: saved(text) }))).config).toEqual({ ignore: [pattern] });
});

test("a non-breaking space in a value stays", async () => {
  const folder = scratch({ "changelens.config.json": '{\u00a0"tagPrefix": "\\"\u00a0" }' });
  expect((await loadConfig(folder)).config).toEqual({ tagPrefix: '"\u00a0' });
});

test("a package.json that is named must have the key", async () => {
  await expect(loadConfig(scratch({ "package.json": {} }), "package.json")).rejects.toThrow('has no "changelens" key');
});
