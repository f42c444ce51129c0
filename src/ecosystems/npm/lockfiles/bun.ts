import { type ParseError, parse, printParseErrorCode } from "jsonc-parser";
import * as v from "valibot";
import { type Locked, mapOf } from "../../lockfile.ts";
import { lockedFrom, requirements, resolved, splitAtName } from "./package-json.ts";

const lockfile = v.object({
  workspaces: v.record(v.string(), v.looseObject({ name: v.optional(v.string()) })),
  packages: v.optional(mapOf(v.looseTuple([v.string()])), {}),
});

/** bun.lock, which is JSON with trailing commas. */
export function readBunLock(content: string): Locked {
  const errors: ParseError[] = [];
  const value = parse(content, errors, { allowTrailingComma: true });
  if (errors[0]) throw new Error(`${printParseErrorCode(errors[0].error)} at character ${errors[0].offset}`);
  const lock = v.parse(lockfile, value);
  const copies = new Map(
    // The second item is the tarball's address, which is empty for the default registry.
    [...lock.packages].map(([key, [descriptor, address]]) => [
      key,
      resolved(...splitAtName(descriptor), typeof address === "string" ? address : undefined),
    ]),
  );
  const workspaces = Object.entries(lock.workspaces).map(([folder, manifest]) => ({
    folder,
    name: manifest.name,
    ...v.parse(requirements, manifest),
  }));
  return lockedFrom(
    workspaces,
    ({ alias }, _, { folder, name }) =>
      copies.get(folder && copies.has(`${name}/${alias}`) ? `${name}/${alias}` : alias),
    [...copies.values()],
  );
}
