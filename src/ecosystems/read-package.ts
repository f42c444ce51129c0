import { groupBy } from "../core/model/collections.ts";
import { ChangelensError, rethrowIfUnexpected } from "../core/model/errors.ts";
import type { Listing, PublishedRelease } from "../core/model/listing.ts";
import type { Warning } from "../core/model/report.ts";
import type { Range, RangeEnd } from "../core/versions/range.ts";
import { isPrerelease, parseVersion, type Version, versionIdentity } from "../core/versions/version.ts";
import { type Discovery, discover, type NotesRequest } from "../sources/discovery/index.ts";
import { connect } from "../sources/forges/index.ts";
import { readRepository } from "../sources/forges/read-repository.ts";
import { mergeByVersion, withSection } from "../sources/merge.ts";
import { sectionsOf } from "../sources/packages.ts";
import { lowerBound, mayBeInRange, type OnlineContext, upperBound } from "../sources/source.ts";
import type { FoundPackage } from "./ecosystem.ts";
import { type RegistryPackage, sortVersions } from "./registry-package.ts";

export type PackageQuery = Pick<NotesRequest, "range" | "notes" | "isFrugal">;

type Notes = Pick<Listing, "releases" | "guideParts" | "files">;

const hasNotes = ({ notes, supplement, isLockstep }: PublishedRelease): boolean =>
  notes.length > 0 || supplement !== undefined || isLockstep === true;

/** The stable versions that the range may hold, newest first. */
function neededVersions({ versions, ecosystem }: FoundPackage, range: Range | undefined): string[] {
  const [floor, ceiling] = [lowerBound(range), upperBound(range)];
  const parsed = sortVersions(versions, ecosystem.versions)
    .filter((version) => !isPrerelease(version) || version.text === ceiling?.text)
    .reverse();
  const isStart = (text: string): boolean =>
    range?.kind === "between" && typeof floor !== "string" && text === floor.text;
  const needed =
    floor === "latest"
      ? parsed.slice(0, 1)
      : parsed.filter((version) => mayBeInRange(range, version, ecosystem.versions.compare));
  return needed.map(({ text }) => text).filter((text) => !isStart(text));
}

async function fromArchive(
  found: RegistryPackage,
  version: string,
  { range, notes }: PackageQuery,
  online: OnlineContext,
): Promise<Discovery | undefined> {
  const { name, versions } = found;
  const tree = await found.openArchive?.(version);
  const choose = (releases: PublishedRelease[]): PublishedRelease[] =>
    sectionsOf(releases, { name, fromRegistry: true });
  const request = {
    range,
    notes,
    names: [name],
    folders: [],
    choose,
    versions: versions.map((entry) => entry.version),
  };
  return tree ? discover(tree, request, online) : undefined;
}

/** Tags and headings often leave out a version's `+build` part, and npm drops it. The registry's spelling wins. */
function spelledAsPublished(releases: readonly PublishedRelease[], { versions }: RegistryPackage): PublishedRelease[] {
  const withoutBuild = (version: string): string => versionIdentity(version.replace(/\+.*/, ""));
  const published = groupBy(versions, ({ version }) => withoutBuild(version));
  const respelled = releases.map((item) => {
    const [only, ...others] = published.get(withoutBuild(item.release.version)) ?? [];
    const differsInBuild = only && versionIdentity(only.version) !== versionIdentity(item.release.version);
    return differsInBuild && others.length === 0
      ? { ...item, release: { ...item.release, version: only.version } }
      : item;
  });
  return mergeByVersion([], respelled, withSection);
}

