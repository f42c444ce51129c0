import { execFileSync, spawnSync } from "node:child_process";
import { mkdirSync, statSync } from "node:fs";
import { join } from "node:path";
import { createHistory } from "../history.js";
import { CLI, node, peakMemory, print, printRatio, time } from "../measure.js";

const GENERATE = node(CLI, "generate");

/** Each writes the whole changelog to its standard output, and uses no network. */
const PEERS = [
  { name: "git-cliff", version: "2", args: ["--offline"] },
  { name: "conventional-changelog", version: "7", args: ["--preset", "angular", "--release-count", "0", "--stdout"] },
  { name: "auto-changelog", version: "2", args: ["--stdout", "--unreleased", "--commit-limit", "false"] },
];
const PRESET = "conventional-changelog-angular@8";

function timePeers(scratch, cwd, ours) {
  const prefix = join(scratch, "peers");
  mkdirSync(prefix);
  const packages = [...PEERS.map(({ name, version }) => `${name}@${version}`), PRESET];
  const install = ["install", "--prefix", prefix, "--ignore-scripts", "--no-audit", "--no-fund", ...packages];
  const { status, stderr } = spawnSync("npm", install, { encoding: "utf8", shell: process.platform === "win32" });
  if (status !== 0) throw new Error(`The peers could not be installed; BENCH_PEERS=0 leaves them out.\n${stderr}`);
  const times = PEERS.map(({ name, args }) => {
    const [peer] = time([[join(prefix, "node_modules", ".bin", name), ...args]], { cwd, rounds: 1 });
    console.log(`     ${name}: ${peer.toFixed(0)} ms`);
    return peer;
  });
  print("faster than the fastest peer", Math.min(...times) / ours, "×", { least: 5 });
}

function describe(cwd) {
  const git = (...args) => execFileSync("git", args, { cwd, encoding: "utf8" });
  return `${git("rev-list", "--count", "HEAD").trim()} commits and ${git("tag").split("\n").length - 1} tags`;
}

export function measure(scratch, paths) {
  const small = createHistory(join(scratch, "small"), 10_000, 600);
  const cwd = paths.find((path) => statSync(path).isDirectory()) ?? small;
  const [ours] = time([GENERATE], { cwd });
  console.log(`     ${describe(cwd)}: ${ours.toFixed(0)} ms`);
  print("  its peak memory", peakMemory(GENERATE, { cwd }), " MB", { most: 150 });
  if (process.env.BENCH_PEERS !== "0") timePeers(scratch, cwd, ours);

  const large = createHistory(join(scratch, "large"), 100_000, 6000);
  const times = [large, small].map((folder) => time([GENERATE], { cwd: folder, rounds: 3 })[0]);
  printRatio("ten times the history", times, 12);
}
