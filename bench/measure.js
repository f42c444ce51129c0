import { spawnSync } from "node:child_process";
import { fileURLToPath, pathToFileURL } from "node:url";

const ROUNDS = 15;
// Variables such as NODE_EXTRA_CA_CERTS slow every start of Node, which would flatter the ratios.
const ENV = { PATH: process.env.PATH };
const PEAK_MEMORY = pathToFileURL(fileURLToPath(new URL("peak-memory.js", import.meta.url))).href;

export const CLI = fileURLToPath(new URL("../dist/cli.cjs", import.meta.url));

/** A Node process, as a command to measure. */
export const node = (...args) => [process.execPath, ...args];

function run([program, ...args], options) {
  const started = performance.now();
  const result = spawnSync(program, args, {
    stdio: ["ignore", "ignore", "pipe"],
    encoding: "utf8",
    env: ENV,
    ...options,
  });
  if (result.status !== 0) throw new Error(`${args.join(" ")} failed: ${result.stderr}`);
  return { time: performance.now() - started, stderr: result.stderr };
}

export const median = (values) => values.toSorted((a, b) => a - b)[values.length >> 1];

/** The median time of each whole process, in milliseconds. They take turns, so that load falls on all alike. */
export function time(commands, { rounds = ROUNDS, ...options } = {}) {
  const samples = Array.from({ length: rounds }, () => commands.map((command) => run(command, options).time));
  return commands.map((_, index) => median(samples.map((round) => round[index])));
}

/** The peak resident memory of a Node command, in MB. */
export function peakMemory([program, ...args], options) {
  return Number(/peak (\d+)/.exec(run([program, "--import", PEAK_MEMORY, ...args], options).stderr)[1]) / 1024;
}

export function print(what, value, unit, target, detail = "") {
  const met = target.most === undefined ? value >= target.least : value <= target.most;
  const goal = target.most === undefined ? `at least ${target.least}` : `at most ${target.most}`;
  console.log(
    `${met ? "ok  " : "MISS"} ${what}: ${value.toFixed(unit === "×" ? 2 : 0)}${unit} (${goal}${unit}) ${detail}`,
  );
  if (!met) process.exitCode = 1;
}

export function printRatio(what, [ours, peer], most) {
  print(what, ours / peer, "×", { most }, `${ours.toFixed(0)} ms against ${peer.toFixed(0)} ms`);
}
