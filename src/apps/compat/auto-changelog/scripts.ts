// The user's own code: plugins, and the script that sets Handlebars up.
import { createRequire } from "node:module";
import { resolve } from "node:path";
import type Handlebars from "handlebars";
import { ChangelensError } from "../../../core/model/errors.ts";

type Hook = "processCommits" | "processMerges" | "processFixes" | "processReleases";

export interface Plugin {
  name: string;
  hooks: Partial<Record<Hook, (items: object[]) => unknown>>;
}

function failure(name: string, cause: unknown): ChangelensError {
  const [reason] = String(cause instanceof Error ? cause.message : cause).split("\n");
  return new ChangelensError("command-failed", `${name} failed: ${reason}`, {
    hint: "Check that it is installed, or at that path from the current folder, and that it runs.",
    cause,
  });
}

function attempt<Result>(name: string, work: () => Result): Result {
  try {
    return work();
  } catch (cause) {
    throw failure(name, cause);
  }
}

function load(specifier: string): unknown {
  const exported = createRequire(resolve("package.json"))(specifier);
  return exported?.default ?? exported;
}

export function loadPlugin(shortName: string): Plugin {
  const name = `auto-changelog-${shortName}`;
  return { name, hooks: Object(attempt(name, () => load(name))) };
}

export async function notify({ name, hooks }: Plugin, hook: Hook, items: object[]): Promise<void> {
  try {
    await hooks[hook]?.(items);
  } catch (cause) {
    throw failure(name, cause);
  }
}

/** The project's own Handlebars, if the script has loaded it. */
function requiredBy(path: string): typeof Handlebars | undefined {
  const { cache, resolve: find } = createRequire(path);
  try {
    return cache[find("handlebars")]?.exports;
  } catch {
    return undefined;
  }
}

export function setUp(engine: typeof Handlebars, file: string): void {
  const path = resolve(file);
  attempt(file, () => {
    const exported = load(path);
    if (typeof exported === "function") exported(engine);
  });
  // Older scripts require Handlebars themselves, and count on sharing it with the tool.
  const theirs = requiredBy(path);
  if (!theirs) return;
  const builtIn = theirs.create().helpers;
  for (const [name, helper] of Object.entries(theirs.helpers)) {
    if (!(name in builtIn)) engine.registerHelper(name, helper);
  }
  engine.registerPartial(theirs.partials);
}
