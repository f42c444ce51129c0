import { findInstalled } from "../../sources/manifest.ts";
import type { Ecosystem } from "../ecosystem.ts";
import { semverScheme } from "../semver.ts";
import { readBunLock } from "./lockfiles/bun.ts";
import { readInstalled } from "./lockfiles/installed.ts";
import { readNpmLock } from "./lockfiles/npm.ts";
import { lockedFrom, readWorkspaces } from "./lockfiles/package-json.ts";
import { readPnpmLock } from "./lockfiles/pnpm.ts";
import { readYarnLock } from "./lockfiles/yarn.ts";
import { manifestNotices } from "./notices.ts";
import { checkNpmRegistry, npmVisibility } from "./private.ts";
import { readNpmPackage } from "./registry.ts";

export const npm: Ecosystem = {
  id: "npm",
  advisoryEcosystem: "npm",
  names: {
    noun: "an npm package",
    pattern: /^(?:@[\w~-][\w.~-]*\/)?[a-z\d~-][\w.~-]*$/i,
    page: /^npmjs\.\w+\/package\/((?:@[^/]+\/)?[^/?#]+)/,
  },
  versions: semverScheme,
  lockfiles: [
    { name: "pnpm-lock.yaml", manager: "pnpm", read: readPnpmLock },
    { name: "bun.lock", manager: "bun", read: readBunLock },
    { name: "yarn.lock", manager: "yarn", read: readYarnLock },
    { name: "npm-shrinkwrap.json", manager: "npm", read: readNpmLock },
    { name: "package-lock.json", manager: "npm", read: readNpmLock },
  ],
  readPackage: readNpmPackage,
  checkRegistry: checkNpmRegistry,
  visibility: npmVisibility,
  notices: manifestNotices,
  language: "javascript",
  openDeclarations: async (...args) => new (await import("./declarations.ts")).NpmDeclarations(...args),
  manifest: {
    name: "package.json",
    managerIn: (text) => /"packageManager"\s*:\s*"(\w+)@/.exec(text)?.[1],
    readDeclared: async (files) => lockedFrom(await readWorkspaces(files), () => undefined, []).unlocked,
    installFolder: "node_modules",
    readInstalled,
  },
  findInstalled,
};
