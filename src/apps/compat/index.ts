import type { Completer } from "../cli/completion/suggestions.ts";

export interface Tool {
  /** `args` are those after the tool's name, untouched. A failure is thrown, as in any command. */
  run(args: string[]): Promise<void>;
  complete: Completer;
}

type Loader = () => Promise<Tool>;

/** The tools that `changelens as` stands in for, by the name of their command. */
export const tools: ReadonlyMap<string, Loader> = new Map<string, Loader>([
  ["auto-changelog", () => import("./auto-changelog/index.ts")],
  ["changelog-maker", () => import("./changelog-maker/index.ts")],
  ["release-notes", () => import("./release-notes/index.ts")],
  ["release-notes-cli", () => import("./release-notes/index.ts")],
  ["rn", () => import("./release-notes/index.ts")],
  ["pr-changelog-gen", () => import("./pr-changelog-gen/index.ts")],
  ["sip-changelog", () => import("./sip-changelog/index.ts")],
  ["fchange", () => import("./fchange/fchange.ts")],
  ["fcommit", () => import("./fchange/fcommit.ts")],
  ["frelease", () => import("./fchange/frelease.ts")],
]);
