import { groupBy } from "../core/model/collections.ts";
import { ChangelensError } from "../core/model/errors.ts";
import type { PublishedRelease } from "../core/model/listing.ts";
import { formatList } from "../core/model/phrases.ts";
import { compareVersions, parseVersion, versionIdentity } from "../core/versions/version.ts";
import type { Context } from "../io/context.ts";

export interface PackageChoice {
  name: string;
  /** A name from a registry may be spelled otherwise in the repository, or not appear there at all. */
  fromRegistry?: boolean;
  /** Its newest version. With no notes of its own, it shares the repository's if the two are released together. */
  latest?: string | undefined;
  /** For one that is released with the whole repository: the prefixes, beside none, that its tags may have had. */
  sharedTags?: readonly string[];
}

export const unscoped = (name: string): string => name.slice(name.lastIndexOf("/") + 1);

function withoutPackage({ release: { package: _, ...release }, ...rest }: PublishedRelease): PublishedRelease {
  return { release, ...rest };
}

/** The releases that carry the package's name. */
export function releasesNamed(
  releases: readonly PublishedRelease[],
  { name, fromRegistry }: PackageChoice,
): PublishedRelease[] {
  const spellings = fromRegistry
    ? [name, name.slice(1), unscoped(name), name.replace("@", "").replace("/", "-"), `packages/${unscoped(name)}`]
    : [name];
  for (const spelling of spellings) {
    const own = releases.filter(({ release }) => release.package?.toLowerCase() === spelling.toLowerCase());
    if (own.length > 0) return own.map(withoutPackage);
  }
  return [];
}

export const bareReleases = (releases: readonly PublishedRelease[]): PublishedRelease[] =>
  releases.filter(({ release }) => !release.package);

/** Whether a package at this version is released together with these releases. Either may be a step or two ahead. */
export function isInLockstep(releases: readonly PublishedRelease[], latest: string): boolean {
  const stable = releases.flatMap(({ release }) => (!release.prerelease && parseVersion(release.version)) || []);
  return stable
    .sort(compareVersions)
    .slice(-3)
    .some(({ text }) => versionIdentity(text) === versionIdentity(latest));
}

export function packageNames(releases: readonly PublishedRelease[]): string[] {
  return [...groupBy(releases, ({ release }) => release.package).keys()].filter((name) => name !== undefined).sort();
}

export function unknownPackage(source: string, name: string, releases: readonly PublishedRelease[]): ChangelensError {
  const names = packageNames(releases);
  const alike = names.filter((other) => other.includes(unscoped(name)));
  return new ChangelensError("unknown-package", `${source} has no releases of a package named ${name}.`, {
    hint: names.length
      ? `Its packages are ${formatList([...new Set([...alike, ...names])], 40)}.`
      : "Its releases name no package, so choose none.",
  });
}

export class AmbiguousPackageError extends ChangelensError {
  readonly packages: string[];

  constructor(source: string, packages: string[]) {
    super("ambiguous-package", `${source} releases ${packages.length} packages.`, {
      hint: `Choose one with --package: ${formatList(packages, 40)}.`,
    });
    this.packages = packages;
  }
}

const HALF_A_YEAR = 182 * 24 * 60 * 60 * 1000;

/** A repository that has moved on to tags for each package would seem to have stopped at its last bare one. */
export function warnOfNewerPackages(releases: readonly PublishedRelease[], { warn, visitor }: Context): void {
  const timeOf = ({ release }: PublishedRelease): number => Date.parse(release.date ?? "") || 0;
  const last = bareReleases(releases).reduce((latest, published) => Math.max(latest, timeOf(published)), 0);
  const names = last ? packageNames(releases.filter((published) => timeOf(published) > last + HALF_A_YEAR)) : [];
  if (names.length === 0) return;
  warn({
    code: "tags-skipped",
    message: `Later releases are tagged by package. Choose one${visitor ? "" : " with --package"}: ${formatList(names)}.`,
  });
}

/** With no package named: the bare tags, else those of the only package. */
export function defaultReleases(source: string, releases: readonly PublishedRelease[]): PublishedRelease[] {
  const [bare, names] = [bareReleases(releases), packageNames(releases)];
  if (bare.length > 0) return bare;
  if (names.length < 2) return releases.map(withoutPackage);
  throw new AmbiguousPackageError(source, names);
}

/** One package's part of a changelog. A file that names no packages is all about the one that it came with. */
export function sectionsOf(
  releases: readonly PublishedRelease[],
  choice: PackageChoice | undefined,
): PublishedRelease[] {
  if (!choice || packageNames(releases).length === 0) return [...releases];
  const own = releasesNamed(releases, choice);
  return own.length > 0 || !choice.fromRegistry ? own : bareReleases(releases);
}
