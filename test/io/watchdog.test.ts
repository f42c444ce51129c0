import { spawnSync } from "node:child_process";
import { join } from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import { expect, test } from "vitest";
import { withWatchdog } from "../../src/io/watchdog.ts";
import { CLI } from "../support/cli.ts";
import { isolatedEnv } from "../support/environment.ts";
import { scratch } from "../support/scratch.ts";

const never = () => new Promise(() => {});

test("work that makes no progress is given up, and told to stop", async () => {
  let given;
  const work = ({ signal }) => {
    given = signal;
    return never();
  };
  await expect(withWatchdog({}, work, 20)).rejects.toMatchObject({ code: "unfinished" });
  expect(given.aborted).toBe(true);
});

test("work that reports progress may outlast the timeout", async () => {
  const messages = [];
  async function work({ onProgress }) {
    for (let step = 0; step < 8; step++) onProgress(await sleep(100, `step ${step}`));
    return "done";
  }
  expect(await withWatchdog({ onProgress: (message) => messages.push(message) }, work, 600)).toBe("done");
  expect(messages).toHaveLength(8);
});

test("an abort ends the call even if the work ignores it", async () => {
  await expect(withWatchdog({ signal: AbortSignal.timeout(10) }, never)).rejects.toMatchObject({
    name: "TimeoutError",
  });
});

/** Runs Node with every asynchronous read of a file lost, as a stream with a bug would lose it. */
function runWithLostReads(...args) {
  const cwd = scratch({
    "CHANGELOG.md": "## 1.0.0\n\n- First light\n",
    "lose.cjs": `require("node:fs/promises").open = () => new Promise(() => {});
      require("node:module").syncBuiltinESMExports();`,
  });
  const options = { cwd, env: isolatedEnv(), encoding: "utf8" };
  return spawnSync(process.execPath, ["--require", join(cwd, "lose.cjs"), ...args], options);
}

test.each([["compare", "CHANGELOG.md"], ["check"]])("%s exits with 1 if its work is lost", (...args) => {
  const { status, stdout, stderr } = runWithLostReads(CLI, ...args);
  expect([status, stdout]).toEqual([1, ""]);
  expect(stderr).toContain("error: The work stopped before it had finished.");
});

test("a library call rejects if its work is lost", () => {
  const library = JSON.stringify(new URL("../../dist/index.js", import.meta.url));
  const script = `import(${library}).then(({ compare }) => compare("CHANGELOG.md")).catch(({ code }) => console.log(code))`;
  expect(runWithLostReads("-e", script).stdout).toBe("unfinished\n");
});
