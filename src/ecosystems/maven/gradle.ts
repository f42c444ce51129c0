import { posix } from "node:path";
import { parse } from "smol-toml";
import * as v from "valibot";
import type { ProjectFiles } from "../../io/project-files.ts";
import { atRoot, type Dependency, type Locked, mapOf, readCompanion } from "../lockfile.ts";
import { exactVersion } from "../properties.ts";

export const CATALOG: RegExp = /^gradle\/[\w-]+\.versions\.toml$/;
export const LOCKFILE: RegExp = /(?:^|\/)gradle\.lockfile$/;
export const BUILD_SCRIPT: RegExp = /(?:^|\/)build\.gradle(?:\.kts)?$/;
const IN_SCRIPT = /^[^/\n]*?["']([a-z][\w-]*(?:\.[\w-]+)*:[a-z][\w.-]*)(?::[^"'\n]*)?["']/gim;
const CONFIGURATION = /implementation|api|only|classpath|processor|kapt|ksp|compile|runtime/i;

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
  const numberOf = (written: v.InferOutput<typeof version>): string | undefined => {
    const named = typeof written === "object" && written.ref ? versions.get(written.ref) : written;
    return typeof named === "object"
      ? [named.strictly, named.require, named.prefer].map(exactVersion).find(Boolean)
      : exactVersion(named);
  };
  const marker = (id: string | undefined): string => `${id}:${id}.gradle.plugin`;
  return [
    ...[...libraries.values()].map((item): [string, string | undefined] =>
      typeof item === "string"
        ? [item.split(":", 2).join(":"), exactVersion(item.split(":")[2])]
        : [item.module ?? `${item.group}:${item.name}`, numberOf(item.version)],
    ),
    ...[...plugins.values()].map((item): [string, string | undefined] =>
      typeof item === "string"
        ? [marker(item.split(":")[0]), exactVersion(item.split(":")[1])]
        : [marker(item.id), numberOf(item.version)],
    ),
  ];
}

function readLockfile(content: string): Dependency[] {
  const lines = content.split("\n").filter((line) => line.trim() && !/^(?:#|empty=)/.test(line));
  return lines.map((line) => {
    const [, name, version] = /^([^:\s]+:[^:\s]+):([^=\s]+)=/.exec(line) ?? [];
    if (!name || !version) throw new Error(`the line that starts with ${line.slice(0, 30)} locks nothing`);
    return { name, version };
  });
}

/** Version catalogs and lockfiles. Build scripts are code: they tell which packages are direct, but no version. */
export async function readGradleProject(_: string, files: ProjectFiles): Promise<Locked> {
  const paths = await files.paths();
  const readAll = <Value>(pattern: RegExp, read: (content: string, path: string) => Value[]): Promise<Value[]> =>
    Promise.all(
      paths
        .filter((path) => pattern.test(path))
        .map((path) => readCompanion(files, path, (content) => read(content, path))),
    ).then((all) => all.flat());
  const cataloged = await readAll(CATALOG, readCatalog);
  const scripted = await readAll(BUILD_SCRIPT, (script) =>
    [...script.matchAll(IN_SCRIPT)].flatMap(([line, name = ""]) =>
      CONFIGURATION.test(line.split(/["']/, 1)[0] ?? "") ? name : [],
    ),
  );
  const direct = new Set([...cataloged.map(([name]) => name), ...scripted]);
  const resolved = await readAll(LOCKFILE, (content, path) =>
    readLockfile(content).map((found) =>
      direct.has(found.name) ? { ...found, declared: { workspace: posix.dirname(path), alias: found.name } } : found,
    ),
  );
  const isResolved = new Set(resolved.map(({ name }) => name));
  const listed = cataloged.flatMap(([name, version]) =>
    version && !isResolved.has(name) ? { name, version, declared: atRoot(name) } : [],
  );
  const known = new Set([...isResolved, ...listed.map(({ name }) => name)]);
  return { dependencies: [...resolved, ...listed], unlocked: [...direct].filter((name) => !known.has(name)) };
}
