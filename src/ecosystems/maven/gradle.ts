import { posix } from "node:path";
import { parse } from "smol-toml";
import * as v from "valibot";
import type { ProjectFiles } from "../../io/project-files.ts";
import { type Dependency, type Locked, mapOf, readParts } from "../lockfile.ts";
import { exactVersion } from "../properties.ts";
import { BUILD_SCRIPT, type BuildScript, pluginMarker, readBuildScript } from "./build-script.ts";
import { PUBLIC_REPOSITORY, repositoryFinder } from "./repositories.ts";

export const CATALOG: RegExp = /\.versions\.toml$/;
export const LOCKFILE: RegExp = /(?:^|\/)(?:buildscript-|settings-)?gradle\.lockfile$/;

const text = v.optional(v.string());
const version = v.optional(v.union([v.string(), v.object({ ref: text, strictly: text, require: text, prefer: text })]));
const entry = v.union([v.string(), v.object({ module: text, group: text, name: text, id: text, version })]);
const catalog = v.object({
  versions: v.optional(mapOf(version), {}),
  libraries: v.optional(mapOf(entry), {}),
  plugins: v.optional(mapOf(entry), {}),
});

/** Each library and plugin, with its version if that is exact. */
function readCatalog(content: string): [name: string, version: string | undefined][] {
  const { versions, libraries, plugins } = v.parse(catalog, parse(content));
  // "1.2!!" is short for a strict version.
  const exact = (written: string | undefined): string | undefined => exactVersion(written?.replace(/!!$/, ""));
  const numberOf = (written: v.InferOutput<typeof version>): string | undefined => {
    const named = typeof written === "object" && written.ref ? versions.get(written.ref) : written;
    return typeof named === "object"
      ? [named.strictly, named.require, named.prefer].map(exact).find(Boolean)
      : exact(named);
  };
  return [
    ...[...libraries.values()].map((item): [string, string | undefined] =>
      typeof item === "string"
        ? [item.split(":", 2).join(":"), exact(item.split(":")[2])]
        : [item.module ?? `${item.group}:${item.name}`, numberOf(item.version)],
    ),
    ...[...plugins.values()].map((item): [string, string | undefined] =>
      typeof item === "string"
        ? [pluginMarker(item.split(":")[0]), exact(item.split(":")[1])]
        : [pluginMarker(item.id), numberOf(item.version)],
    ),
  ];
}

function readLockfile(content: string): Dependency[] {
  return content.split("\n").flatMap((line, index) => {
    if (!line.trim() || /^(?:#|empty=)/.test(line)) return [];
    const [, name, version] = /^([^:\s]+:[^:\s]+):([^=\s]+)=/.exec(line) ?? [];
    if (!name || !version) throw new Error(`line ${index + 1} locks nothing`);
    return { name, version };
  });
}

function finderFor(scripts: readonly BuildScript[]): (name: string) => string | undefined {
  const addresses = scripts.flatMap(({ repositories }) => repositories).filter((address) => /^https?:/.test(address));
  const isPublic =
    scripts.some(({ usesPublicRepository }) => usesPublicRepository) ||
    addresses.some((address) => PUBLIC_REPOSITORY.test(address));
  const groups = scripts.flatMap((script) => script.groups);
  return repositoryFinder({ addresses, groups, central: isPublic ? undefined : addresses[0] });
}

/** Version catalogs and lockfiles. Build scripts tell which packages are direct, and where they come from. */
export async function readGradleProject(_: string, files: ProjectFiles): Promise<Locked> {
  const catalogs = await readParts(files, CATALOG, readCatalog);
  const scripts = [...(await readParts(files, BUILD_SCRIPT, readBuildScript)).values()];
  const properties = readBuildScript((await files.read("gradle.properties")) ?? "");
  const cataloged = [...catalogs.values()].flat().map(([name]) => name);
  const direct = new Set([...cataloged, ...scripts.flatMap(({ names }) => names)]);
  const resolved = [...(await readParts(files, LOCKFILE, readLockfile))].flatMap(([path, all]) =>
    all.map((found) =>
      direct.has(found.name) ? { ...found, declared: { workspace: posix.dirname(path), alias: found.name } } : found,
    ),
  );
  const isResolved = new Set(resolved.map(({ name }) => name));
  const listed = [...catalogs].flatMap(([workspace, all]) =>
    all.flatMap(([name, version]) =>
      version && !isResolved.has(name) ? { name, version, declared: { workspace, alias: name } } : [],
    ),
  );
  const known = new Set([...isResolved, ...listed.map(({ name }) => name)]);
  const registryOf = finderFor([...scripts, properties]);
  return {
    dependencies: [...resolved, ...listed].map((found) => ({ ...found, registry: registryOf(found.name) })),
    unlocked: [...direct].filter((name) => !known.has(name)),
  };
}
