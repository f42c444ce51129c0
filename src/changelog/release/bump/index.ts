import { join, relative } from "node:path";
import { ChangelensError } from "../../../core/model/errors.ts";
import { compareNumbers, compareVersions, parseVersion, type Version } from "../../../core/versions/version.ts";
import { type Edit, readTextFile, type TextFile } from "../../../io/text-file.ts";
import type { Project } from "../../project.ts";
import { cargoManifest } from "./cargo.ts";
import { cannotBump, type VersionedManifest } from "./manifest.ts";
import { npmManifest } from "./npm.ts";
import { pythonManifest } from "./python.ts";

const READERS: Record<string, (file: TextFile, project: Project) => VersionedManifest> = {
  "package.json": npmManifest,
  "Cargo.toml": cargoManifest,
  "pyproject.toml": pythonManifest,
};

async function readManifests(project: Project): Promise<VersionedManifest[]> {
  const manifests: VersionedManifest[] = [];
  for (const [name, read] of Object.entries(READERS)) {
    const path = join(project.folder, name);
    const file = await readTextFile(path, { name: relative(project.cwd, path) });
    if (file.status) manifests.push(read(file, project));
  }
  return manifests;
}

function nothingToBump([first]: readonly VersionedManifest[], version: string): ChangelensError {
  if (first) return cannotBump(first.file, version, "it has no version of its own");
  return new ChangelensError("unsafe-edit", "There is no package.json, Cargo.toml or pyproject.toml to bump.", {
    hint: "Set the version by hand, and release without --bump.",
  });
}

export interface Bump {
  version: Version;
  /** The release before it. */
  previous: Version | undefined;
  /** Take only a manifest that has kept up with the releases, and do without if there is none. */
  isOptional?: boolean | undefined;
}

/** The edits that set the version. Those of files that have it already change nothing. */
export async function planBump(project: Project, { version, previous, isOptional }: Bump): Promise<Edit[]> {
  const manifests = await readManifests(project);
  const versioned = manifests.filter(({ current }) => current !== undefined);
  // Beside the project's own manifest there may be one for its tools, with a version that means nothing.
  const inStep = versioned.filter(({ current = "" }) => {
    const own = parseVersion(current);
    return own && [previous, version].some((release) => release && compareNumbers(own, release) === 0);
  });
  const chosen = inStep.length > 0 || isOptional ? inStep : versioned;
  if (chosen.length === 0 && !isOptional) throw nothingToBump(manifests, version.text);

  const edits: Edit[] = [];
  for (const { file, current = "", plan } of chosen) {
    const from = parseVersion(current);
    if (from && compareVersions(from, version) > 0) throw cannotBump(file, version.text, `it is already at ${current}`);
    edits.push(...(await plan(version.text)));
  }
  return edits;
}
