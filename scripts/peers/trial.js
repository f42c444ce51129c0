import { spawn } from "node:child_process";
import { once } from "node:events";
import { mkdirSync } from "node:fs";
import { join } from "node:path";
import { text } from "node:stream/consumers";
import { fileURLToPath } from "node:url";

const CLI = fileURLToPath(new URL("../../dist/cli.cjs", import.meta.url));
const LOOPBACK_ONLY = new URL("loopback-only.js", import.meta.url).href;
const CLOSED = "http://127.0.0.1:2";
const SHOWN_LINES = 5;

function showDifference(real, ours) {
  const [expected, actual] = [real.split("\n"), ours.split("\n")];
  const first = expected.findIndex((line, index) => line !== actual[index]);
  const start = first < 0 ? expected.length : first;
  for (const [name, lines] of Object.entries({ real: expected, ours: actual })) {
    for (const [offset, line] of lines.slice(start, start + SHOWN_LINES).entries()) {
      console.log(`       ${name} ${start + offset + 1}: ${JSON.stringify(line.slice(0, 400))}`);
    }
  }
}

/** What a file in tools/ works with. Both tools run with an empty home, no tokens and no network. */
export function createTrial(folder, modules) {
  const home = join(folder, "home");
  mkdirSync(home, { recursive: true });
  const base = {
    PATH: process.env.PATH,
    HOME: home,
    USERPROFILE: home,
    TZ: "UTC",
    GIT_CONFIG_NOSYSTEM: "1",
    GIT_ALLOW_PROTOCOL: "none",
    GITHUB_API_URL: CLOSED,
    CHANGELENS_CACHE_DIR: join(home, "cache"),
  };
  const tally = { same: 0, excused: 0, different: 0 };

  async function run(args, { cwd, env }) {
    const options = { cwd, env: { ...base, ...env }, stdio: ["ignore", "pipe", "pipe"] };
    const child = spawn(process.execPath, ["--import", LOOPBACK_ONLY, ...args], options);
    const [stdout, stderr, [status]] = await Promise.all([
      text(child.stdout),
      text(child.stderr),
      once(child, "close"),
    ]);
    return { status, stdout, stderr };
  }

  return {
    home,
    modules,
    tally,
    /** Runs a script by its path in node_modules, and gives `{ status, stdout, stderr }`. */
    real: (script, args, options) => run([join(modules, script), ...args], options),
    /** Runs `changelens as` likewise. */
    ours: (tool, args, options) => run([CLI, "as", tool, ...args], options),
    /**
     * Both must succeed and print the same. `bugs` maps the name of each listed bug to a function that takes
     * `[real, ours]` and gives them back without its traces.
     */
    check(label, real, ours, bugs = {}) {
      const failed = [real, ours].find(({ status }) => status !== 0);
      let texts = [real.stdout, ours.stdout];
      const met = [];
      for (const [name, excuse] of Object.entries(bugs)) {
        if (texts[0] === texts[1]) break;
        const excused = excuse(texts);
        if (excused.some((output, index) => output !== texts[index])) met.push(name);
        texts = excused;
      }
      const isSame = !failed && texts[0] === texts[1];
      tally[isSame ? (met.length > 0 ? "excused" : "same") : "different"]++;
      const remarks = [`${texts[0].split("\n").length - 1} lines`, ...met].join("; ");
      console.log(`${isSame ? "same" : "DIFF"} ${label} (${remarks})`);
      if (failed) console.log(`       ${failed === real ? "real" : "ours"} failed: ${failed.stderr.slice(0, 600)}`);
      else if (!isSame) showDifference(...texts);
    },
  };
}
