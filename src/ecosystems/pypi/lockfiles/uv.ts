import { parse } from "smol-toml";
import * as v from "valibot";
import { groupBy } from "../../../core/model/collections.ts";
import { type Dependency, type Locked, unpublished } from "../../lockfile.ts";
import { pythonName } from "../names.ts";

const text = v.optional(v.string());
const references = v.array(v.object({ name: v.string(), version: text }));
const groups = v.optional(v.record(v.string(), references), {});
const entry = v.object({
  name: v.string(),
  version: text,
  source: v.object({ registry: text, git: text, url: text, editable: text, virtual: text, directory: text }),
  dependencies: v.optional(references, []),
  "optional-dependencies": groups,
  "dev-dependencies": groups,
});
const lockfile = v.object({
  version: v.number(),
  package: v.optional(v.array(entry), []),
  // A workspace whose root is no package keeps the root's requirements here.
  manifest: v.optional(v.object({ requirements: v.optional(references, []), "dependency-groups": groups }), {}),
});

function fromEntry({ name, version, source: { registry, git, url } }: v.InferOutput<typeof entry>): Dependency[] {
  const address = git ?? url;
  if (address) return [unpublished(pythonName(name), address, version)];
  return version && registry !== undefined ? [{ name: pythonName(name), version, registry }] : [];
}

/** uv.lock. The project's own packages are those that come from a folder. */
export function readUvLock(content: string): Locked {
  const { package: entries, manifest } = v.parse(lockfile, parse(content));
  const byName = groupBy(entries, ({ name }) => name);
  const members = entries.flatMap((member) => {
    const folder = member.source.editable ?? member.source.virtual ?? member.source.directory;
    const lists = [...Object.values(member["optional-dependencies"]), ...Object.values(member["dev-dependencies"])];
    return folder === undefined ? [] : { folder, wanted: [member.dependencies, ...lists].flat() };
  });
  const root = { folder: ".", wanted: [manifest.requirements, ...Object.values(manifest["dependency-groups"])].flat() };
  const direct = [root, ...members].flatMap(({ folder, wanted }) =>
    wanted.flatMap(({ name, version }) => {
      const copies = byName.get(name)?.filter((copy) => !version || copy.version === version) ?? [];
      const declared = { workspace: folder === "." ? "" : folder, alias: pythonName(name) };
      return copies.flatMap(fromEntry).map((dependency) => ({ ...dependency, declared }));
    }),
  );
  return { dependencies: [...direct, ...entries.flatMap(fromEntry)], unlocked: [], installsOneVersion: true };
}
