import { ChangelensError } from "../core/model/errors.ts";
import type { RepositoryLocation } from "../core/model/repository.ts";
import type { VersionScheme } from "../core/versions/scheme.ts";
import { isPrerelease, type Version, versionIdentity } from "../core/versions/version.ts";
import type { ProjectFiles } from "../io/project-files.ts";
import type { FileTree } from "../sources/discovery/tree.ts";
import type { PackageChoice } from "../sources/packages.ts";
import type { Declaration } from "./lockfile.ts";

/** The parts of a package.json that say what it takes to install and load a version. */
export interface PublishedManifest {
  engines?: { node?: string | undefined } | undefined;
  peerDependencies?: Record<string, string> | undefined;
  peerDependenciesMeta?: Record<string, { optional?: boolean | undefined }> | undefined;
  type?: string | undefined;
  main?: string | undefined;
  exports?: unknown;
}

export interface RegistryVersion {
  version: string;
  date: string | null;
  deprecated?: string | undefined;
  yanked?: boolean | undefined;
  manifest?: PublishedManifest;
}

/** A package, as any registry describes one. */
export interface RegistryPackage {
  name: string;
  repository: RepositoryLocation | null;
  folder: string | undefined;
  /** Where to look, in a repository with several packages, if the folder is not known. */
  likelyFolders?: string[];
  /** The path in the repository of the changelog that the metadata links to. */
  changelog?: string | undefined;
  /** The page that the metadata gives for the notes, wherever it is. */
  notesUrl?: string | undefined;
  /** Which tags are its own, if its name does not tell. */
  tags?: PackageChoice;
  latest: string;
  versions: RegistryVersion[];
  /** Set when there may be versions beyond these. */
  isPartial?: true;
  /** The files that a version was published with. */
  openArchive?(version: string): Promise<FileTree | null>;
  /** What that is called, if not a tarball. */
  archiveName?: string;
  /** The lines of a project that the step between two versions breaks, where the metadata tells. */
  findBreaks?(
    from: string,
    to: string,
    declarations: readonly Declaration[],
    files: ProjectFiles,
  ): Promise<BrokenLine[]>;
}

/** A repository that exists but has no versions, so that whatever refers to it follows a branch. */
export class NoVersionsError extends ChangelensError {
  constructor(message: string, hint: string) {
    super("unknown-package", message, { hint });
  }
}

export interface BrokenLine {
  file: string;
  line: number;
  column: number;
  message: string;
  source: string;
  /** The name that a note about it would hold. */
  symbol: string;
  isDeprecation: boolean;
}

/** Oldest first. */
export const sortVersions = (versions: readonly RegistryVersion[], { parse, compare }: VersionScheme): Version[] =>
  versions.flatMap(({ version }) => parse(version) ?? []).sort(compare);

/** The highest version that people are meant to install: a stable one if there is any. */
export function highestVersion(versions: readonly RegistryVersion[], scheme: VersionScheme): string | undefined {
  const available = versions.filter(({ yanked }) => !yanked);
  const sorted = sortVersions(available, scheme);
  return (sorted.findLast((version) => !isPrerelease(version)) ?? sorted.at(-1))?.text;
}

export function versionIn({ versions }: RegistryPackage, wanted: string): RegistryVersion | undefined {
  return versions.find(({ version }) => versionIdentity(version) === versionIdentity(wanted));
}
