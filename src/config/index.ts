import { existsSync } from "node:fs";
import { dirname, join, relative, resolve } from "node:path";
import { pathToFileURL } from "node:url";
import { decode } from "../io/decode.ts";
import { readBytes } from "../io/files.ts";
import { ChangelensError } from "../model/errors.ts";
import type { Config } from "./schema.ts";

export type { Config, HistoryConfig } from "./schema.ts";

/** In the order in which they are looked for. The `changelens` key of package.json comes after them. */
const CONFIG_FILES: readonly string[] = [
  "changelens.config.json",
  "changelens.config.js",
  "changelens.config.mjs",
  "changelens.config.cjs",
];

export interface LoadedConfig {
  config: Config;
  /** The file that it came from, which may be a package.json; null if there is none. */
  path: string | null;
  /** What paths in the configuration start from. */
  folder: string;
}

const reasonOf = (cause: unknown): string =>
  String(cause instanceof Error ? cause.message : cause)
    .replace(/\s+/g, " ")
    .slice(0, 300);

const readText = async (path: string, name: string): Promise<string> =>
  (await decode(await readBytes(path, name), name)).text;

function parseJson(text: string, name: string): unknown {
  try {
    return JSON.parse(text);
  } catch (cause) {
    const position = /position (\d+)/.exec(String(cause))?.[1];
    const place = position ? ` at line ${text.slice(0, Number(position)).split("\n").length}` : "";
    throw new ChangelensError("bad-config", `${name} is not valid JSON${place}.`, {
      hint: `${reasonOf(cause).replace(/ in JSON at position.*/, "")}.`,
      cause,
    });
  }
}

/** The value in a JSON file, or the default export of a JavaScript one, unchecked. The JavaScript is run. */
export async function readConfigFile(path: string, name: string = path): Promise<unknown> {
  const text = await readText(path, name);
  if (!/\.[cm]?js$/i.test(path)) return parseJson(text, name);
  try {
    return (await import(pathToFileURL(path).href)).default;
  } catch (cause) {
    throw new ChangelensError("bad-config", `${name} could not be loaded: ${reasonOf(cause)}`, {
      hint: "End its name in .mjs for `export default`, or in .cjs for `module.exports`.",
      cause,
    });
  }
}

async function readManifestKey(path: string, name: string): Promise<unknown> {
  const text = await readText(path, name);
  // A package.json that says nothing of us is not ours to find fault with.
  return text.includes('"changelens"') ? Reflect.get(Object(parseJson(text, name)), "changelens") : undefined;
}

async function loaded(value: unknown, path: string, name: string): Promise<LoadedConfig> {
  const { checkConfig } = await import("./check.ts");
  return { config: checkConfig(value, name), path, folder: dirname(path) };
}

/** The configuration in `file`, or else the nearest one from `cwd` up to the top of its repository. */
export async function loadConfig(cwd: string, file?: string): Promise<LoadedConfig> {
  if (file !== undefined) {
    const path = resolve(cwd, file);
    const read = /(?:^|[\\/])package\.json$/.test(file) ? readManifestKey : readConfigFile;
    return loaded(await read(path, file), path, file);
  }
  for (let folder = resolve(cwd); ; folder = dirname(folder)) {
    const path = [...CONFIG_FILES, "package.json"].map((name) => join(folder, name)).find(existsSync);
    if (path) {
      const [name, isManifest] = [relative(cwd, path), path.endsWith("package.json")];
      const value = await (isManifest ? readManifestKey : readConfigFile)(path, name);
      if (!isManifest || value !== undefined) return loaded(value, path, name);
    }
    if (isTop(folder)) return { config: {}, path: null, folder: resolve(cwd) };
  }
}

/** Outside a repository the search ends at once: a file in a shared folder such as /tmp could be anyone's code. */
function isTop(folder: string): boolean {
  if (existsSync(join(folder, ".git"))) return true;
  for (let above = folder; dirname(above) !== above; above = dirname(above)) {
    if (existsSync(join(dirname(above), ".git"))) return false;
  }
  return true;
}
