// Installs and builds whatever is out of date, so that `npm start` and `npm test` work on a fresh clone.
import { spawnSync } from "node:child_process";
import { readdirSync, statSync } from "node:fs";
import { join } from "node:path";

const changedAt = (path) => statSync(path, { throwIfNoEntry: false })?.mtimeMs ?? 0;

function npm(command) {
  // Through a shell, since npm is a script on Windows. Its output goes to stderr, and stdout stays the command's.
  const { status } = spawnSync(`npm ${command}`, { shell: true, stdio: ["ignore", 2, 2] });
  if (status !== 0) process.exit(status ?? 1);
}

if (changedAt("node_modules/.package-lock.json") < changedAt("package-lock.json"))
  npm("ci --include=dev --ignore-scripts");

const sources = readdirSync("src", { recursive: true }).map((path) => join("src", path));
const inputs = [
  ...sources,
  "package.json",
  "package-lock.json",
  ...readdirSync("scripts").map((name) => join("scripts", name)),
];
if (inputs.some((path) => changedAt(path) > changedAt("dist/cli.cjs"))) npm("run --silent build");
