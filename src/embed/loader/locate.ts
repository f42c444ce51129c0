import { existsSync, realpathSync } from "node:fs";
import { createRequire } from "node:module";
import { isAbsolute, join } from "node:path";
import { fileURLToPath, pathToFileURL } from "node:url";
import { resolve } from "import-meta-resolve";
import { systemCode } from "../../io/files.ts";

/** Few packages list their changelog under `exports`, so a file that those hide is taken from the package's folder. */
export function pastExports(error: unknown, specifier: string, parentUrl: string | undefined): string {
  const [, name, file] = /^((?:@[^/]+\/)?[^/#]+)\/(.+)$/.exec(specifier) ?? [];
  const isHidden = systemCode(error) === "ERR_PACKAGE_PATH_NOT_EXPORTED" && parentUrl?.startsWith("file:");
  if (!isHidden || !parentUrl || !name || !file || file.split(/[\\/]/).includes("..")) throw error;
  const folders = createRequire(parentUrl).resolve.paths(specifier) ?? [];
  const folder = folders.find((candidate) => existsSync(join(candidate, name, "package.json")));
  if (!folder || !existsSync(join(folder, name, file))) throw error;
  return pathToFileURL(realpathSync(join(folder, name, file))).href;
}

/** The path of the file that `import` would find from `parent`, which is a URL or a path. An absolute one needs none. */
export function locate(specifier: string, parent: string | URL | undefined): string {
  if (parent === undefined) return isAbsolute(specifier) ? specifier : fileURLToPath(specifier);
  const parentUrl = typeof parent === "string" && isAbsolute(parent) ? pathToFileURL(parent).href : String(parent);
  try {
    return fileURLToPath(resolve(specifier, parentUrl));
  } catch (error) {
    return fileURLToPath(pastExports(error, specifier, parentUrl));
  }
}
