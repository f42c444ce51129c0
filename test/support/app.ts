import { once } from "node:events";
import { createInterface } from "node:readline";
import { afterAll } from "vitest";
import { startCli } from "./cli.ts";

const running = [];
afterAll(() => {
  for (const child of running.splice(0)) child.kill("SIGKILL");
});

/** The built `changelens serve`, on a free port. */
export async function startApp(args = [], options = {}) {
  const child = startCli(["serve", "--port", "0", ...args], options);
  running.push(child);
  let log = "";
  child.stderr.on("data", (chunk) => {
    log += chunk;
  });
  const died = once(child, "close").then(() => [`The server stopped: ${log}`]);
  const [line] = await Promise.race([once(createInterface(child.stdout), "line"), died]);
  const url = /serving (http:\S+)/.exec(line)?.[1];
  if (!url) throw new Error(line);

  async function get(path, headers = {}) {
    const response = await fetch(url + path, { headers, redirect: "manual" });
    const text = await response.text();
    const isJson = text && response.headers.get("content-type")?.includes("json");
    return { status: response.status, headers: response.headers, body: isJson ? JSON.parse(text) : text };
  }
  return { url, child, get, log: () => log };
}
