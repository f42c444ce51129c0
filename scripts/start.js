import { resolve } from "node:path";

const EXAMPLE = ["compare", resolve("node_modules/highlight.js"), "10.7.1..11.0.0"];

if (process.argv.length === 2) process.argv.push(...EXAMPLE);
// npm runs scripts in the package's root, but paths in the arguments start where the user stands.
process.chdir(process.env.INIT_CWD ?? ".");
await import("../dist/cli.js");
