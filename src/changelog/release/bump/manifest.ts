import { ChangelensError } from "../../../core/model/errors.ts";
import type { Edit, TextFile } from "../../../io/text-file.ts";

/** A file that states a project's version. */
export interface VersionedManifest {
  file: TextFile;
  /** Undefined if it states none, as when a build tool works the version out. */
  current: string | undefined;
  /** The edits to it and to its lockfiles, which change nothing but the version. An edit may change nothing at all. */
  plan(version: string): Promise<Edit[]>;
}

export function cannotBump(file: TextFile, version: string, problem: string): ChangelensError {
  return new ChangelensError("unsafe-edit", `${file.name} cannot be bumped to ${version}: ${problem}.`, {
    hint: "Fix that, name another version, or release without --bump.",
  });
}
