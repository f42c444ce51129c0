import { ChangelensError } from "../../model/errors.ts";
import type { RegistryPackage } from "../registry.ts";
import type { Online } from "../source.ts";
import { isPackageName, NAMINGS, type RegistryKind } from "./names.ts";

type Reader = (name: string, online: Online) => Promise<RegistryPackage>;

const READERS: Record<RegistryKind, () => Promise<Reader>> = {
  npm: async () => (await import("../npm/packument.ts")).readNpmPackage,
  pypi: async () => (await import("./pypi.ts")).readPypiPackage,
  crates: async () => (await import("./crates.ts")).readCrate,
  gem: async () => (await import("./rubygems.ts")).readGem,
  go: async () => (await import("./go.ts")).readGoModule,
  composer: async () => (await import("./packagist.ts")).readComposerPackage,
};

/** What its registry knows of a package. The name goes into an address, so it is checked whoever wrote it. */
export async function findPackage(kind: RegistryKind, name: string, online: Online): Promise<RegistryPackage> {
  if (!isPackageName(kind, name)) {
    throw new ChangelensError("bad-source", `"${name.slice(0, 80)}" is not the name of ${NAMINGS[kind].thing}.`, {
      hint: "Check its spelling.",
    });
  }
  online.progress(`Looking up ${name}`);
  return (await READERS[kind]())(name, online);
}
