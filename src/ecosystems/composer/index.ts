import { lenientScheme } from "../../core/versions/scheme.ts";
import type { Ecosystem } from "../ecosystem.ts";
import { readComposerLock } from "./lockfile.ts";
import { composerRegistry, readComposerPackage } from "./registry.ts";

export const composer: Ecosystem = {
  id: "composer",
  advisoryEcosystem: "Packagist",
  names: {
    noun: "a Composer package",
    pattern: /^[a-z\d][\w.-]*\/[a-z\d][\w.-]*$/i,
    page: /^packagist\.org\/packages\/([^/]+\/[^/?#]+)/,
  },
  // Composer's order is the lenient one: dev, alpha, beta, RC, the release, and then its patches.
  versions: lenientScheme,
  lockfiles: [{ name: "composer.lock", manager: "Composer", read: readComposerLock }],
  readPackage: readComposerPackage,
  ...composerRegistry,
};
