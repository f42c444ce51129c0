import { ChangelensError } from "../core/model/errors.ts";
import type { OnlineContext } from "../sources/source.ts";
import { isPackageName, NAMINGS, type RegistryKind } from "./names.ts";
import type { RegistryCheck } from "./private.ts";
import type { RegistryPackage } from "./read-package.ts";

type Reader = (name: string, online: OnlineContext) => Promise<RegistryPackage>;

const READERS: Record<RegistryKind, () => Promise<Reader>> = {
  npm: async () => (await import("./npm/registry.ts")).readNpmPackage,
  pypi: async () => (await import("./pypi/registry.ts")).readPypiPackage,
  crates: async () => (await import("./crates/registry.ts")).readCrate,
  gem: async () => (await import("./gem/registry.ts")).readGem,
  go: async () => (await import("./go/registry.ts")).readGoModule,
  composer: async () => (await import("./composer/registry.ts")).readComposerPackage,
};

/** go.mod names no registry: the reader of Go modules keeps private ones from the proxy itself. */
const CHECKS: Partial<Record<RegistryKind, () => Promise<RegistryCheck>>> = {
  npm: async () => (await import("./npm/private.ts")).checkNpmRegistry,
  pypi: async () => (await import("./pypi/registry.ts")).checkPypiRegistry,
  crates: async () => (await import("./crates/registry.ts")).checkCrateRegistry,
  gem: async () => (await import("./gem/registry.ts")).checkGemRegistry,
  composer: async () => (await import("./composer/registry.ts")).checkComposerRegistry,
};

/** Refuses a project's private package. `locked` is an address in its registry, if the lockfile has one. */
export async function checkRegistry(
  kind: RegistryKind,
  name: string,
  locked: string | undefined,
  online: OnlineContext,
): Promise<void> {
  const check = await CHECKS[kind]?.();
  await check?.(name, locked, online);
}

/** What its registry knows of a package. The name goes into an address, so it is checked whoever wrote it. */
export async function findPackage(kind: RegistryKind, name: string, online: OnlineContext): Promise<RegistryPackage> {
  if (!isPackageName(kind, name)) {
    throw new ChangelensError("bad-source", `"${name.slice(0, 80)}" is not the name of ${NAMINGS[kind].thing}.`, {
      hint: "Check its spelling.",
    });
  }
  online.progress(`Looking up ${name}`);
  return (await READERS[kind]())(name, online);
}
