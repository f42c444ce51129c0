import { posix } from "node:path";
import { ChangelensError } from "../core/model/errors.ts";
import { formatList } from "../core/model/phrases.ts";
import type { Ecosystem, LockfileFormat } from "../ecosystems/ecosystem.ts";
import { ecosystems } from "../ecosystems/index.ts";
import { type Locked, malformed } from "../ecosystems/lockfile.ts";
import { findIgnoringCase } from "../io/folders.ts";
import type { ProjectFiles } from "../io/project-files.ts";
import { folderOf } from "../sources/discovery/names.ts";

export interface Lockfile extends Locked {
  name: string;
  ecosystem: Ecosystem;
  /** Other lockfiles of the same ecosystem, which were not read. */
  ignored: string[];
}

export const lockfileNames = (): string[] =>
  Object.values(ecosystems).flatMap(({ lockfiles }) => lockfiles.map(({ name }) => name));

const isNamedLockfile = (path: string): boolean =>
  findIgnoringCase(lockfileNames(), posix.basename(path)) !== undefined;

export const isLockfile = (path: string): boolean => isNamedLockfile(path);

/** The folder of the project that a lockfile belongs to. */
export const projectFolderOf = (path: string): string => (isNamedLockfile(path) ? folderOf(path) : "");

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
    const text = await files.read(format.name);
    if (text !== null) present.push({ format, text });
  }
  const { manifest } = ecosystem;
  const manager = manifest && present.length > 1 && manifest.managerIn((await files.read(manifest.name)) ?? "");
  const named = present.find(({ format }) => format.manager === manager);
  const chosen = named ?? present[0];
  if (!chosen) return null;
  const ignored = named ? [] : present.slice(1).map(({ format }) => format.name);
  return { name: chosen.format.name, ecosystem, ignored, ...(await parse(chosen.format, chosen.text, files)) };
}

export function noLockfile(folder: string, below: readonly string[], mustBeInGit: boolean): ChangelensError {
  const installed = Object.values(ecosystems).flatMap(({ manifest }) =>
    manifest && !mustBeInGit ? `or ${manifest.name} with ${manifest.installFolder}` : [],
  );
  return new ChangelensError("no-project", `No lockfile was found for ${folder}.`, {
    hint: below.length
      ? `Run this in a folder that has one: ${formatList(below)}.`
      : `Install the project's packages first. These can be read: ${[...lockfileNames(), ...installed].join(", ")}.`,
  });
}
