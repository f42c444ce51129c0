import { readdirSync } from "node:fs";
import { describe, expect, test } from "vitest";
import { upgrades } from "../../../src/index.ts";
import { runCli } from "../../support/cli.ts";
import { isolatedEnv } from "../../support/environment.ts";
import { createRepo } from "../../support/git.ts";
import { scratch } from "../../support/scratch.ts";
import { npmLock } from "../../support/shop.ts";
import { installedFiles, startTypedServices } from "../../support/typed.ts";

const { env, npm } = await startTypedServices();
const review = (cwd, options, more) => upgrades({ cwd, env: isolatedEnv({ ...env, ...more }), ...options });
const project = (direct, files, indirect) => ({
  "package.json": { name: "shop", dependencies: direct },
  "package-lock.json": npmLock(direct, indirect),
  ...files,
});
const linesOf = (places) => places.map(({ file, line }) => `${file}:${line}`);
const brokenIn = (result) => Object.fromEntries(result.upgrades.map(({ name, impacts }) => [name, linesOf(impacts)]));

const APP = `import * as lamp from "lantern";

lamp.light();
lamp.dim();
lamp.flicker();
export const size = lamp.open().size;
export const wrong: string = 1;
`;
const lanternAt = (version, files) => project({ lantern: version }, { "src/app.ts": APP, ...files });
const BROKEN = { lantern: ["src/app.ts:3", "src/app.ts:4", "src/app.ts:6"] };

describe("the lines that stop compiling", () => {
  test("are named with their source, and linked to the note that explains them", async () => {
    const [lantern] = (await review(scratch(lanternAt("1.0.0")))).upgrades;
    expect(lantern).toMatchObject({ verdict: "breaks", typeCheck: { checked: true, reason: null } });
    expect(lantern.impacts[0]).toMatchObject({
      line: 3,
      column: 6,
      message: "Expected 1 arguments, but got 0.",
      source: "lamp.light();",
    });
    expect(lantern.impacts.map(({ change }) => lantern.report.changes[change]?.text ?? change)).toEqual([
      "`light()` needs a colour",
      "Remove `dim()`",
      null,
    ]);
    expect(linesOf(lantern.deprecatedUses)).toEqual(["src/app.ts:5"]);
  });

  test.each([
    ["nothing", {}],
    ["the old version", installedFiles("lantern", "1.0.0")],
    ["the new version", installedFiles("lantern", "2.0.0")],
  ])("are the same ahead and since a ref, with %s installed, and nothing is written", async (_, installed) => {
    const repo = createRepo([
      { commit: "first", files: lanternAt("1.0.0", { ".gitignore": "node_modules", ...installed }) },
    ]);
    const before = readdirSync(repo.path, { recursive: true });
    expect(brokenIn(await review(repo.path))).toEqual(BROKEN);
    repo.write(lanternAt("2.0.0"));
    expect(brokenIn(await review(repo.path, { since: "HEAD" }))).toEqual(BROKEN);
    expect(readdirSync(repo.path, { recursive: true })).toEqual(before);
  });

  test.each([
    ["CRLF and a byte-order mark", `\ufeff${APP.replaceAll("\n", "\r\n")}`],
    ["UTF-16", Buffer.from(`\ufeff${APP}`, "utf16le")],
    ["a legacy code page", Buffer.from(APP.replace("\n\n", "\n// déjà vu, café\n"), "latin1")],
  ])("are the same in a file saved with %s", async (_, saved) => {
    const [{ impacts }] = (await review(scratch(lanternAt("1.0.0", { "src/app.ts": saved })))).upgrades;
    expect(impacts.map(({ line, source, change }) => [line, source.slice(0, 10), change])).toEqual([
      [3, "lamp.light", 1],
      [4, "lamp.dim()", 0],
      [6, "export con", null],
    ]);
  });

  test("go to the package that caused them, through wrappers and aliases", async () => {
    const files = {
      "tsconfig.json": { extends: "./base.json", compilerOptions: { plugins: [{ name: "./plugin.js" }] } },
      "base.json": {
        compilerOptions: {
          target: "es5",
          moduleResolution: "node",
          importsNotUsedAsValues: "error",
          baseUrl: ".",
          paths: { "@/*": ["src/*"] },
        },
      },
      "src/parts.ts": 'export { open } from "lantern";\nexport { trim } from "wick";\n',
      "src/app.ts": 'import { open, trim } from "@/parts";\ntrim(1);\nopen().size;\n',
    };
    const result = await review(scratch(project({ lantern: "1.0.0", wick: "1.0.0" }, files)));
    expect(brokenIn(result)).toEqual({ wick: ["src/app.ts:2"], lantern: ["src/app.ts:3"] });
  });

  test("are found in JavaScript, and where an indirect package holds the types", async () => {
    const files = { "app.js": 'const stove = require("stove");\nconsole.log(stove.heat);\n' };
    const cwd = scratch(project({ stove: "1.0.0" }, files, { burner: "1.0.0" }));
    expect(brokenIn(await review(cwd))).toEqual({ stove: ["app.js:2"] });
  });

  test("of an @types package are on its package's row", async () => {
    const files = { "app.ts": 'import * as plain from "plain";\nplain.go();\n' };
    const cwd = scratch(project({ plain: "1.0.0", "@types/plain": "1.0.0" }, files));
    expect(brokenIn(await review(cwd))).toEqual({ plain: ["app.ts:2"], "@types/plain": [] });
  });

  test("leave out an old error that depends on what another file imports", async () => {
    const files = {
      "setup.ts": 'import "smoke";\nimport "wick";\n',
      "app.ts": 'import "wick";\nexport const wrong: string = smoke;\n',
    };
    const [wick] = (await review(scratch(project({ wick: "1.0.0", smoke: "1.0.0" }, files)))).upgrades;
    expect(wick).toMatchObject({ impacts: [], typeCheck: { checked: true } });
  });

  test("are none for a harmless upgrade", async () => {
    const cwd = scratch(project({ wick: "1.0.0" }, { "app.ts": 'import { trim } from "wick";\ntrim(1);\n' }));
    expect((await review(cwd, { target: "patch" })).upgrades).toMatchObject([
      { to: "1.0.1", impacts: [], typeCheck: { checked: true } },
    ]);
  });

  test.each([
    [">=18", ["app.js:1"]],
    [">=22.12", []],
  ])("include a require of what became ESM only, on Node %s: %j", async (node, lines) => {
    const manifest = { dependencies: { modern: "1.0.0" }, engines: { node } };
    const files = { "package.json": manifest, "app.js": 'const { id } = require("modern");\nconsole.log(id);\n' };
    expect(brokenIn(await review(scratch(project({ modern: "1.0.0" }, files))))).toEqual({ modern: lines });
  });

  test("count for --fail-on breaking, unless the check is skipped", async () => {
    const cwd = scratch(project({ wick: "1.0.0" }, { "app.ts": 'import { trim } from "wick";\ntrim(1);\n' }));
    const checked = await runCli(["upgrades", "--fail-on", "breaking"], { cwd, env });
    expect(checked).toMatchObject({
      status: 3,
      stdout: expect.stringMatching(/breaks 1 line.*app\.ts:2.*trim\(1\);/s),
    });
    expect((await runCli(["upgrades", "--no-type-check"], { cwd, env })).stdout).not.toContain("breaks 1 line");
  });
});

