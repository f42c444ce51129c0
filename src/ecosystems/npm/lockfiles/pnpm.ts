import * as v from "valibot";
import { parseYaml } from "../../../io/yaml.ts";
import { type Dependency, type Locked, mapOf, unpublished } from "../../lockfile.ts";
import { LOCAL, lockedFrom, resolved, splitAtName } from "./package-json.ts";

const reference = v.union([
  v.string(),
  v.pipe(
    v.object({ version: v.string() }),
    v.transform(({ version }) => version),
  ),
]);
const group = v.optional(mapOf(reference), {});
const importer = v.object({ dependencies: group, devDependencies: group, optionalDependencies: group });
const text = v.optional(v.string());
const entry = v.object({ name: text, version: text, resolution: v.optional(v.object({ tarball: text }), {}) });
const lockfile = v.object({
  ...importer.entries,
  lockfileVersion: v.string(),
  importers: v.optional(mapOf(importer)),
  packages: v.optional(mapOf(entry), {}),
});

/** Peers follow a version in brackets, and before format 6 after an underscore. */
const withoutPeers = (written: string): string =>
  written.replace(/\(.*/s, "").replace(/((?:^|\/)\d+\.\d[^/_]*)_.*/s, "$1");

/** `name@1.2.3`, `/name@1.2.3` before format 9, and `/name/1.2.3` before format 6. */
function fromKey(key: string): Dependency | null | undefined {
  const [, name, rest] = /^(?:\/((?:@[^/@]+\/)?[^/@]+))\/(\d.*)$/.exec(key) ?? [];
  if (name && rest) return resolved(name, rest);
  return /^\/?(?:@[\w.~-]+\/)?[\w.~-]+@/.test(key) ? resolved(...splitAtName(key.replace(/^\//, ""))) : undefined;
}

function fromReference(alias: string, written: string): Dependency | null {
  const target = withoutPeers(written);
  const aliased = fromKey(target);
  return aliased === undefined ? resolved(alias, target) : aliased;
}

/** pnpm-lock.yaml, in formats 5 to 9. */
export function readPnpmLock(content: string): Locked {
  // pnpm 11 puts a document for its own tools first. The graph in `snapshots` is half of the file, and not needed.
  const project = content.split(/^---[^\S\n]*$/m).findLast((part) => part.trim()) ?? "";
  const needed = project.split(/^(?=\w)/m).filter((section) => !section.startsWith("snapshots:"));
  const lock = v.parse(lockfile, parseYaml(needed.join("")));
  const workspaces = [...(lock.importers ?? new Map([[".", lock]]))].map(([path, groups]) => ({
    folder: path === "." ? "" : path,
    requires: new Map([...groups.devDependencies, ...groups.dependencies, ...groups.optionalDependencies]),
  }));
  const everything = [...lock.packages].map(([key, { name, version, resolution }]) => {
    if (LOCAL.test(key)) return null;
    const found = fromKey(withoutPeers(key)) ?? (name ? unpublished(name, withoutPeers(key)) : null);
    return found && { ...found, ...(found.isUnpublished ? { sortsAs: version } : { registry: resolution.tarball }) };
  });
  // An importer gives only the version. Where it came from is under `packages`.
  const byVersion = new Map(everything.map((found) => [`${found?.name}@${found?.version}`, found]));
  const find = (alias: string, written: string): Dependency | null => {
    const found = fromReference(alias, written);
    return found && (byVersion.get(`${found.name}@${found.version}`) ?? found);
  };
  return lockedFrom(workspaces, ({ alias }, written) => find(alias, written), everything);
}
