import { setFlagsFromString } from "node:v8";

/** Not --no-regexp-tier-up, after which a pattern that has run just once can crash the process. */
const COMPILE_PATTERNS_AT_ONCE = "--regexp-tier-up-ticks=0";
const LARGE_INPUT = 512 * 1024;

/**
 * The rules are many large patterns, each run on a few short texts. By default V8 compiles each twice and unrolls
 * it, which takes ten times as long as plain compiling and more than all the matching, unless the input is large.
 */
export function favourStartUp(inputSize: number): void {
  if (inputSize < LARGE_INPUT) setFlagsFromString("--no-regexp-optimization");
  setFlagsFromString(COMPILE_PATTERNS_AT_ONCE);
}

/**
 * Each step runs once over the commits and is done before V8's optimiser has caught up with it, so that only takes
 * a core from git. The patterns do run thousands of times.
 */
export function favourOnePass(): void {
  setFlagsFromString("--no-opt");
  setFlagsFromString(COMPILE_PATTERNS_AT_ONCE);
}
