// npm run bench -- [a saved releases.json] [a changelog]
import { mkdtempSync, rmSync } from "node:fs";
import { cpus, tmpdir } from "node:os";
import { join, resolve } from "node:path";
import { benchCompare } from "./compare.js";

const paths = process.argv.slice(2).map((path) => resolve(process.env.INIT_CWD ?? ".", path));
const scratch = mkdtempSync(join(tmpdir(), "changelens-bench-"));
console.log(`Node ${process.version}, ${cpus().length} × ${cpus()[0]?.model}`);
try {
  benchCompare(scratch, paths);
} finally {
  rmSync(scratch, { recursive: true, force: true });
}
