import * as v from "valibot";
import type { ProjectFiles } from "../../../io/project-files.ts";
import { type Dependency, type Locked, mapOf, unpublished } from "../../lockfile.ts";
import { LOCAL, lockedFrom, readWorkspaces, requirements, resolved, splitAtName } from "./package-json.ts";

const text = v.optional(v.string());
const installed = v.object({ name: text, version: text, resolved: text, link: v.optional(v.boolean()) });
const lockfile = v.object({
  lockfileVersion: v.optional(v.number()),
  packages: v.optional(v.record(v.string(), v.unknown())),
  dependencies: v.optional(v.unknown()),
});
const tree = mapOf(
  v.object({ version: v.string(), resolved: v.fallback(text, undefined), dependencies: v.optional(v.unknown()) }),
);

const MODULES = "node_modules/";

function fromEntry(path: string, value: unknown): Dependency | null {
  const { name = path.slice(path.lastIndexOf(MODULES) + MODULES.length), ...entry } = v.parse(installed, value);
  const address = entry.resolved ?? "";
  if (entry.link || !entry.version || LOCAL.test(address)) return null;
  // Every registry has the version in a tarball's address. Any other address was written in package.json.
  const isPublished = !address || (!/^git/.test(address) && address.includes(entry.version.replace(/\+.*/, "")));
  return isPublished
    ? { name, version: entry.version, registry: entry.resolved }
    : unpublished(name, address, entry.version);
}

function fromPackages(packages: Record<string, unknown>): Locked {
  const entries = Object.entries(packages);
  const copies = new Map(
    entries.filter(([path]) => path.includes(MODULES)).map(([path, value]) => [path, fromEntry(path, value)]),
  );
  const workspaces = entries
    .filter(([path]) => !path.includes(MODULES) && !path.startsWith("../"))
    .map(([folder, value]) => ({ folder, ...v.parse(requirements, value) }));
  const nearest = (folder: string, alias: string): Dependency | null | undefined => {
    const segments = folder.split("/").filter(Boolean);
    for (let depth = segments.length; depth >= 0; depth--) {
      const path = [...segments.slice(0, depth), MODULES + alias].join("/");
      if (copies.has(path)) return copies.get(path);
    }
    return undefined;
  };
  return lockedFrom(
    workspaces,
    ({ workspace, alias }, range) => {
      const found = nearest(workspace, alias);
      return found && !found.isUnpublished && /^https?:/.test(range) ? unpublished(found.name, range) : found;
    },
    [...copies.values()],
  );
}

function fromTreeEntry(alias: string, entry: { version: string; resolved?: string | undefined }): Dependency | null {
  const [name, version] = entry.version.startsWith("npm:")
    ? splitAtName(entry.version.slice(4))
    : [alias, entry.version];
  return resolved(name, version, entry.resolved);
}

async function fromTree(dependencies: unknown, files: ProjectFiles): Promise<Locked> {
  const top = v.parse(tree, dependencies);
  const entries = [...top];
  for (const [, entry] of entries) for (const inner of v.parse(tree, entry.dependencies)) entries.push(inner);
  return lockedFrom(
    await readWorkspaces(files),
    ({ alias }) => {
      const entry = top.get(alias);
      return entry && fromTreeEntry(alias, entry);
    },
    entries.map(([alias, entry]) => fromTreeEntry(alias, entry)),
  );
}

/** package-lock.json and npm-shrinkwrap.json, in versions 1 to 3. */
export function readNpmLock(content: string, files: ProjectFiles): Locked | Promise<Locked> {
  const { lockfileVersion, packages, dependencies } = v.parse(lockfile, JSON.parse(content));
  if (packages) return fromPackages(packages);
  // Version 1 leaves the key out when nothing is installed.
  if (lockfileVersion !== 1 && !dependencies) throw new Error("it lists no packages");
  return fromTree(dependencies, files);
}
