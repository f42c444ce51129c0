import * as v from "valibot";
import type { ProjectFiles } from "../project-files.ts";
import { type Dependency, type Locked, markDirect, readCompanion, unpublished } from "./lockfile.ts";

const origin = v.nullish(v.object({ type: v.nullish(v.string()), reference: v.nullish(v.string()) }), {});
const entry = v.object({ name: v.string(), version: v.string(), source: origin, dist: origin });
const lockfile = v.object({ packages: v.array(entry), "packages-dev": v.nullish(v.array(entry), []) });
const requires = v.optional(v.record(v.string(), v.unknown()), {});
const manifest = v.object({ require: requires, "require-dev": requires });

function fromEntry({ name: written, version, source, dist }: v.InferOutput<typeof entry>): Dependency[] {
  const name = written.toLowerCase();
  if (dist.type === "path") return [];
  const isBranch = /^dev-|-dev$/.test(version);
  return [
    isBranch
      ? unpublished(name, source.reference ?? dist.reference ?? version)
      : { name, version: version.replace(/^v/i, "") },
  ];
}

function directNames(content: string): Set<string> {
  const { require: production, "require-dev": development } = v.parse(manifest, JSON.parse(content));
  return new Set(Object.keys({ ...production, ...development }).map((name) => name.toLowerCase()));
}

/** composer.lock, with composer.json to tell which packages are direct. */
export async function readComposerLock(content: string, files: ProjectFiles): Promise<Locked> {
  const lock = v.parse(lockfile, JSON.parse(content));
  const direct = await readCompanion(files, "composer.json", directNames);
  const dependencies = markDirect([...lock.packages, ...lock["packages-dev"]].flatMap(fromEntry), direct);
  // A name that is not locked is the platform's, or one that another package provides.
  return { dependencies, unlocked: [] };
}
