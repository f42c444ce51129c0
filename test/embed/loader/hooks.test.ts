import { expect, test } from "vitest";
import { parseChangelog } from "../../../src/index.ts";
import { consumer, runNode } from "../../support/consumer.ts";
import { writeFiles } from "../../support/scratch.ts";

const CHANGELOG = "## 2.0.0\n- Drop `$" + '{process.exit(9)}` "; process.exit(9); // \\ </script> café\n';

const cwd = consumer({
  "CHANGELOG.md": `\ufeff${CHANGELOG}`,
  "wide.md": Buffer.from(`\ufeff${CHANGELOG}`, "utf16le"),
  "a.shout": "hello",
  "node_modules/sealed/package.json": { name: "sealed", exports: "./index.js" },
  "node_modules/sealed/CHANGELOG.md": CHANGELOG,
  "shout-hooks.js": `export const load = (url, context, next) =>
    url.endsWith(".shout") ? { format: "module", source: "export default 'HELLO'", shortCircuit: true } : next(url, context);`,
  "shout.js": `import module from "node:module";
    import { load } from "./shout-hooks.js";
    if (module.registerHooks) module.registerHooks({ load });
    else module.register("./shout-hooks.js", import.meta.url);`,
});

const HELPERS = `const print = (...values) => console.log(JSON.stringify(values));
  const attempt = (name, attributes) => import(name, { with: attributes }).then((module) => module.default, (error) => error.message);`;

function run(code, preloads = ["changelens/register"]) {
  writeFiles(cwd, { "main.js": `${HELPERS}\n${code}` });
  return runNode(cwd, ...preloads.flatMap((name) => ["--import", name]), "main.js");
}

test("one file is a changelog, text and bytes, and never code", async () => {
  const printed = await run(`
    import notes from "./CHANGELOG.md" with { type: "changelog" };
    import text from "./CHANGELOG.md" with { type: "text" };
    import bytes from "./CHANGELOG.md" with { type: "bytes" };
    print(notes, text, bytes.constructor.name, [...bytes]);`);
  expect(printed).toEqual([parseChangelog(CHANGELOG), CHANGELOG, "Uint8Array", [...Buffer.from(`\ufeff${CHANGELOG}`)]]);
});

test.each(["./wide.md", "sealed/CHANGELOG.md"])("%s is imported dynamically", async (name) => {
  expect(await run(`print(await attempt("${name}", { type: "changelog" }))`)).toEqual([parseChangelog(CHANGELOG)]);
});

test("an unknown attribute is refused by name, even once the file is loaded", async () => {
  const [, message] = await run(
    `print(await attempt("./CHANGELOG.md", { type: "text" }), await attempt("./CHANGELOG.md", { type: "text", range: "2" }))`,
  );
  expect(message).toContain('attribute "range"');
});

test("what is not ours is left to Node", async () => {
  const printed = await run(`print(
    await attempt("./missing.md", { type: "text" }), await attempt("./CHANGELOG.md", {}), await attempt("sealed/CHANGELOG.md", {}))`);
  expect(printed).toEqual(
    [/Cannot find module/, /Unknown file extension/, /not defined by "exports"/].map((text) =>
      expect.stringMatching(text),
    ),
  );
});

test.each([
  ["changelens/register", "./shout.js"],
  ["./shout.js", "changelens/register"],
])("%s chains with %s", async (...preloads) => {
  const code = `print(await attempt("./a.shout", {}), await attempt("./CHANGELOG.md", { type: "text" }))`;
  expect(await run(code, preloads)).toEqual(["HELLO", CHANGELOG]);
});

test("a program can put the hooks on, off and on again", async () => {
  const printed = await run(
    `import { registerImportHooks } from "changelens";
    const works = async (round) => typeof (await attempt("./CHANGELOG.md?" + round, { type: "changelog" })) === "object";
    const before = await works(1);
    const hooks = registerImportHooks();
    const during = await works(2);
    hooks.deregister();
    const after = await works(3);
    registerImportHooks();
    print(before, during, after, await works(4));`,
    [],
  );
  expect(printed).toEqual([false, true, false, true]);
});

test("importText needs no hook", async () => {
  const printed = await run(
    `import { importText } from "changelens";
    const names = ["./CHANGELOG.md", "sealed/CHANGELOG.md", "absent/CHANGELOG.md"];
    print(...await Promise.all(names.map((name) => importText(name, import.meta.url).catch((error) => error.code))));`,
    [],
  );
  expect(printed).toEqual([CHANGELOG, CHANGELOG, "not-found"]);
});
