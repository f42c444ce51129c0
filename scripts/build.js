import { build } from "tsdown";
import { licenceNotices } from "./licence-notices.js";

// Libraries are bundled: loading them file by file would take longer than a whole small comparison.
await build({
  config: false,
  entry: { cli: "src/cli/main.ts", index: "src/index.ts" },
  platform: "node",
  target: "node20.19",
  fixedExtension: false,
  dts: { entry: ["src/index.ts"] },
  shims: true,
  minify: true,
  deps: { onlyBundle: false },
  plugins: [licenceNotices()],
  outputOptions: {
    chunkFileNames: "chunks/[name]-[hash].js",
    comments: false,
    // What every comparison needs goes in one file, since each further one costs a millisecond.
    codeSplitting: {
      groups: [
        {
          name: "core",
          test: /src[\\/](?:model|notes|classify|report)[\\/](?!semver)|src[\\/]sources[\\/](?:index|local[\\/](?:file|folder))\.ts/,
        },
      ],
    },
  },
  report: false,
  logLevel: "warn",
});
