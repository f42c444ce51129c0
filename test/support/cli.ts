import { spawn } from "node:child_process";
import { once } from "node:events";
import { text } from "node:stream/consumers";
import { fileURLToPath } from "node:url";
import { expect } from "vitest";
import { isolatedEnv } from "./environment.ts";

export const CLI = fileURLToPath(new URL("../../dist/cli.cjs", import.meta.url));

/** Starts the built command. `env` adds to an environment in which no service can be reached. */
export function startCli(args, { cwd, env } = {}) {
  const environment = isolatedEnv(env);
  return spawn(process.execPath, [CLI, ...args], { cwd: cwd ?? environment.HOME, env: environment });
}

export async function runCli(args, { input = "", ...options } = {}) {
  const child = startCli(args, options);
  child.stdin.on("error", () => {}).end(input);
  const [stdout, stderr, [status]] = await Promise.all([text(child.stdout), text(child.stderr), once(child, "close")]);
  return { status, stdout, stderr };
}

/** The JSON that a command prints, which must succeed. */
export async function jsonOf(args, options) {
  const { status, stdout, stderr } = await runCli([...args, "--format", "json"], options);
  expect(status, stderr).toBe(0);
  return JSON.parse(stdout);
}
