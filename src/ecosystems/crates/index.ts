import type { Ecosystem } from "../ecosystem.ts";
import { semverScheme } from "../semver.ts";
import { readCargoLock } from "./lockfile.ts";
import { crateRegistry, readCrate } from "./registry.ts";

export const crates: Ecosystem = {
  id: "crates",
  advisoryEcosystem: "crates.io",
  names: { noun: "a crate", pattern: /^[a-z\d][\w-]*$/i, page: /^crates\.io\/crates\/([^/?#]+)/ },
  versions: semverScheme,
  lockfiles: [{ name: "Cargo.lock", manager: "Cargo", read: readCargoLock }],
  readPackage: readCrate,
  ...crateRegistry,
};
