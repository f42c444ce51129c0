import { existsSync } from "node:fs";
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import { inspect } from "node:util";
import { ChangelensError } from "../../core/model/errors.ts";
import { decode } from "../decode.ts";
import { readBytes } from "../files.ts";
import { readText } from "../read-text.ts";

export type PackageJson = Readonly<Record<string, unknown>>;

/** Text that is copied from a web page may be indented with non-breaking spaces. Strings keep theirs. */
const withPlainSpaces = (json: string): string =>
  json.replace(/"[^"\\\n]*(?:\\.[^"\\\n]*)*"?|\u00a0/g, (part) => (part === "\u00a0" ? " " : part));

/** Node's own message often has no position, and quotes the file in its place. */
async function notJson(text: string, name: string, cause: unknown): Promise<ChangelensError> {
  if (!text.trim()) return new ChangelensError("bad-config", `${name} is empty.`, { hint: "Write {} in it.", cause });
  const { faultLine } = await import("./json-fault.ts");
  const line = faultLine(text);
  return new ChangelensError("bad-config", `${name} is not valid JSON${line ? ` at line ${line}` : ""}.`, {
    hint: "JSON has double quotes around keys and text, \\\\ for a backslash, no comments, and no comma before } or ].",
    cause,
  });
}

async function parseJson(written: string, name: string): Promise<unknown> {
  const text = written.includes("\u00a0") ? withPlainSpaces(written) : written;
  try {
    return JSON.parse(text);
  } catch (cause) {
    throw await notJson(text, name, cause);
  }
}

/** A few words are too few to guess a code page by, and a garbled pattern would match nothing, without a sign. */
function checkLegible(settings: unknown, name: string): void {
  if (!/[^\n -~]/.test(inspect(settings, { depth: 10 }))) return;
  throw new ChangelensError("bad-config", `${name} is not UTF-8, so its settings may be misread.`, {
    hint: "Save it as UTF-8.",
  });
}

/** The settings in a JSON file, or under one of its keys. */
export async function readJsonFile(path: string, name: string = path, key?: string): Promise<unknown> {
  const { text, warnings } = await decode(await readBytes(path, name), name);
  // A file that says nothing of the tool is not ours to find fault with.
  if (key && !text.includes(`"${key}"`)) return undefined;
  const content = await parseJson(text.replace(/\r\n?/g, "\n"), name);
  const settings = key ? Object(content)[key] : content;
  if (warnings.length > 0) checkLegible(settings, name);
  return settings;
}

async function importDefault(path: string, name: string): Promise<unknown> {
  const { encoding } = await decode(await readBytes(path, name), name);
  if (encoding.startsWith("utf-16")) {
    throw new ChangelensError("bad-config", `${name} is in UTF-16, which Node cannot run.`, {
      hint: "Save it as UTF-8.",
    });
  }
  const { default: settings } = await import(pathToFileURL(path).href).catch((cause: unknown) => {
    const reason = String(cause instanceof Error ? cause.message : cause).replace(/\s+/g, " ");
    throw new ChangelensError("bad-config", `${name} could not be loaded: ${reason.slice(0, 300)}`, {
      hint: "Run it with node to see where. Its name must end in .mjs for `export default`, or .cjs for `module.exports`.",
      cause,
    });
  });
  if (encoding !== "utf-8") checkLegible(settings, name);
  return settings;
}

/** The value in a JSON file, or the default export of a JavaScript one, unchecked. The JavaScript is run. */
export function readConfigFile(path: string, name: string = path): Promise<unknown> {
  return /\.[cm]?js$/i.test(path) ? importDefault(path, name) : readJsonFile(path, name);
}

/** A folder's package.json, for a result that depends on it: empty if there is none, and an error if it is broken. */
export async function readPackageJson(folder: string): Promise<PackageJson> {
  const path = join(folder, "package.json");
  return existsSync(path) ? Object(await parseJson(await readText(path, "package.json"), "package.json")) : {};
}

/** The same where the file is only a help, and a broken one counts as empty. */
export const readOptionalPackageJson = (folder: string): Promise<PackageJson> =>
  readPackageJson(folder).catch(() => ({}));
