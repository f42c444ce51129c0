import { parse } from "smol-toml";
import * as v from "valibot";
import type { ProjectFiles } from "../../../io/project-files.ts";
import { type Locked, markDirect, readCompanion, unpublished } from "../../lockfile.ts";
import { pythonName } from "../names.ts";
import { directNames } from "./pyproject.ts";

const text = v.optional(v.string());
const place = v.optional(v.object({ url: text, "commit-id": text }));
const sources = { vcs: place, archive: place, directory: place, sdist: place, wheels: v.optional(v.array(place), []) };
const entry = v.object({ name: v.string(), version: text, index: text, ...sources });
const lockfile = v.object({ "lock-version": v.string(), packages: v.optional(v.array(entry), []) });

/** pylock.toml (PEP 751). It does not say which packages are direct, so without a pyproject.toml all are. */
export async function readPylock(content: string, files: ProjectFiles): Promise<Locked> {
  const dependencies = v
    .parse(lockfile, parse(content))
    .packages.flatMap(({ name: written, version, index, vcs, archive, directory, sdist, wheels }) => {
      const [name, address] = [pythonName(written), vcs?.["commit-id"] ?? archive?.url];
      if (address) return unpublished(name, address, version);
      // The index is optional, and then only the address of a file tells a private package.
      const file = (sdist ?? wheels[0])?.url;
      const registry = index ?? (file?.startsWith("https://files.pythonhosted.org/") ? undefined : file);
      return version && !directory && !archive ? { name, version, registry } : [];
    });
  const declared =
    (await files.read("pyproject.toml")) === null
      ? undefined
      : await readCompanion(files, "pyproject.toml", directNames);
  const direct = declared?.size ? declared : new Set(dependencies.map(({ name }) => name));
  return { dependencies: markDirect(dependencies, direct), unlocked: [], installsOneVersion: true };
}
