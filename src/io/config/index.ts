import { basename, dirname, join, relative, resolve } from "node:path";
import { ChangelensError } from "../../core/model/errors.ts";
import { filesNamed, foldersInRepository } from "../folders.ts";
import { readConfigFile, readJsonFile } from "./files.ts";
import type { Config } from "./schema.ts";

export type { Config } from "./schema.ts";

/** Where a tool keeps its configuration. */
export interface ConfigPlaces {
  /** In the order in which they are looked for. */
  files: readonly string[];
  /** Its key of package.json, which comes after them. */
  key: string;
}

/** A configuration that has not been checked. */
export interface FoundConfig {
  value: unknown;
  path: string;
  /** What messages call the file. */
  name: string;
}

export interface LoadedConfig {
  config: Config;
  /** The file that it came from, which may be a package.json; null if there is none. */
  path: string | null;
  /** What paths in the configuration start from. */
  folder: string;
}

const OWN: ConfigPlaces = {
  files: ["changelens.config.json", "changelens.config.js", "changelens.config.mjs", "changelens.config.cjs"],
  key: "changelens",
};

/** Null for a package.json without the key. */
async function readConfig(path: string, name: string, { key }: ConfigPlaces): Promise<FoundConfig | null> {
  if (basename(path).toLowerCase() !== "package.json") return { value: await readConfigFile(path, name), path, name };
  const value = await readJsonFile(path, name, key);
  return value === undefined ? null : { value, path, name };
}

/** The nearest configuration, from `cwd` up to the top of its repository. */
export async function findConfig(cwd: string, places: ConfigPlaces): Promise<FoundConfig | null> {
  for (const folder of foldersInRepository(resolve(cwd))) {
    const [file] = filesNamed(folder, [...places.files, "package.json"]);
    const path = file && join(folder, file);
    const found = path && (await readConfig(path, relative(cwd, path), places));
    if (found) return found;
  }
  return null;
}

async function namedConfig(cwd: string, file: string): Promise<FoundConfig> {
  const found = await readConfig(resolve(cwd, file), file, OWN);
  if (found) return found;
  throw new ChangelensError("bad-config", `${file} has no "${OWN.key}" key.`, {
    hint: "Put the configuration under that key, or leave --config out.",
  });
}

/** The configuration in `file`, or else the nearest one. */
export async function loadConfig(cwd: string, file?: string): Promise<LoadedConfig> {
  const found = await (file === undefined ? findConfig(cwd, OWN) : namedConfig(cwd, file));
  if (!found) return { config: {}, path: null, folder: resolve(cwd) };
  const { checkConfig } = await import("./check.ts");
  return { config: checkConfig(found.value, found.name), path: found.path, folder: dirname(found.path) };
}
