import type { Ecosystem } from "../ecosystem.ts";
import { PARTS, readDotnetProjects } from "./projects.ts";
import { nugetRegistry, readNugetPackage } from "./registry.ts";
import { nugetScheme } from "./versions.ts";

const lowerCase = (name: string): string => name.toLowerCase();

export const nuget: Ecosystem = {
  id: "nuget",
  advisoryEcosystem: "NuGet",
  names: {
    noun: "a NuGet package",
    pattern: /^\w+(?:[.-]\w+)*$/,
    page: /^nuget\.org\/packages\/([^/?#]+)/,
    normalize: lowerCase,
    stem: lowerCase,
  },
  versions: nugetScheme,
  lockfiles: [
    {
      name: ".NET build",
      manager: "NuGet",
      read: readDotnetProjects,
      spread: {
        anchor:
          /^(?:(?:src|source)\/)?(?:[^/]+\.slnx?|Directory\.Packages\.props|(?:[^/]+\/)?(?:[^/]+\.(?:cs|fs|vb)proj|packages\.lock\.json))$/i,
        parts: PARTS,
        marker: /\.(?:slnx?|(?:cs|fs|vb)proj)$|^Directory\.Packages\.props$/i,
      },
    },
  ],
  readPackage: readNugetPackage,
  ...nugetRegistry,
};
