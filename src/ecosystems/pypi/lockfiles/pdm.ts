import { parse } from "smol-toml";
import * as v from "valibot";
import { matchesWildcard } from "../../../core/model/wildcard.ts";
import type { ProjectFiles } from "../../../io/project-files.ts";
import { type Locked, markDirect, readCompanion, unpublished } from "../../lockfile.ts";
import { pythonName } from "../names.ts";
import { directNames } from "./pyproject.ts";

const text = v.optional(v.string());
const entry = v.object({ name: v.string(), version: text, git: text, revision: text, url: text, path: text });
const lockfile = v.object({ metadata: v.object({}), package: v.optional(v.array(entry), []) });
const source = v.object({ name: v.string(), url: text, include_packages: v.optional(v.array(v.string()), []) });
const pyproject = v.object({
  tool: v.optional(v.object({ pdm: v.optional(v.object({ source: v.optional(v.array(source), []) }), {}) }), {}),
});

/** pdm.lock, with pyproject.toml to tell which packages are direct, and which index they come from. */
export async function readPdmLock(content: string, files: ProjectFiles): Promise<Locked> {
  const entries = v.parse(lockfile, parse(content)).package;
  const [direct, sources] = await readCompanion(
    files,
    "pyproject.toml",
    (project) => [directNames(project), v.parse(pyproject, parse(project)).tool.pdm.source] as const,
  );
  const dependencies = entries.flatMap(({ name: written, version, git, revision, url, path }) => {
    const name = pythonName(written);
    if (git || url?.includes("://"))
      return url?.startsWith("file:") ? [] : unpublished(name, revision ?? git ?? url ?? "", version);
    const index =
      sources.find(({ include_packages }) => include_packages.some((pattern) => matchesWildcard(pattern, name))) ??
      sources.find((known) => known.name === "pypi");
    return version && !path ? { name, version, registry: index?.url } : [];
  });
  const known = new Set(entries.map(({ name }) => pythonName(name)));
  return {
    dependencies: markDirect(dependencies, direct),
    unlocked: [...direct].filter((name) => !known.has(name)),
    installsOneVersion: true,
  };
}
