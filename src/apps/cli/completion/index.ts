import type { Command } from "commander";
import { oneLine } from "../../../core/render/printable.ts";
import { candidatesFor, type Lookup } from "./candidates.ts";
import { FILES, scripts } from "./scripts.ts";
import type { Shell } from "./suggestions.ts";

const lookup: Lookup = async (list, chosen) => {
  const [{ loadConfig }, { listFor }] = await Promise.all([
    import("../../../io/config/index.ts"),
    import("./lists.ts"),
  ]);
  return listFor(await loadConfig(process.cwd()), list, chosen);
};

/** `tool` is for a command that stands for `changelens as <tool>`, such as an alias. */
export function printScript(shell: Shell, tool?: string): void {
  const ask = `changelens completion ${shell} --complete --${tool ? ` as ${tool}` : ""}`;
  process.stdout.write(scripts[shell](tool ?? "changelens", ask));
}

export async function printCandidates(program: Command, words: readonly string[]): Promise<void> {
  const candidates = await candidatesFor(program, words, lookup);
  const lines = candidates
    ?.filter(({ word }) => word.startsWith(words.at(-1) ?? ""))
    .map(({ word, description }) => oneLine(word) + (description ? `\t${oneLine(description)}` : ""));
  process.stdout.write((lines ?? [FILES]).map((line) => `${line}\n`).join(""));
}
