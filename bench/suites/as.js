import { statSync } from "node:fs";
import { join } from "node:path";
import { install } from "../../scripts/peers/install.js";
import { packages } from "../../scripts/peers/tools/auto-changelog.js";
import { createHistory } from "../history.js";
import { CLI, node, print, time } from "../measure.js";

/** The default needs the sizes of only some commits, and json those of all. */
const RUNS = [["--stdout"], ["--stdout", "--template", "json"]];

export function measure(scratch, paths) {
  const cwd =
    paths.find((path) => statSync(path).isDirectory()) ?? createHistory(join(scratch, "history"), 10_000, 600);
  const peer = join(install(packages, join(scratch, "peers")), "auto-changelog", "src", "index.js");
  for (const args of RUNS) {
    const [ours, theirs] = time([node(CLI, "as", "auto-changelog", ...args), node(peer, ...args)], { cwd, rounds: 3 });
    const detail = `${ours.toFixed(0)} ms against ${theirs.toFixed(0)} ms`;
    print(`faster than auto-changelog ${args.join(" ")}`, theirs / ours, "×", { least: 4 }, detail);
  }
}
