import { existsSync, mkdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { dirname, join } from "node:path";

/** Runs `work` with these files in place, and then puts back what was there. Anything but text is written as JSON. */
export async function withFiles(folder, files, work) {
  const before = Object.entries(files ?? {}).map(([name, content]) => {
    const path = join(folder, name);
    const original = existsSync(path) ? readFileSync(path) : null;
    // It may be a link that leads out of the copy.
    rmSync(path, { force: true });
    mkdirSync(dirname(path), { recursive: true });
    writeFileSync(path, typeof content === "string" ? content : JSON.stringify(content));
    return { path, original };
  });
  try {
    return await work();
  } finally {
    for (const { path, original } of before) {
      if (original) writeFileSync(path, original);
      else rmSync(path);
    }
  }
}
