import compare from "semver/functions/compare.js";
import valid from "semver/functions/valid.js";
import { libraryScheme, type VersionScheme } from "../../core/versions/scheme.ts";

/** NuGet's order is semver's, with up to four numbers and in any letter case. The scheme compares the numbers first. */
const asSemver = (text: string): string => text.toLowerCase().replace(/^\d+(?:\.\d+){0,3}/, "0.0.0");

export const nugetScheme: VersionScheme = libraryScheme({
  isValid: (text) => valid(asSemver(text)) !== null,
  isPrerelease: (text) => /^[\d.]+-/.test(text),
  compare: (a, b) => compare(asSemver(a), asSemver(b)),
});
