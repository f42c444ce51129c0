import pLimit from "p-limit";
import * as v from "valibot";
import { ChangelensError } from "../core/model/errors.ts";
import type { ProjectFiles } from "../io/project-files.ts";

/** Each file of a commit takes a git process. */
const FILES_AT_ONCE = 8;

/** Where the project asks for a package. */
export interface Declaration {
  /** The workspace's folder; "" is the root. */
  workspace: string;
  /** The name that code imports it by. */
  alias: string;
}

/** One locked version of a package. The project's own packages, and links to folders, are none. */
export interface Dependency {
  name: string;
  /** For a package from outside a registry: its commit, else its address. */
  version: string;
  /** Set for a direct dependency. */
  declared?: Declaration | undefined;
  /** Set for a package from git or from an address. */
  isUnpublished?: true;
  /** For such a package, where it stands among the releases, if the lockfile tells. */
  sortsAs?: string | undefined;
  /** The commit that it is pinned to, where its version is only a comment or is not written at all. */
  commit?: string | undefined;
  /** An address in its registry, if the lockfile names one. */
  registry?: string | undefined;
}

export interface Locked {
  dependencies: Dependency[];
  /** What the project asks for, but the file gives no exact version of. */
  unlocked: string[];
  /** The references that follow a branch, and so have no version to compare. */
  branches?: string[];
  /** Set where an environment installs one version of a package, so that any others are for other environments. */
  installsOneVersion?: true;
}

/** May throw anything: whatever is not our own error means that the file is malformed. */
export type LockfileReader = (text: string, files: ProjectFiles) => Locked | Promise<Locked>;

/** An object that may be missing, as a map, in which a package may be called `toString`. */
export function mapOf<Value>(value: v.GenericSchema<unknown, Value>): v.GenericSchema<unknown, Map<string, Value>> {
  return v.pipe(
    v.nullish(v.record(v.string(), value), {}),
    v.transform((record) => new Map(Object.entries(record))),
  );
}

/** A package from git or from an address. The address may hold credentials, which no report must show. */
export function unpublished(name: string, address: string, sortsAs?: string): Dependency {
  const commit = address.match(/(?<![\da-z])[\da-f]{7,64}(?![\w.:@-])/g)?.at(-1);
  const file = address.replace(/\?[^#]*/, "").replace(/^.*[/@]/s, "");
  return { name, version: commit?.slice(0, 7) ?? file.slice(0, 80), isUnpublished: true, sortsAs };
}

export const atRoot = (alias: string): Declaration => ({ workspace: "", alias });

/** For a lockfile without workspaces: the project asks for the packages with these names. */
export function markDirect(dependencies: readonly Dependency[], names: ReadonlySet<string>): Dependency[] {
  return dependencies.map((found) => (names.has(found.name) ? { ...found, declared: atRoot(found.name) } : found));
}

/** Reads the manifest that says which of a lockfile's packages are direct. */
export async function readCompanion<Value>(
  files: ProjectFiles,
  path: string,
  read: (text: string) => Value,
): Promise<Value> {
  const text = await files.read(path);
  const hint = "It is needed to tell which packages the project itself asks for.";
  if (text === null) throw new ChangelensError("bad-lockfile", `${files.label(path)} is missing.`, { hint });
  try {
    return read(text);
  } catch (cause) {
    throw malformed(files.label(path), cause, hint);
  }
}

/** Test data and project templates, whose build files are not the project's own and are often broken on purpose. */
const SAMPLES =
  /(?:^|\/)(?:__\w+__|fixtures?|test-?(?:assets|data|projects|resources)|templates?|src\/(?:test|it|main)\/resources|src\/it)\/|\{\{|\{%/i;

export const isPart = (pattern: RegExp, path: string): boolean => pattern.test(path) && !SAMPLES.test(path);

/** Reads, by path, each file of a format whose versions are spread over many. */
export async function readParts<Value>(
  files: ProjectFiles,
  pattern: RegExp,
  read: (text: string, path: string) => Value,
): Promise<Map<string, Value>> {
  const paths = (await files.paths()).filter((path) => isPart(pattern, path));
  const texts = await pLimit(FILES_AT_ONCE).map(paths, (path) => files.read(path));
  const parts = new Map<string, Value>();
  for (const [index, path] of paths.entries()) {
    // Git still lists a file that was deleted.
    const text = texts[index];
    try {
      if (text?.trim()) parts.set(path, read(text, path));
    } catch (cause) {
      throw malformed(files.label(path), cause, "Correct it, or resolve its merge conflict.");
    }
  }
  return parts;
}

export function malformed(name: string, cause: unknown, hint: string): ChangelensError {
  const [issue] = v.isValiError(cause) ? cause.issues : [];
  // A parser's own message may quote the file, and with it the credentials in an address.
  const reason = issue
    ? `${v.getDotPath(issue) ?? "its content"} is not as expected`
    : String(cause instanceof Error ? cause.message : cause)
        .replace(/\n.*|, (?:\.\.\.)?".*/s, "")
        .replace(/\/\/[^\s/]*@/g, "//");
  return new ChangelensError("bad-lockfile", `${name} is malformed: ${reason.slice(0, 160).replace(/[.:]$/, "")}.`, {
    hint,
    cause,
  });
}
