import { setFlagsFromString } from "node:v8";

/**
 * The rules are many large patterns, each run on a few short texts. By default V8 compiles each twice and unrolls
 * it, which takes ten times as long as plain compiling and more than all the matching.
 */
export function favourStartUp(): void {
  setFlagsFromString("--no-regexp-optimization");
  // Not --no-regexp-tier-up, after which a pattern that has run just once can crash the process.
  setFlagsFromString("--regexp-tier-up-ticks=0");
}
