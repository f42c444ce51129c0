import compare from "semver/functions/compare.js";
import prerelease from "semver/functions/prerelease.js";
import valid from "semver/functions/valid.js";
import { libraryScheme, type VersionScheme } from "../core/versions/scheme.ts";

/** Shared by npm, Cargo and Go. */
export const semverScheme: VersionScheme = libraryScheme({
  isValid: (text) => valid(text) !== null,
  isPrerelease: (text) => prerelease(text) !== null,
  compare,
});
