import { parse } from "smol-toml";
import * as v from "valibot";
import type { ProjectFiles } from "../../../io/project-files.ts";
import { type Dependency, type Locked, markDirect, readCompanion, unpublished } from "../../lockfile.ts";
import { pythonName } from "../names.ts";
import { directNames } from "./pyproject.ts";

const text = v.optional(v.string());
const table = v.optional(v.record(v.string(), v.unknown()), {});
const entry = v.object({
  name: v.string(),
  version: v.string(),
  dependencies: table,
  source: v.optional(v.object({ type: text, url: text, resolved_reference: text }), {}),
});
const lockfile = v.object({ package: v.optional(v.array(entry), []), metadata: v.object({}) });

function fromEntry({ name: written, version, source }: v.InferOutput<typeof entry>): Dependency[] {
  const name = pythonName(written);
  if (source.type === "directory" || source.type === "file") return [];
  const isUnpublished = source.type === "git" || source.type === "url";
  return [
    isUnpublished
      ? unpublished(name, source.resolved_reference ?? source.url ?? "", version)
      : { name, version, registry: source.url },
  ];
}

/** poetry.lock, with pyproject.toml to tell which packages are direct. */
export async function readPoetryLock(content: string, files: ProjectFiles): Promise<Locked> {
  const entries = v.parse(lockfile, parse(content)).package;
  const direct = await readCompanion(files, "pyproject.toml", directNames);
  const known = new Set(entries.map(({ name }) => pythonName(name)));
  const ofOwnPackages = entries
    .filter(({ source }) => source.type === "directory")
    .flatMap(({ dependencies }) => Object.keys(dependencies).map(pythonName));
  return {
    dependencies: markDirect(entries.flatMap(fromEntry), new Set([...direct, ...ofOwnPackages])),
    unlocked: [...direct].filter((name) => !known.has(name)),
    installsOneVersion: true,
  };
}
