import { spawn } from "node:child_process";
import { once } from "node:events";
import { createInterface } from "node:readline";
import { afterAll } from "vitest";
import { programs } from "../../scripts/programs.js";
import { scratch } from "./scratch.ts";
import { startServer } from "./server.ts";

const running = [];
afterAll(() => {
  for (const child of running.splice(0)) child.kill("SIGKILL");
});

async function freePort() {
  const server = await startServer(() => {});
  await server.close();
  return new URL(server.url).port;
}

export async function startRedis(port) {
  port ??= await freePort();
  const child = spawn(programs.redis, ["--port", port, "--bind", "127.0.0.1", "--save", ""], { cwd: scratch() });
  running.push(child);
  for await (const line of createInterface(child.stdout)) if (/ready to accept/i.test(line)) break;
  child.stdout.resume();
  const stop = () => child.kill("SIGKILL") && once(child, "close");
  return { port, child, stop, env: { CHANGELENS_REDIS_URL: `redis://127.0.0.1:${port}` } };
}
