import { existsSync } from "node:fs";
import { basename, dirname, join, relative } from "node:path";
import * as v from "valibot";
import { foldersAbove } from "../../author/project.ts";
import type { CommitFormatter } from "../../config/author.ts";
import { type Config, type LoadedConfig, readConfigFile } from "../../config/index.ts";
import { checkSettings } from "../support/settings.ts";

const FILES = ["fchange.mjs", "fchange.js", "fchange.json", ".fchangerc", "package.json"];

export const DEFAULTS: { folders: string[]; commitFormat: string; types: string[]; bypassPatterns: string[] } = {
  folders: [],
  commitFormat: "{type}({pkg}): {message}",
  types: ["feat", "fix", "chore", "docs", "refactor", "ci"],
  bypassPatterns: [],
};

const list = v.array(v.string("a list of strings"), "a list of strings");
const formatter = v.custom<CommitFormatter>((value) => typeof value === "function");
const ENTRIES = {
  $schema: v.optional(v.string("a string")),
  folders: v.optional(list, DEFAULTS.folders),
  commitFormat: v.optional(v.union([v.string(), formatter], "a string or a function"), DEFAULTS.commitFormat),
  types: v.optional(list, DEFAULTS.types),
  bypassPatterns: v.optional(list, DEFAULTS.bypassPatterns),
};
const HINT = `Its keys are ${Object.keys(DEFAULTS).join(", ")}. A JavaScript file gives it as its default export.`;

function translate(value: unknown, name: string): Config {
  const { folders, commitFormat, types, bypassPatterns } = checkSettings(
    ENTRIES,
    value,
    `The configuration in ${name}`,
    HINT,
  );
  const format = typeof commitFormat === "string" ? commitFormat.replaceAll("{pkg}", "{package}") : commitFormat;
  return { changelog: "CHANGELOG.md", folders, commit: { format, types, bypassPatterns } };
}

/** fchange's configuration as ours: the first of its files, from `cwd` up to the top of the repository. */
export async function loadFchangeConfig(cwd: string): Promise<LoadedConfig> {
  const above = foldersAbove(cwd);
  // Outside a repository, a script further up could be anyone's.
  const folders = existsSync(join(above.at(-1) ?? cwd, ".git")) ? above : [cwd];
  for (const path of folders.flatMap((folder) => FILES.map((name) => join(folder, name))).filter(existsSync)) {
    const name = relative(cwd, path);
    const content = await readConfigFile(path, name);
    const isManifest = basename(path) === "package.json";
    const value = isManifest ? Reflect.get(Object(content), "fchange") : content;
    if (!isManifest || value !== undefined) return { config: translate(value, name), path, folder: dirname(path) };
  }
  return { config: translate({}, ""), path: null, folder: cwd };
}
