import { posix } from "node:path";
import { ChangelensError } from "../core/model/errors.ts";
import { formatList } from "../core/model/phrases.ts";
import type { Ecosystem, LockfileFormat } from "../ecosystems/ecosystem.ts";
import { ecosystems } from "../ecosystems/index.ts";
import { isPart, type Locked, malformed } from "../ecosystems/lockfile.ts";
import { findIgnoringCase } from "../io/folders.ts";
import type { ProjectFiles } from "../io/project-files.ts";
import { folderOf } from "../sources/discovery/names.ts";

export interface Lockfile extends Locked {
  name: string;
  /** Set when the name is that of a kind of project, and not of a file. */
  isSpread?: boolean;
  ecosystem: Ecosystem;
  /** Other lockfiles of the same ecosystem, which were not read. */
  ignored: string[];
}

const allFormats = (): LockfileFormat[] => Object.values(ecosystems).flatMap(({ lockfiles }) => lockfiles);

/** Of the formats that are one file. */
export const lockfileNames = (): string[] => allFormats().flatMap(({ name, spread }) => (spread ? [] : name));

export const rootMarkers = (): RegExp[] => allFormats().flatMap(({ spread }) => spread?.marker ?? []);

/** Gives the folder of the project whose versions a file holds, if it holds any. `paths` are those of all the files. */
export function projectFinder(paths: readonly string[]): (path: string) => string | undefined {
  const anchored = new Map<string, boolean>();
  const isRoot = (prefix: string, anchor: RegExp): boolean => {
    const key = `${prefix}\0${anchor}`;
    if (!anchored.has(key))
      anchored.set(
        key,
        paths.some((other) => other.startsWith(prefix) && anchor.test(other.slice(prefix.length))),
      );
    return anchored.get(key) === true;
  };
  return (path) => {
    if (path.split("/").includes("node_modules")) return undefined;
    if (findIgnoringCase(lockfileNames(), posix.basename(path))) return folderOf(path);
    const anchor = allFormats().find(({ spread }) => spread && isPart(spread.parts, path))?.spread?.anchor;
    const prefixes = ["", ...[...path.matchAll(/\//g)].map(({ index }) => path.slice(0, index + 1))];
    return anchor && prefixes.find((prefix) => isRoot(prefix, anchor))?.slice(0, -1);
  };
}

async function textOf({ name, spread }: LockfileFormat, files: ProjectFiles): Promise<string | null> {
  if (!spread) return files.read(name);
  return (await files.paths()).some((path) => spread.anchor.test(path)) ? "" : null;
}

async function parse({ name, manager, read }: LockfileFormat, text: string, files: ProjectFiles): Promise<Locked> {
  if (/^(?:<{7}|>{7}) /m.test(text)) {
    throw new ChangelensError("bad-lockfile", `${files.label(name)} holds an unresolved merge conflict.`, {
      hint: `Resolve it, or let ${manager} write the file again.`,
    });
  }
  try {
    return await read(text, files);
  } catch (error) {
    if (error instanceof ChangelensError || (error instanceof Error && error.name === "AbortError")) throw error;
    throw malformed(files.label(name), error, `Let ${manager} write it again.`);
  }
}

/** Null if the project has no lockfile of that ecosystem. */
export async function readLockfile(ecosystem: Ecosystem, files: ProjectFiles): Promise<Lockfile | null> {
  const present: { format: LockfileFormat; text: string }[] = [];
  for (const format of ecosystem.lockfiles) {
    const text = await textOf(format, files);
    if (text !== null) present.push({ format, text });
  }
  const { manifest } = ecosystem;
  const manager = manifest && present.length > 1 && manifest.managerIn((await files.read(manifest.name)) ?? "");
  const named = present.find(({ format }) => format.manager === manager);
  const chosen = named ?? present[0];
  if (!chosen) return null;
  const ignored = named ? [] : present.slice(1).map(({ format }) => format.name);
  const { format, text } = chosen;
  return {
    name: format.name,
    isSpread: Boolean(format.spread),
    ecosystem,
    ignored,
    ...(await parse(format, text, files)),
  };
}

export function noLockfile(folder: string, below: readonly string[], mustBeInGit: boolean): ChangelensError {
  const installed = Object.values(ecosystems).flatMap(({ manifest }) =>
    manifest && !mustBeInGit ? `or ${manifest.name} with ${manifest.installFolder}` : [],
  );
  return new ChangelensError("no-project", `No lockfile was found for ${folder}.`, {
    hint: below.length
      ? `Run this in a folder that has one: ${formatList(below)}.`
      : `Install the project's packages first. These can be read: ${[...allFormats().map(({ name, spread }) => (spread ? `a ${name}` : name)), ...installed].join(", ")}.`,
  });
}
