import * as v from "valibot";
import type { ProjectFiles } from "../../io/project-files.ts";
import { type Dependency, type Locked, markDirect, readCompanion, unpublished } from "../lockfile.ts";

const text = v.nullish(v.string());
const requires = v.optional(v.record(v.string(), v.unknown()), {});
const origin = v.nullish(v.object({ type: text, url: text, reference: text }), {});
const entry = v.object({
  name: v.string(),
  version: v.string(),
  source: origin,
  dist: origin,
  require: requires,
  "notification-url": text,
});
const lockfile = v.object({ packages: v.array(entry), "packages-dev": v.nullish(v.array(entry), []) });
// `false` turns Packagist off.
const repository = v.fallback(v.object({ type: text, url: text }), {});
const manifest = v.object({
  require: requires,
  "require-dev": requires,
  repositories: v.nullish(v.union([v.array(repository), v.record(v.string(), repository)]), []),
});

type Entry = v.InferOutput<typeof entry>;

/** Packagist gives each of its packages a `notification-url`. One without it is from the project's `repositories`. */
function registryOf(
  { source, dist, "notification-url": notified }: Entry,
  hasRepositories: boolean,
): string | undefined {
  return notified || (hasRepositories ? dist.url || source.url || "repositories" : undefined);
}

function fromEntry(locked: Entry, hasRepositories: boolean): Dependency[] {
  const { source, dist } = locked;
  const [name, version] = [locked.name.toLowerCase(), locked.version.replace(/^v/i, "")];
  if (dist.type === "path") return [];
  if (!/^dev-|-dev$/.test(version)) return [{ name, version, registry: registryOf(locked, hasRepositories) }];
  // Composer puts the branch 2.x-dev above every release of 2.
  const line = /^([\d.]+)\.x-dev$/.exec(version)?.[1];
  return [unpublished(name, source.reference ?? dist.reference ?? version, line && `${line}.9999999`)];
}

/** composer.lock, with composer.json to tell which packages are direct. */
export async function readComposerLock(content: string, files: ProjectFiles): Promise<Locked> {
  const lock = v.parse(lockfile, JSON.parse(content));
  const project = await readCompanion(files, "composer.json", (json) => v.parse(manifest, JSON.parse(json)));
  const entries = [...lock.packages, ...lock["packages-dev"]];
  const ofOwnPackages = entries.filter(({ dist }) => dist.type === "path").map((own) => own.require);
  const direct = [project.require, project["require-dev"], ...ofOwnPackages].flatMap(Object.keys);
  const hasRepositories = Object.values(project.repositories).some(({ type }) => type && type !== "path");
  const dependencies = markDirect(
    entries.flatMap((locked) => fromEntry(locked, hasRepositories)),
    new Set(direct.map((name) => name.toLowerCase())),
  );
  // A name that is not locked is the platform's, or one that another package provides.
  return { dependencies, unlocked: [] };
}
