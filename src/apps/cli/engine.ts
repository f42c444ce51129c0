import { setFlagsFromString } from "node:v8";

/** That of Node 26. A later V8 might lack one of these flags, and would say so on stderr. */
const LAST_TRIED = 14;
/** Not --no-regexp-tier-up, after which a pattern that has run just once can crash the process. */
const COMPILE_PATTERNS_AT_ONCE = "--regexp-tier-up-ticks=0";
const LARGE_INPUT = 512 * 1024;
/** In milliseconds. */
const LONG_READ = 300;

function set(...flags: string[]): void {
  if (Number.parseInt(process.versions.v8, 10) <= LAST_TRIED) setFlagsFromString(flags.join(" "));
}

/**
 * The rules are many large patterns, each run on a few short texts. By default V8 compiles each twice and unrolls
 * it, which takes ten times as long as plain compiling and more than all the matching, unless the input is large.
 */
export function favourStartUp(inputSize: number): void {
  set(COMPILE_PATTERNS_AT_ONCE, ...(inputSize < LARGE_INPUT ? ["--no-regexp-optimization"] : []));
}

/**
 * Each step runs once over the commits and is done before V8's optimiser has caught up with it, unless the history
 * takes long even to read. The patterns do run thousands of times. Fresh memory and further threads cost more than
 * they save, so the young heap stays small.
 */
export function favourOnePass(): void {
  set(
    COMPILE_PATTERNS_AT_ONCE,
    "--no-opt",
    "--semi-space-growth-factor=1",
    "--no-parallel-scavenge",
    "--no-incremental-marking",
  );
  setTimeout(() => set("--opt", "--no-turbo-inlining"), LONG_READ).unref();
}
