import { readFileSync } from "node:fs";
import { join } from "node:path";
import { build } from "esbuild";
import { expect, test } from "vitest";
import { consumer, ROOT, runNode } from "../support/consumer.ts";

// Every name here is a promise to keep it working.
const CORE = "ChangelensError categories divideChangelog filterChangelog filterChangelogs parseChangelog render";
const EXPORTS = {
  changelens: `${CORE} compare generate importText registerImportHooks renderReview renderTemplate upgrades`,
  "changelens/core": CORE,
  "changelens/react": "Changelog ParsedChangelog Report default",
  "changelens/register": "",
  "changelens/vite": "default",
  "changelens/rollup": "default",
  "changelens/webpack": "default",
  "changelens/esbuild": "default",
  "changelens/release-notes": "default releaseNotes",
  "changelens/pr-changelog-gen": "MainAction arg argument prChangelogGen",
};

const cwd = consumer({});

test("every entry is listed here", () => {
  const { exports } = JSON.parse(readFileSync(join(ROOT, "package.json"), "utf8"));
  const entries = Object.keys(exports).filter((name) => exports[name].require);
  expect(entries.map((name) => `changelens${name.slice(1)}`)).toEqual(Object.keys(EXPORTS));
});

test.each(Object.entries(EXPORTS))("%s exports its names to import and to require", async (entry, written) => {
  const names = written.split(" ").filter(Boolean).sort();
  const print = "console.log(JSON.stringify(Object.keys(loaded).filter((name) => name !== '__esModule').sort()))";
  expect(await runNode(cwd, "--input-type=module", "-e", `import * as loaded from "${entry}"; ${print}`)).toEqual(
    names,
  );
  expect(await runNode(cwd, "--input-type=commonjs", "-e", `const loaded = require("${entry}"); ${print}`)).toEqual(
    names,
  );
});

test("an error of one entry is an instance of the other's class", async () => {
  const code = `import { ChangelensError } from "changelens"; import { filterChangelog } from "changelens/core";
    try { filterChangelog([], "soon") } catch (error) { console.log(error instanceof ChangelensError) }`;
  expect(await runNode(cwd, "--input-type=module", "-e", code)).toBe(true);
});

test("core needs neither Node nor React", async () => {
  const stdin = { contents: 'export * from "changelens/core";', resolveDir: cwd };
  const { metafile, outputFiles } = await build({ stdin, bundle: true, write: false, metafile: true, format: "esm" });
  expect(Object.keys(metafile.inputs).filter((path) => /node_modules.react/.test(path))).toEqual([]);
  expect(outputFiles[0].text).not.toMatch(/\bBuffer\.|\brequire\("/);
});

test("the native compilers are of the version whose client is bundled", () => {
  const { optionalDependencies, devDependencies } = JSON.parse(readFileSync("package.json", "utf8"));
  expect(new Set(Object.values(optionalDependencies))).toEqual(new Set([devDependencies.typescript]));
});
