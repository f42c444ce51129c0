import { execFile } from "node:child_process";
import { mkdirSync, symlinkSync } from "node:fs";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { promisify } from "node:util";
import { isolatedEnv } from "./environment.ts";
import { scratch } from "./scratch.ts";

export const ROOT = fileURLToPath(new URL("../..", import.meta.url));

/** A project that has the built package installed, with these others from our own node_modules. */
export function consumer(files, others = []) {
  const folder = scratch({ "package.json": { type: "module" }, ...files });
  mkdirSync(join(folder, "node_modules"), { recursive: true });
  symlinkSync(ROOT, join(folder, "node_modules/changelens"), "junction");
  for (const name of others)
    symlinkSync(join(ROOT, "node_modules", name), join(folder, "node_modules", name), "junction");
  return folder;
}

/** What Node prints, which must be JSON and come with no warning. TEST_NODE names another Node to try. */
export async function runNode(cwd, ...args) {
  const { stdout, stderr } = await promisify(execFile)(process.env.TEST_NODE ?? process.execPath, args, {
    cwd,
    env: isolatedEnv(),
  });
  if (stderr) throw new Error(stderr);
  return JSON.parse(stdout);
}
