import { copyFileSync, readFileSync, rmSync } from "node:fs";
import { pathToFileURL } from "node:url";
import { build } from "tsdown";
import { build as buildPage } from "vite";
import { addCommonJs } from "./commonjs.js";
import { LicenceNotices } from "./licence-notices.js";

const LIBRARY = {
  index: "src/index.ts",
  register: "src/embed/loader/register.ts",
  vite: "src/embed/loader/bundlers/vite.ts",
  rollup: "src/embed/loader/bundlers/rollup.ts",
  webpack: "src/embed/loader/bundlers/webpack.ts",
  esbuild: "src/embed/loader/bundlers/esbuild.ts",
  "release-notes": "src/apps/compat/release-notes/library.ts",
  "pr-changelog-gen": "src/apps/compat/pr-changelog-gen/library.ts",
};

const licences = new LicenceNotices();
const shared = {
  config: false,
  clean: false,
  fixedExtension: false,
  report: false,
  logLevel: "warn",
  checks: { pluginTimings: false, ineffectiveDynamicImport: false },
  plugins: [licences.plugin],
};

// Libraries are bundled: loading them file by file would take longer than a whole small comparison.
const forNode = {
  ...shared,
  platform: "node",
  target: "node20.19",
  shims: true,
  minify: true,
  deps: { onlyBundle: false },
};

/** One file for these modules of src and all that they import. */
const chunk = (name, priority, modules) => ({
  name,
  priority,
  test: (id) => modules.some((module) => id.replaceAll("\\", "/").endsWith(`/src/${module}.ts`)),
});

/** V8 reads a large table several times faster as JSON than as code. */
const emojiAsJson = {
  name: "emoji-as-json",
  load: {
    filter: { id: /markdown-it-emoji.lib.data/ },
    async handler(id) {
      const table = JSON.stringify((await import(pathToFileURL(id))).default);
      return `export default JSON.parse(${JSON.stringify(table)});`;
    },
  },
};

// CommonJS, since Node's loader for ES modules is slow to start, and evaluates all of each built-in module.
// Each further file costs a millisecond, so the commands that people wait for load as few as they can.
const command = {
  ...forNode,
  format: "cjs",
  checks: { ...shared.checks, legacyCjs: false },
  entry: { cli: "src/apps/cli/main.ts" },
  dts: false,
  plugins: [licences.plugin, emojiAsJson],
  outputOptions: {
    chunkFileNames: "commands/[name]-[hash].cjs",
    comments: false,
    codeSplitting: {
      groups: [
        chunk("start", 6, ["apps/cli/program", "apps/cli/failure", "apps/cli/compare", "apps/cli/generate"]),
        chunk("rules", 5, [
          "core/classify/classify",
          "sources/manifest",
          "io/context",
          "io/decode",
          "core/versions/tag",
        ]),
        chunk("markdown", 4, ["core/render/markdown"]),
        chunk("compare", 3, ["compare/index"]),
        chunk("generate", 2, ["apps/cli/run-generate"]),
        chunk("templates", 1, ["core/render/templates/markdown"]),
      ],
    },
  },
};

const library = {
  ...forNode,
  entry: { "loader-thread": "src/embed/loader/thread.ts", ...LIBRARY },
  dts: { entry: Object.values(LIBRARY) },
  outputOptions: { chunkFileNames: "chunks/[name]-[hash].js", comments: false },
};

// A file for each module, so that an app's bundler can leave out the ones that it does not use.
const forBrowsers = {
  ...shared,
  entry: { core: "src/core/index.ts", react: "src/embed/react/index.ts" },
  outDir: "dist/browser",
  platform: "browser",
  target: "es2023",
  dts: true,
  unbundle: true,
  treeshake: { moduleSideEffects: false },
  root: "src",
  // An inlined constant leaves a bare import behind, of which bundlers warn.
  inputOptions: { optimization: { inlineConst: false } },
  deps: { onlyBundle: false, neverBundle: [/^react(?:\/|$)/] },
  outputOptions: {
    // npm packs no folder named node_modules.
    entryFileNames: ({ name }) => `${name.replaceAll("node_modules", "vendor")}.js`,
    banner: ({ fileName }) => (fileName === "react.js" ? '"use client";' : ""),
  },
};

const page = {
  configFile: false,
  root: "src/apps/web",
  logLevel: "warn",
  plugins: [licences.plugin],
  // The content security policy allows nothing inline.
  build: {
    outDir: "../../../dist/web",
    emptyOutDir: false,
    assetsInlineLimit: 0,
    cssTarget: ["chrome123", "safari17.5", "firefox120"],
    chunkSizeWarningLimit: 1000,
    rolldownOptions: { checks: { pluginTimings: false } },
  },
};

rmSync("dist", { recursive: true, force: true });
await Promise.all([build(command), build(library), build(forBrowsers), buildPage(page)]);
copyFileSync("src/embed/react/styles.css", "dist/browser/react.css");
addCommonJs(JSON.parse(readFileSync("package.json", "utf8")).exports);
copyFileSync("src/embed/loader/imports.d.ts", "dist/imports.d.ts");
licences.write("dist/THIRD-PARTY-LICENSES.txt");
