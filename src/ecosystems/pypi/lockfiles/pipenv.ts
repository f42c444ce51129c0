import { parse } from "smol-toml";
import * as v from "valibot";
import type { ProjectFiles } from "../../../io/project-files.ts";
import { type Locked, mapOf, markDirect, readCompanion, unpublished } from "../../lockfile.ts";
import { pythonName } from "../names.ts";

const text = v.optional(v.string());
const group = mapOf(v.object({ version: text, index: text, git: text, ref: text, file: text, path: text }));
const lockfile = v.objectWithRest(
  { _meta: v.object({ sources: v.optional(v.array(v.object({ name: text, url: text })), []) }) },
  v.unknown(),
);

const NOT_PACKAGES = ["source", "requires", "scripts", "pipenv"];

/** Any other table of a Pipfile is a group of packages. */
const directIn = (pipfile: string): Set<string> =>
  new Set(
    Object.entries(parse(pipfile)).flatMap(([name, table]) =>
      NOT_PACKAGES.includes(name) ? [] : Object.keys(table).map(pythonName),
    ),
  );

export async function readPipfileLock(content: string, files: ProjectFiles): Promise<Locked> {
  const { _meta, ...groups } = v.parse(lockfile, JSON.parse(content));
  const direct = await readCompanion(files, "Pipfile", directIn);
  const dependencies = Object.values(groups)
    .flatMap((packages) => [...v.parse(group, packages)])
    .flatMap(([written, { version, index, git, ref, file, path }]) => {
      const [name, number] = [pythonName(written), version?.replace(/^=+/, "")];
      if (git || file?.startsWith("http")) return unpublished(name, ref ?? git ?? file ?? "", number);
      const source = _meta.sources.find((known) => known.name === index) ?? _meta.sources[0];
      return number && !path && !file ? { name, version: number, registry: source?.url } : [];
    });
  return { dependencies: markDirect(dependencies, direct), unlocked: [], installsOneVersion: true };
}
