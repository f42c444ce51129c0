import { existsSync } from "node:fs";
import { join, relative } from "node:path";
import { parse, TomlError } from "smol-toml";
import { ChangelensError } from "../../../core/model/errors.ts";
import { foldersInRepository } from "../../../io/folders.ts";
import { type Edit, planEdit, readTextFile, type TextFile } from "../../../io/text-file.ts";
import type { Project } from "../../project.ts";
import { cannotBump } from "./manifest.ts";

export function parseToml({ text, name }: Pick<TextFile, "text" | "name">): unknown {
  try {
    return parse(text);
  } catch (cause) {
    const place = cause instanceof TomlError ? ` at line ${cause.line}` : "";
    throw new ChangelensError("unsafe-edit", `${name} is not valid TOML${place}.`, {
      hint: "Fix it, or release without --bump.",
      cause,
    });
  }
}

/** `key` has dots between its parts. */
export const valueAt = (toml: unknown, key: string): unknown =>
  key
    .split(".")
    .reduce((table, name) => (table && typeof table === "object" ? Reflect.get(table, name) : undefined), toml);

export function stringAt(toml: unknown, key: string): string | undefined {
  const value = valueAt(toml, key);
  return typeof value === "string" ? value : undefined;
}

/** The parser tells no positions, so each string that could be the one is changed in turn, until the key has the version. */
export function withVersionAt(file: TextFile, keys: readonly string[], version: string): Promise<Edit> {
  let { text } = file;
  for (const key of keys) {
    const before = text;
    const candidates = [...before.matchAll(/(?<=version["']?[ \t]*=[ \t]*["'])[\w.!+-]+(?=["'])/g)].map(
      ({ 0: old, index }) => before.slice(0, index) + version + before.slice(index + old.length),
    );
    const isSet = (candidate: string): boolean => stringAt(parseToml({ ...file, text: candidate }), key) === version;
    const changed = [before, ...candidates].find(isSet);
    if (changed === undefined) throw cannotBump(file, version, `${key} is not a plain string`);
    text = changed;
  }
  return planEdit(file, text);
}

/** A workspace keeps one lockfile at its top. */
export async function readLockfile({ folder, cwd }: Project, name: string): Promise<TextFile | undefined> {
  for (const home of foldersInRepository(folder)) {
    const path = join(home, name);
    if (existsSync(path)) return readTextFile(path, { name: relative(cwd, path) });
  }
  return undefined;
}

/** A lockfile's text with this version in each `[[package]]` that `isOwn` accepts. */
export function withLockedVersion(file: TextFile, isOwn: (entry: unknown) => boolean, version: string): string {
  parseToml(file);
  return file.text.replace(/(?<=^\[\[package\]\]\n)(?:\w+ = .*[^[\n]\n)+/gm, (entry) =>
    isOwn(parseToml({ ...file, text: entry })) ? entry.replace(/(?<=^version = ")[^"]*/m, version) : entry,
  );
}
