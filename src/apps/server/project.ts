import { basename } from "node:path";
import { readOptionalPackageJson } from "../../io/config/files.ts";
import type { Context } from "../../io/context.ts";
import { findInstalled, safeFolder } from "../../sources/manifest.ts";
import type { Project } from "./protocol.ts";

/** The dependencies that the project in the working folder declares and has installed. */
export async function readProject(context: Context): Promise<Project> {
  const manifest = Object(await readOptionalPackageJson(context.cwd));
  const declared = { ...manifest.dependencies, ...manifest.optionalDependencies, ...manifest.devDependencies };
  const names = Object.keys(declared).filter((name) => safeFolder(name) === name);
  const found = await Promise.all(names.map((name) => findInstalled(name, context)));
  return {
    name: typeof manifest.name === "string" ? manifest.name : basename(context.cwd),
    dependencies: names.flatMap((name, index) => (found[index] ? { name, version: found[index].version } : [])),
  };
}
