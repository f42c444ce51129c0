import { ChangelensError, foreseen } from "../model/errors.ts";
import type { Listing, PublishedRelease } from "../model/listing.ts";
import type { Range } from "../model/range.ts";
import type { Source } from "../model/report.ts";
import type { RepositoryLocation } from "../model/repository.ts";
import { compareVersions, isPrerelease, parseVersion, versionIdentity } from "../model/version.ts";
import { ChangelogFinder, type FileTree } from "./changelog-files.ts";
import { readRepository } from "./forge.ts";
import { connect } from "./forges.ts";
import { mergeByVersion, withSection } from "./merge.ts";
import { sectionsOf } from "./packages.ts";
import { ceilingOf, floorOf, mayNeed, type Online } from "./source.ts";

export interface RegistryVersion {
  version: string;
  date: string | null;
  deprecated?: string | undefined;
  yanked?: boolean | undefined;
}

/** A package, as any registry describes one. */
export interface RegistryPackage {
  kind: Source["kind"];
  name: string;
  repository: RepositoryLocation | null;
  folder: string | undefined;
  latest: string;
  versions: RegistryVersion[];
  /** The files that a version was published with. */
  openArchive?(version: string): Promise<FileTree | null>;
}

const hasNotes = ({ notes, supplement }: PublishedRelease): boolean => notes.length > 0 || supplement !== undefined;

/** The stable versions that the range may hold, newest first. */
function neededVersions({ versions }: RegistryPackage, range: Range | undefined): string[] {
  const [floor, ceiling] = [floorOf(range), ceilingOf(range)];
  const parsed = versions
    .flatMap(({ version }) => parseVersion(version) ?? [])
    .filter((version) => !isPrerelease(version) || version.text === ceiling?.text);
  parsed.sort((a, b) => compareVersions(b, a));
  const isStart = (text: string): boolean =>
    range?.kind === "between" && typeof floor !== "string" && text === floor.text;
  const needed = floor === "latest" ? parsed.slice(0, 1) : parsed.filter((version) => mayNeed(range, version));
  return needed.map(({ text }) => text).filter((text) => !isStart(text));
}

async function fromArchive(
  found: RegistryPackage,
  version: string,
  range: Range | undefined,
  online: Online,
): Promise<PublishedRelease[]> {
  const tree = await found.openArchive?.(version);
  const changelog = tree && (await new ChangelogFinder(tree, range, online).find([""]));
  return sectionsOf(changelog?.releases ?? [], { name: found.name, fromRegistry: true });
}

/** The registry knows what was really published: it adds versions that have no notes, dates and deprecations. */
function withRegistry(
  releases: readonly PublishedRelease[],
  found: RegistryPackage,
  range: Range | undefined,
): PublishedRelease[] {
  const published = new Map(found.versions.map((entry) => [versionIdentity(entry.version), entry]));
  const ends = [floorOf(range), ceilingOf(range)].map((end) => (typeof end === "object" ? end.text : null));
  const newest = found.versions
    .flatMap(({ version }) => parseVersion(version) ?? [])
    .sort(compareVersions)
    .at(-1);
  const known = releases.flatMap((item): PublishedRelease[] => {
    const entry = published.get(versionIdentity(item.release.version));
    const version = parseVersion(item.release.version);
    if (!entry) {
      // In a monorepo, bare tags and a shared changelog also hold versions that this package never had.
      if (found.folder && !item.release.version.endsWith("x")) return [];
      return version && newest && compareVersions(version, newest) > 0
        ? [{ ...item, release: { ...item.release, date: null, unreleased: true } }]
        : [item];
    }
    const { unreleased: _, ...release } = item.release;
    return [{ ...item, release: { ...release, date: release.date ?? entry.date } }];
  });
  // Nightly builds have no notes and would bury the rest.
  const bare = found.versions.flatMap(({ version, date }) => {
    const parsed = parseVersion(version);
    const prerelease = parsed !== null && isPrerelease(parsed);
    const isListed = parsed && (!prerelease || ends.includes(version) || version === found.latest);
    return isListed ? [{ release: { version, tag: null, date, prerelease, url: null }, notes: [] }] : [];
  });
  return mergeByVersion(known, bare).map((item) => {
    const { deprecated, yanked } = published.get(versionIdentity(item.release.version)) ?? {};
    return { ...item, release: { ...item.release, ...(yanked && { yanked }) }, ...(deprecated && { deprecated }) };
  });
}

/** Every version that the registry holds, without notes. */
export function listVersions({ kind, name, repository, versions }: RegistryPackage): Listing {
  const releases = versions.flatMap(({ version, date, yanked }) => {
    const parsed = parseVersion(version);
    if (!parsed) return [];
    const release = { version: parsed.text, tag: null, date, prerelease: isPrerelease(parsed), url: null };
    return { release: { ...release, ...(yanked && { yanked }) }, notes: [] };
  });
  return { source: { kind, name, url: repository?.url ?? null }, releases, warnings: [] };
}

/** A package's notes from its repository or, failing that, from the changelog that it was published with. */
export async function readPackage(found: RegistryPackage, range: Range | undefined, online: Online): Promise<Listing> {
  const { kind, name, repository, folder } = found;
  let listing: Listing | undefined;
  let failure: ChangelensError | undefined;
  try {
    const client = repository && (await connect(repository, "package", online));
    if (client)
      listing = await readRepository(client, { range, folder, package: { name, fromRegistry: true } }, online);
  } catch (error) {
    failure = foreseen(error);
  }

  let releases = listing?.releases ?? [];
  const needed = neededVersions(found, range);
  const noted = new Set(releases.filter(hasNotes).map(({ release }) => versionIdentity(release.version)));
  const lacking = needed.filter((version) => !noted.has(versionIdentity(version)));
  if (needed[0] && lacking.length === needed.length) {
    const reason =
      failure?.message ??
      (listing
        ? `${repository?.path} has no notes for these versions.`
        : `${name} names no repository that can be read.`);
    let archived: PublishedRelease[] = [];
    let archiveProblem = "";
    try {
      archived = await fromArchive(found, needed[0], range, online);
    } catch (error) {
      archiveProblem = foreseen(error).message;
      failure ??= foreseen(error);
    }
    if (archived.length > 0) {
      online.warn({
        code: "from-tarball",
        message: `${reason} The notes come from the changelog in the tarball of ${name}@${needed[0]}.`,
      });
      releases = releases.length > 0 ? mergeByVersion(releases, archived, withSection) : archived;
    } else if (failure && failure.code !== "not-found") {
      const message = `${reason} ${archiveProblem || `The tarball of ${name}@${needed[0]} has no changelog.`}`;
      throw new ChangelensError(failure.code, message, { hint: failure.hint, cause: failure });
    } else
      online.warn({
        code: "notes-unavailable",
        message: `${reason} The tarball of ${name}@${needed[0]} has no changelog.`,
      });
  } else if (failure && needed.length > 0) throw failure;

  const home = listing?.source.repository ?? (repository && { forge: repository.forge, url: repository.url });
  return {
    source: { kind, name, url: home?.url ?? null, ...(home && { repository: home }) },
    releases: withRegistry(releases, found, range),
    warnings: [],
    guides: listing?.guides ?? [],
  };
}
