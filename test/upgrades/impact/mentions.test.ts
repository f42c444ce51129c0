import { symlinkSync } from "node:fs";
import { join } from "node:path";
import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { createContext } from "../../../src/io/context.ts";
import { filesOnDisk } from "../../../src/io/project-files.ts";
import { componentAsScript } from "../../../src/upgrades/impact/mentions/components.ts";
import { importsIn } from "../../../src/upgrades/impact/mentions/imports.ts";
import { findMentions } from "../../../src/upgrades/impact/mentions/index.ts";
import { javaScriptSubject, pythonSubject } from "../../../src/upgrades/impact/mentions/subjects.ts";
import { symbolsIn } from "../../../src/upgrades/impact/mentions/symbols.ts";
import { parse } from "../../../src/upgrades/impact/mentions/syntax.ts";
import { usesIn } from "../../../src/upgrades/impact/mentions/uses.ts";
import { isolatedEnv } from "../../support/environment.ts";
import { createRepo } from "../../support/git.ts";
import { scratch } from "../../support/scratch.ts";
import { check, textFrom } from "../../support/seeded.ts";

const env = isolatedEnv();
const LANTERN = javaScriptSubject("lantern", ["lantern"]);

async function placesIn(root, note, subject = LANTERN, warnings = []) {
  const context = createContext({ env }, warnings);
  const search = { subject, changes: [{ category: "breaking", text: note }], covers: () => true };
  const [{ mentions }] = await findMentions([search], { root, files: filesOnDisk(root, context) }, context);
  return [...new Set(mentions.map(({ file, line }) => `${file}:${line}`))];
}

/** The lines that start with "!" are those with a mention. */
async function expectMarked(note, name, marked, subject) {
  const lines = marked.split("\n");
  const root = scratch({ [name]: lines.map((line) => line.replace(/^!/, "")).join("\n") });
  const expected = lines.flatMap((line, index) => (line.startsWith("!") ? `${name}:${index + 1}` : []));
  expect((await placesIn(root, note, subject)).sort()).toEqual(expected.sort());
}

test.each([
  ["Remove `res.sendfile()`", ["res.sendfile"]],
  ["`light(wick, callback)` takes no callback", ["light"]],
  ["`light({ keepAlive: true })` is the default", ["keepAlive"]],
  ["`Lamp#dim` and `Lamp.prototype.glow` throw", ["Lamp#dim", "Lamp.prototype.glow"]],
  ["Drop `<Wick size={2}>`", ["Wick", "size"]],
  ["Remove `lantern/legacy` and the `no-soot` rule", ["lantern/legacy", "no-soot"]],
  ["The `'back'` shortcut is gone", ["back"]],
  ["Remove app.del() and the keepAlive option, e.g. on GitHub, Node.js and macOS", ["app.del", "keepAlive"]],
  ["Remove `dim`; use `fade` or `blink` instead", ["dim"]],
  ["Use `fade` instead of `dim`", ["dim"]],
  ["Deprecate `dim` in favor of `fade`", ["dim"]],
  ["Rename `a.dim` to `a.fade`", ["a.dim"]],
  ["Renamed `dim` to `fade` and `glow` to `shine`", ["dim", "glow"]],
  ["`dim` -> `fade`", ["dim"]],
  ["`dim` is now `fade`", ["dim"]],
  ["Code that tries to use `dim` after `close` now throws", ["dim", "close"]],
  ["`dim` returns `null`, and no `Promise.all` of `package.json` (`--flag`, `2.0.0`)", ["dim"]],
  ["Remove `dim` ([`abc1234`](https://x.example/some_page))", ["dim"]],
  ["Remove `dim`\n\n```js\nconst myLamp = makeLamp();\n```", ["dim"]],
  ["`fade` replaces `dim`", ["dim"]],
  ["`mode` now defaults to `'slow'`", ["mode"]],
  ["Deprecate `a.send(x, y)`; use `a.code(x).send(y)`. See `a.code`", ["a.send"]],
  ["Drop Node 16", []],
])("%s names %j", (note, names) => {
  expect(symbolsIn(note, "javascript").map(({ text }) => text)).toEqual(names);
});

