import { setFlagsFromString } from "node:v8";

/** That of Node 26. A later V8 might lack one of these flags, and would say so on stderr. */
const NEWEST_TESTED_V8 = 14;
const LONG_RUN_MS = 300;

function setFlags(...flags: string[]): void {
  if (Number.parseInt(process.versions.v8, 10) <= NEWEST_TESTED_V8) setFlagsFromString(flags.join(" "));
}

/**
 * Tunes V8 for `generate`. Each step passes over the commits once and ends before the optimising compiler would pay
 * off, so that is off unless the run turns out long. Regular expressions run thousands of times, and are compiled at
 * once. (Not with --no-regexp-tier-up, which can crash the process.)
 */
export function favourOnePass(): void {
  setFlags(
    "--regexp-tier-up-ticks=0",
    "--no-opt",
    "--semi-space-growth-factor=1",
    "--no-parallel-scavenge",
    "--no-incremental-marking",
  );
  setTimeout(() => setFlags("--opt", "--no-turbo-inlining"), LONG_RUN_MS).unref();
}

/** Tunes V8 for `compare`. The optimiser stays on, since some Markdown takes five times as long without it. */
export function favourShortRun(): void {
  setFlags("--regexp-tier-up-ticks=0", "--no-turbo-inlining");
}
