import * as v from "valibot";
import type { ProjectFiles } from "../../../io/project-files.ts";
import { findWorkspaces } from "../../../io/workspaces.ts";
import { type Declaration, type Dependency, type Locked, mapOf, readCompanion, unpublished } from "../../lockfile.ts";

/** What a package.json, or its copy in a lockfile, asks for: ranges by name. */
export interface Requirements {
  requires: ReadonlyMap<string, string>;
  /** These are direct too, but need not be installed. */
  peers?: ReadonlyMap<string, string>;
}

const ranges = v.optional(mapOf(v.string()), {});

export const requirements: v.GenericSchema<unknown, Requirements> = v.pipe(
  v.object({ dependencies: ranges, devDependencies: ranges, optionalDependencies: ranges, peerDependencies: ranges }),
  v.transform((groups) => ({
    requires: new Map([...groups.devDependencies, ...groups.dependencies, ...groups.optionalDependencies]),
    peers: groups.peerDependencies,
  })),
);

export const withPeers = ({ requires, peers }: Requirements): Map<string, string> =>
  new Map([...(peers ?? []), ...requires]);

const manifest = v.object({ name: v.fallback(v.optional(v.string()), undefined) });

export interface Workspace extends Requirements {
  folder: string;
  name?: string | undefined;
}

/** A protocol that leads to the project's own code. */
export const LOCAL: RegExp = /^(?:workspace|link|file|portal|root):/;

/** `@scope/name@rest` as its name and the rest. */
export function splitAtName(descriptor: string): [name: string, rest: string] {
  const at = descriptor.indexOf("@", 1);
  return at < 0 ? [descriptor, ""] : [descriptor.slice(0, at), descriptor.slice(at + 1)];
}

/** A package by what it resolved to: a version, a folder (which gives null), or an address. */
export function resolved(name: string, resolution: string, registry?: string): Dependency | null {
  if (LOCAL.test(resolution)) return null;
  return /^\d[\w.+-]*$/.test(resolution) ? { name, version: resolution, registry } : unpublished(name, resolution);
}

/** The direct dependencies with all the others. `find` gives null for a local package, and undefined for a lost one. */
export function lockedFrom(
  workspaces: readonly Workspace[],
  find: (declared: Declaration, range: string, workspace: Workspace) => Dependency | null | undefined,
  everything: readonly (Dependency | null)[],
): Locked {
  const own = new Set(workspaces.map(({ name }) => name));
  const locked: Locked = { dependencies: everything.filter((found) => found !== null), unlocked: [] };
  for (const workspace of workspaces) {
    for (const [alias, range] of withPeers(workspace)) {
      const declared = { workspace: workspace.folder, alias };
      const found = find(declared, range, workspace);
      const mustBeLocked = workspace.requires.has(alias) && !own.has(alias) && !LOCAL.test(range);
      if (found) locked.dependencies.push({ ...found, declared });
      else if (found === undefined && mustBeLocked) locked.unlocked.push(alias);
    }
  }
  return locked;
}

function readWorkspace(files: ProjectFiles, folder: string): Promise<Workspace> {
  return readCompanion(files, folder ? `${folder}/package.json` : "package.json", (text) => {
    const value = JSON.parse(text);
    return { folder, ...v.parse(manifest, value), ...v.parse(requirements, value) };
  });
}

/** The root and its workspaces, for a lockfile that does not list them. */
export async function readWorkspaces(files: ProjectFiles): Promise<Workspace[]> {
  const workspaces: Workspace[] = [];
  for (const folder of ["", ...(await findWorkspaces(files))]) workspaces.push(await readWorkspace(files, folder));
  return workspaces;
}
