import { posix } from "node:path";
import * as v from "valibot";
import type { ProjectFiles } from "../../io/project-files.ts";
import { select, textAt } from "../../io/xml.ts";
import { type Dependency, type Locked, mapOf, readParts } from "../lockfile.ts";
import { exactVersion } from "../properties.ts";
import { expanderFor, readBuildFile } from "./msbuild.ts";
import { readFeeds } from "./sources.ts";

const PROJECT = /^(?!(?:.*\/)?(?:bin|obj)\/).*\.(?:(?:cs|fs|vb)proj|props|targets)$/i;
const LOCKFILE = /^(?!(?:.*\/)?(?:bin|obj)\/)(?:.*\/)?packages\.lock\.json$/i;

export const PARTS: RegExp = new RegExp(`${PROJECT.source}|${LOCKFILE.source}`, "i");

const ITEMS = ["PackageReference", "PackageVersion", "GlobalPackageReference"];

const packages = mapOf(v.object({ type: v.string(), resolved: v.optional(v.string()) }));
const lockfile = v.objectWithRest({ version: v.number() }, v.unknown());

/** Before format 3 the frameworks are under `dependencies`, and from then on at the top. */
function readLock(content: string, workspace: string): Dependency[] {
  const { version, ...rest } = v.parse(lockfile, JSON.parse(content));
  const targets =
    version < 3
      ? Object.values(Object(rest.dependencies))
      : Object.values(rest).map((target) => Object(target).dependencies);
  return targets
    .flatMap((target) => [...v.parse(packages, target)])
    .flatMap(([name, { type, resolved }]) =>
      resolved
        ? { name, version: resolved, ...(type === "Direct" && { declared: { workspace, alias: name.toLowerCase() } }) }
        : [],
    );
}

/** Every project's packages.lock.json or, without one, its references and the central versions. */
export async function readDotnetProjects(_: string, files: ProjectFiles): Promise<Locked> {
  const [parsed, feedOf] = [await readParts(files, PROJECT, readBuildFile), await readFeeds(files)];
  const locks = await readParts(files, LOCKFILE, (text, path) =>
    readLock(text, posix.dirname(path)).map((found) => ({ ...found, registry: feedOf(found.name, path) })),
  );
  const resolved = [...locks.values()].flat();
  const lockedIn = new Set(
    resolved.flatMap(({ declared }) => (declared ? [`${declared.workspace} ${declared.alias}`, declared.alias] : [])),
  );
  const [written, unversioned, inexact]: [Dependency[], string[], string[]] = [[], [], []];
  for (const [path, { xml }] of parsed) {
    const items = ITEMS.flatMap((item) =>
      ["ItemGroup", "Choose/*/ItemGroup"].flatMap((group) => select(xml, `${group}/${item}`)),
    );
    const fill = expanderFor(path, parsed);
    for (const item of items) {
      const name = fill(item.attributes.Include ?? item.attributes.Update)?.trim() ?? "";
      const alias = name.toLowerCase();
      if (!/^[\w.-]+$/.test(name) || lockedIn.has(path.endsWith("proj") ? `${posix.dirname(path)} ${alias}` : alias))
        continue;
      const text = ["VersionOverride", "Version", "version"]
        .map((field) => item.attributes[field] ?? textAt(item, field))
        .find(Boolean);
      const version = exactVersion(fill(text));
      if (version) written.push({ name, version, registry: feedOf(name, path), declared: { workspace: path, alias } });
      else if (text) inexact.push(name);
      else if (item.attributes.Include) unversioned.push(name);
    }
  }
  const dependencies = [...resolved, ...written];
  const known = new Set(dependencies.map(({ name }) => name.toLowerCase()));
  return { dependencies, unlocked: [...inexact, ...unversioned.filter((name) => !known.has(name.toLowerCase()))] };
}