/** The registry knows what was really published: it adds versions that have no notes, dates and deprecations. */
function withRegistry(
  releases: readonly PublishedRelease[],
  found: FoundPackage,
  range: Range | undefined,
): PublishedRelease[] {
  const { parse, compare } = found.ecosystem.versions;
  const published = new Map(found.versions.map((entry) => [versionIdentity(entry.version), entry]));
  const ends = [lowerBound(range), upperBound(range)].map((end) => (typeof end === "object" ? end.text : null));
  const newest = sortVersions(found.versions, found.ecosystem.versions).at(-1);
  const known = releases.flatMap((item): PublishedRelease[] => {
    const entry = published.get(versionIdentity(item.release.version));
    const version = parse(item.release.version);
    if (!entry) {
      if (found.isPartial) return [item];
      // In a monorepo, bare tags and a shared changelog also hold versions that this package never had.
      if (found.folder && !item.release.version.endsWith("x")) return [];
      return version && newest && compare(version, newest) > 0
        ? [{ ...item, release: { ...item.release, date: null, unreleased: true } }]
        : [item];
    }
    const { unreleased: _, ...release } = item.release;
    // A forge's own prerelease flag is kept. One that was guessed from the version gives way to the ecosystem's.
    const isFlagged = release.prerelease && parseVersion(release.version)?.stage !== "pre";
    const prerelease = isFlagged || version?.stage === "pre";
    return [{ ...item, release: { ...release, prerelease, date: release.date ?? entry.date } }];
  });
  // Nightly builds have no notes and would bury the rest.
  const bare = found.versions.flatMap(({ version, date }) => {
    const parsed = parse(version);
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
export function listVersions({ ecosystem, name, repository, versions }: FoundPackage): Listing {
  const { id: kind, versions: scheme } = ecosystem;
  const releases = versions.flatMap(({ version, date, yanked }) => {
    const parsed = scheme.parse(version);
    if (!parsed) return [];
    const release = { version: parsed.text, tag: null, date, prerelease: isPrerelease(parsed), url: null };
    return { release: { ...release, ...(yanked && { yanked }) }, notes: [] };
  });
  return { source: { kind, name, url: repository?.url ?? null }, releases, warnings: [], scheme };
}

interface ForgeOutcome {
  listing?: Listing;
  failure?: ChangelensError;
  /** Whether the forge answered for some of the notes and not for the rest. */
  isIncomplete: boolean;
}

async function fromForge(found: RegistryPackage, asked: PackageQuery, online: OnlineContext): Promise<ForgeOutcome> {
  const { name, repository, folder, likelyFolders, changelog, tags = { name, fromRegistry: true } } = found;
  const outcome: ForgeOutcome = { isIncomplete: false };
  const warn = (warning: Warning): void => {
    outcome.isIncomplete ||= warning.code === "notes-unavailable" || warning.code === "releases-cut-off";
    online.warn(warning);
  };
  try {
    const client = repository && (await connect(repository, "package", online));
    const query = {
      ...asked,
      versions: found.versions.map(({ version }) => version),
      folder,
      likelyFolders,
      linked: changelog,
      package: { ...tags, latest: found.latest },
    };
    if (client) outcome.listing = await readRepository(client, query, { ...online, warn });
  } catch (error) {
    outcome.failure = rethrowIfUnexpected(error);
  }
  return outcome;
}

function whyNotFromForge(
  { name, repository }: RegistryPackage,
  { listing, failure, isIncomplete }: ForgeOutcome,
): string {
  if (failure) return failure.message;
  if (isIncomplete) return `Not all of ${repository?.path} could be read.`;
  if (listing) return `${repository?.path} has no notes for the stable versions in this range.`;
  return repository
    ? `${repository.url} is not on a forge that is set up to be read.`
    : `${name} names no repository that can be read.`;
}

/** The forge's releases with the changelog in the tarball of a version. */
async function withArchive(
  found: RegistryPackage,
  version: string,
  forge: ForgeOutcome,
  query: PackageQuery,
  online: OnlineContext,
): Promise<Notes> {
  const { releases = [], guideParts = [], files = [] } = forge.listing ?? {};
  const [known, reason] = [{ releases, guideParts, files }, whyNotFromForge(found, forge)];
  const tarball = `${found.archiveName ?? "tarball"} of ${found.name}@${version}`;
  let archiveFailure: ChangelensError | undefined;
  try {
    const archive = await fromArchive(found, version, query, online);
    const archived = spelledAsPublished(archive?.releases ?? [], found);
    if (known.guideParts.length === 0) known.guideParts = archive?.guideParts ?? [];
    known.files = [...files, ...(archive?.files ?? []).map((path) => `${found.name}@${version}:${path}`)];
    if (archived.length > 0) {
      online.warn({ code: "from-tarball", message: `${reason} The notes come from the changelog in the ${tarball}.` });
      return { ...known, releases: releases.length > 0 ? mergeByVersion(releases, archived, withSection) : archived };
    }
  } catch (error) {
    archiveFailure = rethrowIfUnexpected(error);
  }
  // What is missing has had its warning, and the rest is still worth reading.
  if (forge.isIncomplete && releases.length > 0) return known;
  const message = [
    reason,
    archiveFailure?.message ?? (found.openArchive && `The ${tarball} has no changelog.`),
    found.notesUrl && `Its notes may be at ${found.notesUrl}`,
  ]
    .filter(Boolean)
    .join(" ");
  const failure = forge.failure ?? archiveFailure;
  if (failure && failure.code !== "not-found")
    throw new ChangelensError(failure.code, message, { hint: failure.hint, cause: failure });
  online.warn({ code: "notes-unavailable", message });
  return known;
}

/** The variants of a version share its notes, which are under the version without one. */
function withoutVariants(found: FoundPackage, query: PackageQuery): [FoundPackage, PackageQuery] {
  const { variantOf } = found.ecosystem;
  if (!variantOf) return [found, query];
  const versions = new Map(found.versions.map((entry) => [variantOf(entry.version).base, entry]));
  const base = <End extends RangeEnd | null>(end: End): End | Version =>
    (end && end !== "latest" && variantOf(end.text).base !== end.text && parseVersion(variantOf(end.text).base)) || end;
  let { range } = query;
  if (range?.kind === "between") range = { ...range, from: base(range.from), to: base(range.to) };
  if (range?.kind === "single") range = { ...range, version: base(range.version) };
  const latest = variantOf(found.latest).base;
  return [
    { ...found, latest, versions: [...versions].map(([version, entry]) => ({ ...entry, version })) },
    { ...query, range },
  ];
}

/** A package's notes from its repository or, failing that, from the changelog that it was published with. */
export async function readPackage(
  published: FoundPackage,
  asked: PackageQuery,
  online: OnlineContext,
): Promise<Listing> {
  const [found, query] = withoutVariants(published, asked);
  const [{ ecosystem, name, repository }, { range }] = [found, query];
  const forge = await fromForge(found, query, online);
  const { listing } = forge;
  if (listing) listing.releases = spelledAsPublished(listing.releases, found);

  const needed = neededVersions(found, range);
  const noted = new Set(listing?.releases.filter(hasNotes).map(({ release }) => versionIdentity(release.version)));
  const lacking = needed.filter((version) => !noted.has(versionIdentity(version)));
  const needsArchive = lacking.length >= (forge.isIncomplete ? 1 : needed.length);
  const notes = needed[0] && needsArchive ? await withArchive(found, needed[0], forge, query, online) : listing;

  const home = listing?.source.repository ?? (repository && { forge: repository.forge, url: repository.url });
  return {
    scheme: ecosystem.versions,
    source: { kind: ecosystem.id, name, url: home?.url ?? null, ...(home && { repository: home }) },
    releases: withRegistry(notes?.releases ?? [], found, range),
    guideParts: notes?.guideParts ?? [],
    files: notes?.files ?? [],
    warnings: [],
    guides: listing?.guides ?? [],
  };
}
