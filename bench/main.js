// npm run bench -- [suites…] [paths…]
import { mkdtempSync, readdirSync, rmSync } from "node:fs";
import { cpus, tmpdir } from "node:os";
import { basename, join, resolve } from "node:path";

const suites = readdirSync(new URL("suites", import.meta.url)).map((file) => basename(file, ".js"));
const args = process.argv.slice(2);
const chosen = args.filter((arg) => suites.includes(arg));
const paths = args.filter((arg) => !suites.includes(arg)).map((path) => resolve(process.env.INIT_CWD ?? ".", path));

console.log(`Node ${process.version}, ${cpus().length} × ${cpus()[0]?.model}`);
for (const suite of chosen.length > 0 ? chosen : suites) {
  const scratch = mkdtempSync(join(tmpdir(), "changelens-bench-"));
  console.log(`\n${suite}`);
  try {
    const { measure } = await import(`./suites/${suite}.js`);
    await measure(scratch, paths);
  } finally {
    rmSync(scratch, { recursive: true, force: true });
  }
}
