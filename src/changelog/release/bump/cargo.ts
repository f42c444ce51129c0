import { relative } from "node:path";
import valid from "semver/functions/valid.js";
import { planEdit, readTextFile, type TextFile } from "../../../io/text-file.ts";
import type { Project } from "../../project.ts";
import { cannotBump, type VersionedManifest } from "./manifest.ts";
import { parseToml, readLockfile, stringAt, valueAt, withLockedVersion, withVersionAt } from "./toml.ts";

const OWN = "package.version";
const SHARED = "workspace.package.version";

/** The crates of a workspace that say `version.workspace = true`. */
async function heirsOf(toml: unknown, { folder, cwd }: Project): Promise<(string | undefined)[]> {
  const { glob } = await import("tinyglobby");
  const members = [valueAt(toml, "workspace.members")].flat().filter((member) => typeof member === "string");
  const paths = await glob(
    members.map((member) => `${member}/Cargo.toml`),
    { cwd: folder, absolute: true },
  );
  const files = await Promise.all(paths.map((path) => readTextFile(path, { name: relative(cwd, path) })));
  return [toml, ...files.map(parseToml)]
    .filter((crate) => valueAt(crate, `${OWN}.workspace`) === true)
    .map((crate) => stringAt(crate, "package.name"));
}

export function cargoManifest(file: TextFile, project: Project): VersionedManifest {
  const toml = parseToml(file);
  const current = stringAt(toml, OWN) ?? stringAt(toml, SHARED);
  const keys = [OWN, SHARED].filter((key) => stringAt(toml, key) === current);
  return {
    file,
    current,
    async plan(version) {
      if (!valid(version)) throw cannotBump(file, version, "Cargo takes only semver");
      const [edit, lockfile] = [await withVersionAt(file, keys, version), await readLockfile(project, "Cargo.lock")];
      if (!lockfile) return [edit];
      const names = [
        ...(keys.includes(OWN) ? [stringAt(toml, "package.name")] : []),
        ...(keys.includes(SHARED) ? await heirsOf(toml, project) : []),
      ];
      // A crate from a registry may have the same name, and has a source.
      const isOwn = (entry: unknown): boolean => names.includes(stringAt(entry, "name")) && !valueAt(entry, "source");
      const text = names.reduce<string>(
        // Then those that depend on one of the two name it with its version.
        (locked, name) => locked.replaceAll(` "${name} ${current}",`, ` "${name} ${version}",`),
        withLockedVersion(lockfile, isOwn, version),
      );
      return [edit, await planEdit(lockfile, text)];
    },
  };
}
