import { planEdit, type TextFile } from "../../../io/text-file.ts";
import type { Project } from "../../project.ts";
import { cannotBump, type VersionedManifest } from "./manifest.ts";
import { parseToml, readLockfile, stringAt, valueAt, withLockedVersion, withVersionAt } from "./toml.ts";

const TABLES = ["project", "tool.poetry"];

const normalized = (name = ""): string => name.toLowerCase().replace(/[-_.]+/g, "-");

export function pythonManifest(file: TextFile, project: Project): VersionedManifest {
  const toml = parseToml(file);
  const keys = TABLES.map((table) => `${table}.version`).filter((key) => stringAt(toml, key) !== undefined);
  const name = normalized(TABLES.map((table) => stringAt(toml, `${table}.name`)).find(Boolean));
  const isOwn = (entry: unknown): boolean =>
    normalized(stringAt(entry, "name")) === name && valueAt(entry, "source.registry") === undefined;
  return {
    file,
    current: keys[0] && stringAt(toml, keys[0]),
    async plan(written) {
      // 2.0.0-rc.1 is spelled 2.0.0rc1 there.
      const version = (await import("@renovatebot/pep440")).clean(written);
      if (!version) throw cannotBump(file, written, "Python takes only the versions of PEP 440");
      // The lockfiles of Poetry and PDM do not hold the project's own version.
      const [edit, lockfile] = [await withVersionAt(file, keys, version), await readLockfile(project, "uv.lock")];
      return lockfile ? [edit, await planEdit(lockfile, withLockedVersion(lockfile, isOwn, version))] : [edit];
    },
  };
}
