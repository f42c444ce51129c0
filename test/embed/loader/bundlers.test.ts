import { readFileSync } from "node:fs";
import { join } from "node:path";
import { promisify } from "node:util";
import * as esbuild from "esbuild";
import { rollup } from "rollup";
import * as vite from "vite";
import { describe, expect, test } from "vitest";
import webpack from "webpack";
import { parseChangelog } from "../../../src/index.ts";
import { consumer, runNode } from "../../support/consumer.ts";
import { writeFiles } from "../../support/scratch.ts";

const CHANGELOG = "## 2.0.0\n- Drop Node 16\n";

// Each writes out.js. Those that tell give the files that they would watch.
const BUNDLERS = {
  async vite(root, plugins) {
    const build = { outDir: ".", emptyOutDir: false, lib: { entry: "main.js", formats: ["es"], fileName: "out" } };
    await vite.build({ root, plugins, build, configFile: false, logLevel: "silent" });
  },
  async rollup(root, plugins) {
    const bundle = await rollup({ input: join(root, "main.js"), plugins });
    await bundle.write({ file: join(root, "out.js") });
    return bundle.watchFiles;
  },
  async webpack(root, plugins) {
    const output = { path: root, filename: "out.js" };
    const stats = await promisify(webpack)({ mode: "none", context: root, entry: "./main.js", output, plugins });
    expect(stats.toJson().errors).toEqual([]);
    return [...stats.compilation.fileDependencies];
  },
  async esbuild(root, plugins) {
    await esbuild.build({ absWorkingDir: root, entryPoints: ["main.js"], outfile: "out.js", bundle: true, plugins });
  },
};

const pluginFor = async (name) => (await import(`../../../dist/${name}.js`)).default();

function projectImporting(clause) {
  return consumer({
    "CHANGELOG.md": CHANGELOG,
    "node_modules/sealed/package.json": { name: "sealed", exports: "./index.js" },
    "node_modules/sealed/CHANGELOG.md": CHANGELOG,
    "main.js": `import notes from ${clause};\nconsole.log(JSON.stringify(notes));`,
  });
}

describe.each(Object.keys(BUNDLERS))("%s", (name) => {
  const byAttribute = name === "vite" ? [] : ['"./CHANGELOG.md" with { type: "changelog" }'];

  test.each(['"./CHANGELOG.md?changelog"', '"sealed/CHANGELOG.md?changelog"', ...byAttribute])(
    "parses %s at build time",
    async (clause) => {
      const root = projectImporting(clause);
      await BUNDLERS[name](root, [await pluginFor(name)]);
      expect(await runNode(root, "out.js")).toEqual(parseChangelog(CHANGELOG));
      expect(readFileSync(join(root, "out.js")).length).toBeLessThan(6000);
    },
  );
});

test.each(["rollup", "webpack"])("%s watches the changelog", async (name) => {
  const root = projectImporting('"./CHANGELOG.md?changelog"');
  expect(await BUNDLERS[name](root, [await pluginFor(name)])).toContain(join(root, "CHANGELOG.md"));
});

test("esbuild builds again when the changelog changes", async () => {
  const root = projectImporting('"./CHANGELOG.md" with { type: "changelog" }');
  const plugins = [await pluginFor("esbuild")];
  const context = await esbuild.context({
    absWorkingDir: root,
    entryPoints: ["main.js"],
    outfile: "out.js",
    bundle: true,
    plugins,
  });
  try {
    await context.watch();
    const output = () => expect.poll(() => readFileSync(join(root, "out.js"), "utf8"), { timeout: 20_000 });
    await output().toContain("2.0.0");
    writeFiles(root, { "CHANGELOG.md": "## 3.0.0\n- New\n" });
    await output().toContain("3.0.0");
  } finally {
    await context.dispose();
  }
});
