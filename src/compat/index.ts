import type { Completer } from "../cli/author/completion/suggestions.ts";

export interface Tool {
  /** `args` are those after the tool's name, untouched. A failure is thrown, as in any command. */
  run(args: string[]): Promise<void>;
  /** Without it, the shell offers files. */
  complete?: Completer;
}

type Loader = () => Promise<Tool>;

/** The tools that `changelens as` stands in for, by the name of their command. */
export const tools: ReadonlyMap<string, Loader> = new Map<string, Loader>([
  ["fchange", () => import("./fchange/fchange.ts")],
  ["fcommit", () => import("./fchange/fcommit.ts")],
  ["frelease", () => import("./fchange/frelease.ts")],
]);
