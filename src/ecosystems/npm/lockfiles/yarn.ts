import * as v from "valibot";
import type { ProjectFiles } from "../../../io/project-files.ts";
import { parseYaml } from "../../../io/yaml.ts";
import { type Dependency, type Locked, mapOf, unpublished } from "../../lockfile.ts";
import { LOCAL, lockedFrom, readWorkspaces, resolved, splitAtName } from "./package-json.ts";
import { patchedDescriptor, readLockedRanges } from "./yarn-ranges.ts";

const berryEntry = v.object({
  resolution: v.optional(v.string(), ""),
  version: v.optional(v.string()),
  dependencies: v.optional(mapOf(v.string()), {}),
  peerDependencies: v.optional(mapOf(v.string()), {}),
});

/** Finds a package by `name@range`. Where no such range is listed, the only copy of the name is it. */
class Descriptors {
  readonly all: (Dependency | null)[] = [];
  private readonly exact = new Map<string, Dependency | null>();
  private readonly byName = new Map<string, Dependency | null | undefined>();

  add(descriptors: readonly string[], dependency: Dependency | null): void {
    this.all.push(dependency);
    for (const descriptor of descriptors) {
      const [name] = splitAtName(descriptor);
      const isOnly = !this.byName.has(name) || this.byName.get(name)?.version === dependency?.version;
      this.exact.set(descriptor, dependency);
      this.byName.set(name, isOnly ? dependency : undefined);
    }
  }

  find(alias: string, ranges: readonly string[]): Dependency | null | undefined {
    for (const range of ranges) {
      if (LOCAL.test(range)) return null;
      const key = [`${alias}@${range}`, `${alias}@npm:${range}`].find((descriptor) => this.exact.has(descriptor));
      if (key) return this.exact.get(key);
    }
    return this.byName.get(alias);
  }
}

function fromResolution(resolution: string, version: string | undefined): Dependency | null {
  const [name, reference] = splitAtName(resolution);
  const patched = patchedDescriptor(reference);
  if (patched) return fromResolution(patched, version);
  // Yarn records a tarball's address only where it is not the usual one for its registry.
  const archive = new URLSearchParams(reference.split("::")[1]).get("__archiveUrl") ?? undefined;
  const found = resolved(name, reference.replace(/^npm:([^:]*).*/s, "$1"), archive);
  return found?.isUnpublished ? { ...found, sortsAs: version } : found;
}

async function readBerry(content: string, files: ProjectFiles): Promise<Locked> {
  const entries = [...v.parse(mapOf(berryEntry), parseYaml(content))].filter(([key]) => key !== "__metadata");
  const descriptors = new Descriptors();
  for (const [key, { resolution, version }] of entries) {
    if (!resolution) throw new Error(`${key} has no resolution`);
    descriptors.add(
      key.split(", ").map((descriptor) => descriptor.replace(/::locator=.*/s, "")),
      fromResolution(resolution, version),
    );
  }
  const workspaces = entries.flatMap(([, { resolution, dependencies, peerDependencies }]) => {
    const [name, reference] = splitAtName(resolution);
    if (!reference.startsWith("workspace:")) return [];
    return {
      name,
      folder: reference.replace(/^workspace:(?:\.$)?/, ""),
      requires: dependencies,
      peers: peerDependencies,
    };
  });
  const lockedRanges = await readLockedRanges(files);
  return lockedFrom(
    workspaces,
    ({ alias }, range, { name }) => descriptors.find(alias, lockedRanges(alias, range, name)),
    descriptors.all,
  );
}

function fromClassicEntry(descriptor: string, version: string, address: string): Dependency | null {
  const [alias, range] = splitAtName(descriptor);
  if (range.startsWith("npm:")) return { name: splitAtName(range.slice(4))[0], version, registry: address };
  if (LOCAL.test(range) || /^\.{0,2}\//.test(range)) return null;
  return /[:/]/.test(range)
    ? unpublished(alias, address || range, version)
    : { name: alias, version, registry: address };
}

async function readClassic(content: string, files: ProjectFiles): Promise<Locked> {
  const descriptors = new Descriptors();
  for (const block of content.split(/^(?=\S)/m).filter((part) => part.trim() && !part.startsWith("#"))) {
    const [head = ""] = block.split("\n", 1);
    const field = (name: string): string => new RegExp(`^ {2}"?${name}"? "?([^"\n]*)`, "m").exec(block)?.[1] ?? "";
    if (!head.trimEnd().endsWith(":") || !field("version")) throw new Error(`"${head}" starts no entry with a version`);
    const names = head.trimEnd().slice(0, -1).replaceAll('"', "").split(", ");
    descriptors.add(names, fromClassicEntry(names[0] ?? "", field("version"), field("resolved")));
  }
  const workspaces = await readWorkspaces(files);
  return lockedFrom(workspaces, ({ alias }, range) => descriptors.find(alias, [range]), descriptors.all);
}

/** yarn.lock, in the classic format and in Berry's YAML. */
export function readYarnLock(content: string, files: ProjectFiles): Promise<Locked> {
  return /^"?__metadata"?:/m.test(content) ? readBerry(content, files) : readClassic(content, files);
}