describe("JavaScript and TypeScript", () => {
  test.each([
    ["a named import", "Remove `dim`", '!import { dim as fade, glow } from "lantern";\n!fade();\nglow();'],
    ["a long import", "Remove `Wick`", 'import {\n  a,\n!  type Wick,\n} from "lantern/core";\n!let w: Wick;'],
    ["a namespace", "Remove `dim()`", 'import * as l from "lantern";\n!l?.dim();\nconst dim = 1;\nuse(dim);'],
    ["require", "Remove `dim`", '!const { dim: fade } = require("lantern");\n!fade();\n!require("lantern").dim();'],
    ["a dynamic import", "Remove `open`", 'const l = await import("lantern");\n!l.open();\nwindow.open();'],
    ["a re-export", "Remove `dim`", '!export { dim } from "lantern";\nexport { dim as b } from "other";'],
    ["a subpath", "Remove `lantern/legacy`", '!import "lantern/legacy/x";\nimport "lantern";'],
    [
      "a common word, only on the package's own objects",
      "`get()` returns a promise",
      'import { Client } from "lantern";\nconst client = new Client();\n!client.get(1);\nconst cache = new Map();\ncache.get(1);\nthing.get(1);\n!function f(c: Client) { c.get(); }',
    ],
    [
      "a field",
      "`close()` is async",
      'import light from "lantern";\nclass A {\n  start() { this.lamp = light(); }\n!  stop() { this.lamp.close(); }\n  end() { this.file.close(); }\n}',
    ],
    [
      "an option, only where it is given to the package",
      "The `timeout` option is in seconds",
      'import light from "lantern";\nimport other from "other";\nlight({\n!  timeout: 1,\n  onDone() { log({ timeout: 2 }); },\n});\nother({ timeout: 3 });\nconst timeout = 4;\n!light({ timeout });',
    ],
    [
      "a parameter that the notes name",
      "Remove `res.json(status, body)` and `res.sendfile`",
      'const lantern = require("lantern/resources");\nconst app = lantern();\napp.use(lantern.json());\napp.get("/", (req, res) => {\n!  res.json(200, {});\n!  reply.sendfile("a");\n  answer.json();\n});',
    ],
    [
      "names of other packages",
      "Remove `parseWick`, and stop calling `fs.realpathSync`",
      'import "lantern";\nimport { parseWick } from "other";\nimport fs from "node:fs";\nimport o from "lantern-extra";\nparseWick();\no.parseWick();\nfs.realpathSync();',
    ],
    ["a name of the project's own", "Remove `parseWick`", 'import "lantern";\nfunction parseWick() {}\nparseWick();'],
    ["the package's own name", "`lantern` needs Node 20", 'import lantern from "lantern";\nlantern();'],
    [
      "comments, strings and patterns",
      "Remove `keepAlive`",
      // biome-ignore lint/suspicious/noTemplateCurlyInString: it is the code under test
      'import "lantern";\n// keepAlive\n/* x.keepAlive\n*/ log("x.keepAlive", /"keepAlive/);\nlog(`x.keepAlive\n!${x.keepAlive} x.keepAlive`);\n!const options = { keepAlive: 1 };',
    ],
    ["text in JSX", "Remove `dim`", 'import l from "lantern";\nconst a = <p>images/*.png</p>;\n!l.dim();'],
    ["TypeScript's require", "Remove `open`", 'import l = require("lantern");\n!l.open();'],
    ["an import in a comment", "Remove `keepAlive`", '// import "lantern";\nx.keepAlive();'],
    [
      "JSX",
      "`<Route>` has no `exact` or `size`",
      '!import { Route } from "lantern";\nconst a = <p>Don\'t\n!  <Route\n!    exact\n!    size={a > b}\n  />\n  <input size={1} /></p>;',
    ],
    [
      "a method of a subclass",
      "`render` must return a value",
      'import { Base } from "lantern";\nclass A extends Base {\n!  render() {}\n}\nclass B {\n  render() {}\n}',
    ],
    [
      "a value",
      "The `'back'` shortcut is gone",
      'import go from "lantern";\n!go("back");\nlog("back");\nconst back = 1;',
    ],
    ["the environment", "`process.env.LANTERN_HOME` is ignored", 'import "lantern";\n!process.env.LANTERN_HOME = "x";'],
    [
      "the language's own methods",
      "Remove `substring` and `toFixed`",
      'import "lantern";\nname.substring(1);\nprice.toFixed(2);',
    ],
  ])("%s", (_, note, code) => expectMarked(note, "src/a.tsx", code));

  test("Vue", () =>
    expectMarked(
      "`DatePicker` has no `firstDay`",
      "A.vue",
      `<template>
  <p>Don't set firstDay</p>
  <!-- <DatePicker /> -->
!  <date-picker
!    :first-day="start" />
</template>
<script setup lang="ts">
!import { DatePicker } from "lantern";
</script>
<style>.firstDay { color: red }</style>`,
    ));

  test("Svelte", () =>
    expectMarked(
      "Remove `isLit`",
      "A.svelte",
      '<script>\n  import { lamp } from "lantern";\n</script>\n\n!{#if lamp.isLit}\n  <p>It\'s isLit</p>\n{/if}',
    ));

  test.each([
    ["lantern.config.js", 'export default {\n!  target: "x",\n  proxy: { target: 1 },\n!  build: { target: 2 },\n};'],
    [".lanternrc.json", '{\n!  "target": "x",\n  "other": "target"\n}'],
    [".lanternrc.yml", "# target: x\n!target: x"],
    [
      "package.json",
      '{\n  "target": 1,\n  "lantern": {\n!    "target": "x"\n  },\n  "other": {\n    "target": 2\n  }\n}',
    ],
    ["other.config.js", 'export default { target: "x" };'],
  ])("the configuration in %s", (name, code) => expectMarked("`build.target` has a new default", name, code));

  test("the configuration of a scoped tool, which is not its plugins'", async () => {
    const root = scratch({ "lantern.config.ts": "export default { keepAlive: 1 };" });
    const placesFor = (name) => placesIn(root, "Remove `keepAlive`", javaScriptSubject(name, [name]));
    expect([await placesFor("@lantern/core"), await placesFor("@lantern/plugin")]).toEqual([
      ["lantern.config.ts:1"],
      [],
    ]);
  });
});

