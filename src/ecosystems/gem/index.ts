import { gt, lt, prerelease, valid } from "@renovatebot/ruby-semver";
import { libraryScheme } from "../../core/versions/scheme.ts";
import type { Ecosystem } from "../ecosystem.ts";
import { readGemfileLock } from "./lockfile.ts";
import { gemRegistry, readGem } from "./registry.ts";

export const gem: Ecosystem = {
  id: "gem",
  advisoryEcosystem: "RubyGems",
  names: { noun: "a gem", pattern: /^\w[\w.-]*$/, page: /^rubygems\.org\/gems\/([^/?#]+)/ },
  versions: libraryScheme({
    // To RubyGems a changelog's "3.x" would be a prerelease of 3.
    isValid: (text) => valid(text) !== null && !text.endsWith(".x"),
    isPrerelease: (text) => prerelease(text) !== null,
    compare: (a, b) => Number(gt(a, b)) - Number(lt(a, b)),
  }),
  lockfiles: [{ name: "Gemfile.lock", manager: "Bundler", read: readGemfileLock }],
  readPackage: readGem,
  ...gemRegistry,
};
