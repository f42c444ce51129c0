import type { Category, EcosystemId } from "../core/model/report.ts";
import type { VersionScheme } from "../core/versions/scheme.ts";
import type { Context } from "../io/context.ts";
import type { ProjectFiles } from "../io/project-files.ts";
import type { OnlineContext } from "../sources/source.ts";
import type { Dependency, Locked, LockfileReader } from "./lockfile.ts";
import type { RegistryRules } from "./private.ts";
import type { RegistryPackage, RegistryVersion } from "./registry-package.ts";

/** Everything that is specific to one package ecosystem. Each lives in its own folder, and index.ts lists them. */
export interface Ecosystem extends RegistryRules {
  /** Also the prefix of its sources, as in `pypi:flask`. */
  id: EcosystemId;
  /** OSV's name for it. */
  advisoryEcosystem: string;
  names: PackageNames;
  versions: VersionScheme;
  /** Set if a short version such as `4` is a tag that moves on to the newest release of its line. */
  hasMovingTags?: true;
  /** The versions of a package by the commits that they tag, where a project can pin one. */
  versionsByCommit?(name: string, commits: readonly string[], online: OnlineContext): Promise<Map<string, string>>;
  /** Splits a version that is published in several builds, such as `33.4.0-jre`. An upgrade keeps its variant. */
  variantOf?(version: string): { base: string; variant: string };
  /** If a project has several, the first is read. */
  lockfiles: readonly LockfileFormat[];
  readPackage(name: string, online: OnlineContext): Promise<RegistryPackage>;
  /** What the registry's metadata shows of an upgrade, whether or not the notes say so. */
  notices?(before: RegistryVersion, after: RegistryVersion): Notice[];
  /** The language of the files that are searched for uses of its packages. */
  language?: "javascript" | "python";
  /** The type declarations of a set of locked packages, for a compiler to check the project against. */
  openDeclarations?(locked: readonly Dependency[], root: string, online: OnlineContext): Promise<Declarations>;
  manifest?: ProjectManifest;
  /** The copy of a package that code in the working folder would load. */
  findInstalled?(name: string, context: Context): Promise<{ path: string; version: string } | undefined>;
}

/** One version of a package, as a compiler sees it. */
export interface TypedPackage {
  name: string;
  version: string;
  /** Where that very version is installed. */
  folder?: string;
  /** Otherwise its files by path, from the registry. Those of code are empty. */
  files?: Record<string, string>;
}

export interface Declarations {
  /** What an import of `name` leads to from a workspace's folder or from another package. Null if nothing. */
  resolve(name: string, from: string | TypedPackage): Promise<TypedPackage | null>;
  /** The newest published version in a range. */
  findVersion(name: string, range: string): Promise<string | undefined>;
}

interface PackageNames {
  /** As in "not the name of …". */
  noun: string;
  pattern: RegExp;
  /** Matches the address of a package's page, less its scheme, and captures the parts of the name. */
  page?: RegExp;
  /** The registry's own spelling, if it accepts several. */
  normalize?(name: string): string;
  /** The name that advisories are filed under, if it is another. */
  inAdvisories?(name: string): string;
  /** The part of a name that stays the same across major versions, if not all of it does. */
  stem?(name: string): string;
}

export interface LockfileFormat {
  name: string;
  /** The tool that writes it. */
  manager: string;
  /** For a format with `spread`, the text is empty, and the reader finds its files itself. */
  read: LockfileReader;
  /** Set when the versions are written in many files of a project. */
  spread?: {
    /** Matches the path, from a project's root, of a file that shows the project to have this format. */
    anchor: RegExp;
    /** Matches every file that can hold a version. */
    parts: RegExp;
    /** Matches the name of a file or folder in the root. A module below the root may have one too. */
    marker: RegExp;
  };
}

/** A file that marks a project even when it has no lockfile. */
interface ProjectManifest {
  name: string;
  /** The package manager that it names, which chooses between several lockfiles. */
  managerIn(text: string): string | undefined;
  /** The packages that it asks for. */
  readDeclared(files: ProjectFiles): Promise<string[]>;
  /** The folder of installed packages, which stands in for a lockfile. */
  installFolder: string;
  readInstalled(root: string, files: ProjectFiles, isConfined: boolean): Promise<Locked>;
}

/** What the registry's metadata shows, whether or not the notes say so. */
export interface Notice {
  kind: "engines" | "peers" | "esm-only" | "deprecated";
  category: Extract<Category, "breaking" | "deprecations" | "dependencies">;
  message: string;
}

/** A package together with the ecosystem that it was found in. */
export interface FoundPackage extends RegistryPackage {
  ecosystem: Ecosystem;
}
