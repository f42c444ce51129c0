import { copyFileSync, readFileSync, rmSync, writeFileSync } from "node:fs";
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

// Whatever package.json declares is loaded from node_modules, where users' audits and overrides reach it.
const forNode = {
  ...shared,
  platform: "node",
  target: "node20.19",
  shims: true,
  deps: { onlyBundle: false },
};

// Every command loads these at start, and loading them file by file takes longer than a small comparison.
const LOADED_AT_START =
  /^(?:commander|picocolors|string-width|supports-hyperlinks|markdown-it|markdown-it-emoji|htmlparser2|hast-util-sanitize|valibot|p-limit)(?:\/|$)/;

// CommonJS, since Node's loader for ES modules is slow to start, and evaluates all of each built-in module.
const command = {
  ...forNode,
  format: "cjs",
  checks: { ...shared.checks, legacyCjs: false },
  entry: { cli: "src/apps/cli/main.ts" },
  dts: false,
  minify: true,
  deps: { onlyBundle: false, alwaysBundle: [LOADED_AT_START] },
  outputOptions: { chunkFileNames: "commands/[name]-[hash].cjs", comments: false },
};

const library = {
  ...forNode,
  entry: {
    "loader-thread": "src/embed/loader/thread.ts",
    "type-check": "src/upgrades/impact/compiler/child/main.ts",
    ...LIBRARY,
  },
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
// Only frameworks with server components ask for this entry. Other bundlers warn of the directive.
writeFileSync("dist/browser/react-server.js", `"use client";\n${readFileSync("dist/browser/react.js", "utf8")}`);
addCommonJs(JSON.parse(readFileSync("package.json", "utf8")).exports);
copyFileSync("src/embed/loader/imports.d.ts", "dist/imports.d.ts");
licences.write("dist/THIRD-PARTY-LICENSES.txt");
