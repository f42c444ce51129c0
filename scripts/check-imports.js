// Runs dependency-cruiser. It cannot use TypeScript 7 as its parser, and does not tell swc which files hold JSX.
import swc from "@swc/core";

const { parseFileSync } = swc;
swc.parseFileSync = (path, options) => parseFileSync(path, { ...options, tsx: path.endsWith(".tsx") });
process.argv.push("src");
await import("../node_modules/dependency-cruiser/bin/dependency-cruise.mjs");
