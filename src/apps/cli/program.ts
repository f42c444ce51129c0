import { Command } from "commander";
import manifest from "../../../package.json" with { type: "json" };

interface Definition {
  names: readonly string[];
  load(): Promise<{ define(program: Command): void }>;
}

const DEFINITIONS: readonly Definition[] = [
  { names: ["compare"], load: () => import("./compare.ts") },
  { names: ["upgrades"], load: () => import("./upgrades.ts") },
  { names: ["ci", "mcp"], load: () => import("./integrations.ts") },
  { names: ["serve"], load: () => import("./serve.ts") },
  { names: ["generate"], load: () => import("./generate.ts") },
  { names: ["init", "add", "commit", "check", "release", "notes"], load: () => import("./changelog/index.ts") },
  { names: ["as"], load: () => import("./as.ts") },
];

/** The command line. Given the name of a command it loads only that one. `completion` needs them all. */
export async function createProgram(name = ""): Promise<Command> {
  const program = new Command("changelens")
    .description("See everything between two versions in one view, breaking changes first.")
    .version(manifest.version)
    .enablePositionalOptions()
    .showHelpAfterError("hint: Add --help to see how to use it.")
    .addHelpText("after", "\nExample:\n  changelens compare express 4.18.0..5.1.0")
    .exitOverride();
  const named = DEFINITIONS.filter(({ names }) => names.includes(name));
  for (const { load } of named.length > 0 ? named : DEFINITIONS) (await load()).define(program);
  return program;
}