describe("what was not checked is said", () => {
  const usesPlain = { "app.js": 'require("plain").go();\n' };

  test.each([
    ["no types", project({ plain: "1.0.0" }, usesPlain), /no type declarations/],
    [
      "a Vue file",
      project({ wick: "1.0.0" }, { "App.vue": '<script>\nimport { trim } from "wick";\n</script>' }),
      /App\.vue/,
    ],
  ])("with %s", async (_, files, reason) => {
    const [{ typeCheck }] = (await review(scratch(files))).upgrades;
    expect(typeCheck).toEqual({ checked: false, reason: expect.stringMatching(reason) });
  });

  test("with types that stayed behind", async () => {
    const at = (plain) => project({ plain, "@types/plain": "1.0.0" }, usesPlain);
    const repo = createRepo([{ commit: "first", files: at("1.0.0") }]);
    repo.write(at("2.0.0"));
    const [{ typeCheck }] = (await review(repo.path, { since: "HEAD" })).upgrades;
    expect(typeCheck).toEqual({ checked: false, reason: expect.stringContaining("did not move") });
  });

  test.each([
    ["CHANGELENS_TYPE_CHECK_SECONDS", "0.01"],
    ["CHANGELENS_TYPE_CHECK_MB", "1"],
  ])("past %s, and the review still appears", async (variable, limit) => {
    // A slow tarball keeps the compiler waiting until its memory is looked at.
    npm.intercept = ({ url }) => (url.pathname.endsWith(".tgz") ? new Promise((go) => setTimeout(go, 600)) : undefined);
    const result = await review(scratch(lanternAt("1.0.0")), {}, { [variable]: limit });
    npm.intercept = undefined;
    expect(result.upgrades).toMatchObject([{ verdict: "review", typeCheck: { checked: false } }]);
    expect(result.warnings).toEqual([{ code: "type-check", message: expect.stringContaining(variable) }]);
  });

  test("with a tarball that fails its checksum, and no line is blamed", async () => {
    npm.intercept = ({ url }) => (url.pathname.endsWith("2.0.0.tgz") ? { body: "tampered" } : undefined);
    const result = await review(scratch(lanternAt("1.0.0")));
    npm.intercept = undefined;
    expect(result.upgrades).toMatchObject([
      { impacts: [], typeCheck: { reason: expect.stringMatching(/checksum|integrity/) } },
    ]);
  });

  test("when no file imports it, and no tarball is fetched", async () => {
    npm.requests.length = 0;
    const result = await review(scratch(project({ lantern: "1.0.0" }, { "app.ts": "export {};" })));
    expect(result.upgrades[0].typeCheck).toEqual({ checked: false, reason: "No file imports it." });
    expect(npm.paths().join()).not.toContain(".tgz");
  });
});

test("a note on the same object explains a line, before one on another with the same method", async () => {
  const services = await startTypedServices("### Breaking changes\n\n- Remove `wick.dim()`\n- Remove `lamp.dim()`");
  const [{ impacts, report }] = (await review(scratch(lanternAt("1.0.0")), {}, services.env)).upgrades;
  expect(report.changes[impacts[1].change].text).toBe("Remove `lamp.dim()`");
});

test("what a note says to do is shown at the first line that it explains", async () => {
  const services = await startTypedServices("### Breaking changes\n\n- Remove `dim()`\n\n  Call `fade()` instead.");
  const cwd = scratch(
    lanternAt("1.0.0", { "src/app.ts": 'import * as lamp from "lantern";\nlamp.dim();\nlamp.dim();' }),
  );
  const { stdout } = await runCli(["upgrades"], { cwd, env: services.env });
  const [first, second] = stdout.split("mentioned in your code")[0].split("src/app.ts:3");
  expect([first, second].map((text) => text.includes("`fade()`"))).toEqual([true, false]);
});
