import { setFlagsFromString } from "node:v8";

/**
 * The rules are many large patterns, each run on a few short texts. By default V8 compiles each twice and unrolls
 * it, which takes ten times as long as plain compiling and more than all the matching.
 */
export function favourStartUp(): void {
  setFlagsFromString("--no-regexp-optimization");
  setFlagsFromString("--no-regexp-tier-up");
}