describe("Python", () => {
  test.each([
    ["a named import", "Remove `dim`", "from lantern_kit.core import (\n    glow,\n!    dim as fade,\n)\n!fade()"],
    [
      "an alias",
      "`lantern_kit.load` needs a loader",
      "import os, lantern_kit as lk\nimport json\n!lk.load(f)\njson.load(f)",
    ],
    ["a module", "Remove `lantern_kit.ext`", "import lantern_kit\n!from lantern_kit.ext.a import b"],
    [
      "a keyword argument",
      "Remove the `verify` and `timeout` arguments",
      "from lantern_kit import Session\nwith Session() as s:\n!    s.get(url, timeout=1)\nsleep(timeout=2)\ntimeout = 3",
    ],
    [
      "a decorator",
      "Remove `@app.before_first_request`",
      "from lantern_kit import App\napp = App()\n!@app.before_first_request\ndef f(): pass",
    ],
    [
      "comments and strings",
      "Remove `keep_alive`",
      'import lantern_kit\n# x.keep_alive\n"""\nx.keep_alive\n"""\n!print(f"{{x}} {x.keep_alive}")\nprint("{x.keep_alive}")',
    ],
    ["another package", "Remove `keep_alive`", "import lantern_kit_extra\nx.keep_alive()"],
  ])("%s", (_, note, code) => expectMarked(note, "a.py", code, pythonSubject("lantern-kit")));

  test.each([
    ["pyyaml", "import yaml\n!yaml.load(f)"],
    ["python-dateutil", "!from dateutil import load"],
    ["pillow", "from PIL import Image\n!Image.load()"],
    ["acme-cloud-storage", "from acme.cloud import storage, queue\n!storage.load()\nqueue.load()"],
  ])("knows what %s is imported as", (name, code) => expectMarked("Remove `load`", "a.py", code, pythonSubject(name)));

  test("a tool's section of pyproject.toml", () =>
    expectMarked(
      "Remove `strict`",
      "pyproject.toml",
      "[tool.other]\nstrict = true\n[tool.lantern.lint]\n!strict = true",
      pythonSubject("lantern"),
    ));
});

describe("the files", () => {
  const code = 'import { dim } from "lantern";\n';
  const files = {
    ".gitignore": "dist/\n*.gen.js\n",
    "src/.gitignore": "!kept.gen.js\n",
    ...Object.fromEntries(
      ["a.js", "dist/a.js", "b.gen.js", "src/kept.gen.js", "node_modules/x/a.js", "a.min.js", "a.md"].map((name) => [
        name,
        code,
      ]),
    ),
  };

  test.each([
    ["a repository", () => createRepo([], { files }).path],
    ["a plain folder", () => scratch(files)],
  ])("that are ignored in %s are left out", async (_, make) => {
    expect(await placesIn(make(), "Remove `dim`")).toEqual(["a.js:1", "src/kept.gen.js:1"]);
  });

  test("are read however they were saved, and links are not followed", async () => {
    const root = scratch({ "a.js": Buffer.from(`\ufeff\r\n${code}`, "utf16le") });
    symlinkSync(join(scratch({ "b.js": code }), "b.js"), join(root, "b.js"));
    expect(await placesIn(root, "Remove `dim`")).toEqual(["a.js:2"]);
  });

  test("that are too large are named", async () => {
    const warnings = [];
    await placesIn(scratch({ "big.js": code.repeat(100_000) }), "Remove `dim`", LANTERN, warnings);
    expect(warnings).toEqual([{ code: "mentions-incomplete", message: expect.stringContaining("big.js") }]);
  });
});

describe("any text", () => {
  const pieces = [
    ..."\"'`{}()[]<>/\\#.,:=*\n ",
    "${",
    "/*",
    "*/",
    '"""',
    'f"',
    "import ",
    "from ",
    "require(",
    "as ",
    "a",
    "<script>",
    "</script>",
    "<!--",
    '<a-b :c="',
  ];

  test("is read as code, with every token on its true line", () =>
    check(
      fc.property(textFrom(pieces, 60), fc.constantFrom("javascript", "python"), (code, language) => {
        const nodes = parse(code, language);
        usesIn(nodes, importsIn(nodes), language);
        const lines = code.split("\n");
        for (const { text, line } of nodes) expect(lines[line - 1]).toContain(text.split("\n")[0]);
        expect(componentAsScript(code).split("\n")).toHaveLength(lines.length);
      }),
      1000,
    ));

  test("names only what it holds", () =>
    check(
      fc.property(textFrom([...pieces, "useIt", "a_b"], 60), (note) => {
        for (const { name } of symbolsIn(note, "javascript")) expect(note.replace(/[*\\]/g, "")).toContain(name[0]);
      }),
      1000,
    ));
});
