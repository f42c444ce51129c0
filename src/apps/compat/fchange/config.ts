import { dirname } from "node:path";
import * as v from "valibot";
import type { CommitFormatter } from "../../../io/config/author.ts";
import { type Config, type ConfigPlaces, findConfig, type LoadedConfig } from "../../../io/config/index.ts";
import { checkSettings } from "../support/settings.ts";

const PLACES: ConfigPlaces = { files: ["fchange.mjs", "fchange.js", "fchange.json", ".fchangerc"], key: "fchange" };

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
  const found = await findConfig(cwd, PLACES);
  if (!found) return { config: translate({}, ""), path: null, folder: cwd };
  return { config: translate(found.value, found.name), path: found.path, folder: dirname(found.path) };
}
