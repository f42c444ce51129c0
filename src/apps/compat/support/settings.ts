import * as v from "valibot";
import { ChangelensError } from "../../../core/model/errors.ts";
import { parseRepository, type RepositoryLocation } from "../../../core/model/repository.ts";
import type { PackageJson } from "../../../io/config/files.ts";

export function repositoryOf({ repository }: PackageJson): RepositoryLocation | null {
  const address: unknown = typeof repository === "string" ? repository : Object(repository).url;
  return typeof address === "string" ? parseRepository(address) : null;
}

/** Checks the settings that `where` holds. The message of each entry says what it takes, as in "a string". */
export function checkSettings<Entries extends v.ObjectEntries>(
  entries: Entries,
  value: unknown,
  where: string,
  hint = `Its keys are ${Object.keys(entries).join(", ")}.`,
): v.InferOutput<v.StrictObjectSchema<Entries, "">> {
  const result = v.safeParse(v.strictObject(entries, ""), Array.isArray(value) ? null : value);
  if (result.success) return result.output;
  const [{ path, message }] = result.issues;
  const key = path?.[0]?.key;
  const problem = !key ? "is not an object" : message ? `needs ${message} for "${key}"` : `has an unknown key "${key}"`;
  throw new ChangelensError("bad-config", `${where} ${problem}.`, { hint });
}

export function compilePattern(source: string, flags: string | undefined, name: string): RegExp {
  try {
    return new RegExp(source, flags);
  } catch (cause) {
    throw new ChangelensError("bad-option", `${name} is not a regular expression: ${(cause as Error).message}.`, {
      hint: "Write it as in JavaScript, without the slashes, and quote it for the shell.",
      cause,
    });
  }
}
