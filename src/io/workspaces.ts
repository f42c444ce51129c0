import { posix } from "node:path";
import picomatch from "picomatch";
import { ChangelensError } from "../core/model/errors.ts";
import type { ProjectFiles } from "./project-files.ts";

/** A glob becomes a regular expression, and each wildcard multiplies the time that a mismatch can take. */
const MAX_WILDCARDS = 6;

function toGlob(pattern: string): string {
  if ((pattern.match(/\*+|\+\(/g) ?? []).length > MAX_WILDCARDS) {
    const message = `The workspace pattern "${pattern.slice(0, 80)}" has more than ${MAX_WILDCARDS} wildcards.`;
    throw new ChangelensError("bad-lockfile", message, { hint: "Simplify it in package.json." });
  }
  return posix.join(".", pattern).replace(/\/$/, "");
}

/** Tests folders against workspace globs. A glob that starts with `!` excludes. */
export function folderMatcher(patterns: readonly string[]): (folder: string) => boolean {
  const isExclusion = (pattern: string): boolean => /^!(?!\()/.test(pattern);
  const included = patterns.filter((pattern) => !isExclusion(pattern)).map(toGlob);
  const ignore = patterns.filter(isExclusion).map((pattern) => toGlob(pattern.slice(1)));
  const matches = picomatch(included, { ignore, dot: true, posix: true });
  return (folder) => matches(folder);
}

async function pnpmPatterns(files: ProjectFiles): Promise<unknown> {
  const text = await files.read("pnpm-workspace.yaml");
  if (text === null) return undefined;
  const { parseYaml } = await import("./yaml.ts");
  try {
    return Object(parseYaml(text)).packages;
  } catch (cause) {
    const message = `${files.label("pnpm-workspace.yaml")} is not valid YAML.`;
    throw new ChangelensError("bad-config", message, { hint: "`pnpm list` says where.", cause });
  }
}

async function npmPatterns(files: ProjectFiles): Promise<unknown> {
  try {
    const { workspaces } = JSON.parse((await files.read("package.json")) ?? "{}");
    return workspaces?.packages ?? workspaces;
  } catch {
    // Whoever depends on the rest of a broken package.json reports it.
    return undefined;
  }
}

/** The folders of a project's npm, Yarn, pnpm or Bun workspaces, without its root. */
export async function findWorkspaces(files: ProjectFiles): Promise<string[]> {
  const patterns = (await pnpmPatterns(files)) || (await npmPatterns(files));
  if (!Array.isArray(patterns) || patterns.length === 0) return [];
  const folders = (await files.paths()).flatMap((path) => /^(.+)\/package\.json$/.exec(path)?.[1] ?? []);
  return folders.filter(folderMatcher(patterns.filter((pattern) => typeof pattern === "string")));
}
