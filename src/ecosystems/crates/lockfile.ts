import { parse } from "smol-toml";
import * as v from "valibot";
import { groupBy } from "../../core/model/collections.ts";
import { type Dependency, type Locked, unpublished } from "../lockfile.ts";

const crate = v.object({
  name: v.string(),
  version: v.string(),
  source: v.optional(v.string()),
  dependencies: v.optional(v.array(v.string()), []),
});
const lockfile = v.object({ package: v.array(crate) });

function fromCrate({ name, version, source }: v.InferOutput<typeof crate>): Dependency[] {
  if (!source) return [];
  return [
    source.startsWith("git+")
      ? unpublished(name, source, version)
      : { name, version, registry: source.replace(/^\w+\+/, "") },
  ];
}

/** Cargo.lock. The project's own crates are those without a source. */
export function readCargoLock(content: string): Locked {
  const crates = v.parse(lockfile, parse(content)).package;
  const byName = groupBy(crates, ({ name }) => name);
  const direct = crates
    .filter(({ source }) => !source)
    .flatMap((own) =>
      own.dependencies.flatMap((reference) => {
        // "name", or "name 1.2.3" and then "(source)" where that is needed to tell copies apart.
        const [name = "", version, source] = reference.split(" ");
        const found = byName
          .get(name)
          ?.find(
            (copy) =>
              (!version || copy.version === version) && (!source || copy.source?.startsWith(source.slice(1, -1))),
          );
        const declared = { workspace: own.name, alias: name };
        return (found ? fromCrate(found) : []).map((dependency) => ({ ...dependency, declared }));
      }),
    );
  return { dependencies: [...direct, ...crates.flatMap(fromCrate)], unlocked: [] };
}
