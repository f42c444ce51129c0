import { existsSync } from "node:fs";
import { dirname, resolve } from "node:path";
import { ChangelensError } from "../../../core/model/errors.ts";
import { readJsonFile, readOptionalPackageJson, readPackageJson } from "../../../io/config/files.ts";
import type { Git } from "../../../io/git.ts";
import { checkOptions, type Options, type Values } from "./options.ts";
import { checkTrust } from "./trust.ts";

function asObject(value: unknown, name: string): Values {
  if (typeof value === "object" && !Array.isArray(value)) return { ...value };
  throw new ChangelensError("bad-config", `${name} is not a JSON object.`, { hint: 'Write it as { "key": "value" }.' });
}

/** Always JSON, whatever it is called: a file that the configuration names is never run. */
async function readObject(path: string, isOptional: boolean): Promise<Values> {
  return isOptional && !existsSync(path) ? {} : asObject(await readJsonFile(path), path);
}

async function isInMonorepo({ repository }: Values): Promise<boolean> {
  if (Object(repository).directory) return true;
  for (let folder = resolve(); dirname(folder) !== folder; folder = dirname(folder)) {
    if ((await readOptionalPackageJson(dirname(folder))).workspaces) return true;
  }
  return false;
}

async function readVersion(file: string): Promise<string | undefined> {
  const { version } = await readObject(file, false);
  return version ? String(version) : undefined;
}

/** The flags, over package.json, over the configuration file, over the defaults. */
export async function loadOptions(flags: Values, git: Git): Promise<Options> {
  const manifest = await readPackageJson(".");
  const configured = {
    ...(await readObject(String(flags.config ?? ".auto-changelog"), flags.config === undefined)),
    ...asObject(manifest["auto-changelog"] ?? {}, '"auto-changelog" in package.json'),
  };
  const options = checkOptions(configured, flags);
  if (!flags.unsafeConfig) await checkTrust(options, (key) => key in configured && !(key in flags), git);

  if (!options.autodetectMonorepoDisabled && (await isInMonorepo(manifest))) {
    options.tagPrefix ||= manifest.name ? `${manifest.name}@` : "";
    options.stripTagPrefix = true;
  }
  if (options.package) {
    options.latestVersion ||= await readVersion(options.package === true ? "package.json" : options.package);
  }
  return options;
}
