import { createRequire } from "node:module";
import { dirname, join, resolve } from "node:path";
import { pathToFileURL } from "node:url";
import { compileFunction, constants } from "node:vm";
import { ChangelensError } from "../../../core/model/errors.ts";
import { writeAtomically } from "../../../io/files.ts";
import { readText } from "../../../io/read-text.ts";
import { rejectIfAbandoned } from "../../../io/watchdog.ts";
import { debugOf } from "./debug.ts";
import type { Script, ScriptData } from "./types.ts";

const DATA_FILE = "release-notes-data.json";
const SIGNATURE = "It must export a function (data, callback), and call callback with the data for the template.";

function scriptFailure(name: string, cause: unknown): ChangelensError {
  debugOf("process")("%O", cause);
  // An error from another realm is no instance of ours.
  const reason = String(Object(cause).message ?? cause);
  return new ChangelensError("command-failed", `${name} failed: ${reason}`, {
    hint: "Set DEBUG=release-notes:* to see where.",
    cause,
  });
}

/** The tool runs a script as CommonJS even in a package of ES modules, where `require` would refuse it. */
async function evaluate(path: string, text: string): Promise<unknown> {
  const module = { exports: {} };
  const scope = {
    module,
    exports: module.exports,
    require: createRequire(path),
    __filename: path,
    __dirname: dirname(path),
  };
  let body: ReturnType<typeof compileFunction>;
  try {
    const importModuleDynamically = constants.USE_MAIN_CONTEXT_DEFAULT_LOADER;
    body = compileFunction(text, Object.keys(scope), { filename: path, importModuleDynamically });
  } catch {
    return import(pathToFileURL(path).href);
  }
  body.apply(module.exports, Object.values(scope));
  return module.exports;
}

async function loadScript(file: string): Promise<Script> {
  const text = await readText(file);
  const exported = await evaluate(resolve(file), text).catch((cause: unknown) => {
    throw scriptFailure(`The script ${file}`, cause);
  });
  const script: unknown = typeof exported === "function" ? exported : Object(exported).default;
  if (typeof script === "function") return script as Script;
  throw new ChangelensError("bad-config", `The script ${file} exports no function.`, { hint: SIGNATURE });
}

/** What a script, or the file that holds one, gives to its callback. */
export async function runScript(given: string | Script, data: Omit<ScriptData, "debug">): Promise<object> {
  const isFile = typeof given === "string";
  const [script, name] = isFile ? [await loadScript(given), `The script ${given}`] : [given, "The script"];
  const debug = debugOf(isFile ? "externalscript" : "externalfunction");
  const calledBack = new Promise<object>((done, fail) => {
    const callback = (result: object = {}): void => {
      debug("The script gave %O", result);
      done(result);
    };
    const call = async (): Promise<unknown> => script({ ...data, debug }, callback);
    call().catch((cause: unknown) => fail(scriptFailure(name, cause)));
  });
  return rejectIfAbandoned(
    calledBack,
    new ChangelensError("command-failed", `${name} never called back.`, { hint: SIGNATURE }),
  );
}

/** Saves the data beside a script, to debug it with, and gives the failure with a word on that. */
export async function withSavedData(error: ChangelensError, script: string, data: object): Promise<ChangelensError> {
  const path = join(dirname(script), DATA_FILE);
  try {
    await writeAtomically(path, `${JSON.stringify(data, null, 2)}\n`);
  } catch {
    return error;
  }
  return new ChangelensError(error.code, error.message, {
    hint: `${error.hint} The data is in ${path}.`,
    cause: error,
  });
}
