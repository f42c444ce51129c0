import { type ChangelensError, rethrowIfUnexpected } from "../../core/model/errors.ts";
import type { Listing, PublishedRelease } from "../../core/model/listing.ts";
import { formatList, pluralize } from "../../core/model/phrases.ts";
import type { Repository, Source, Warning } from "../../core/model/report.ts";
import { readReleaseBody } from "../../core/notes/changelog.ts";
import { flagsBreak, titleNotes, wordsAfter } from "../../core/notes/title-words.ts";
import { parseTag } from "../../core/versions/tag.ts";
import { isPrerelease, parseVersion, versionIdentity } from "../../core/versions/version.ts";
import { type Discovery, discover, type NotesRequest } from "../discovery/index.ts";
import { isOwnName } from "../discovery/rank.ts";
import type { FileTree } from "../discovery/tree.ts";
import { mergeByVersion, withSection } from "../merge.ts";
import {
  bareReleases,
  defaultReleases,
  isInLockstep,
  type PackageChoice,
  packageNames,
  releasesNamed,
  sectionsOf,
  unknownPackage,
  unscoped,
  warnOfNewerPackages,
} from "../packages.ts";
import { mayBeInRange, type OnlineContext } from "../source.ts";

/** A published release, as any forge describes one. */
export interface ForgeRelease {
  tag: string;
  title: string | null;
  body: string;
  prerelease: boolean;
  date: string | null;
  url: string | null;
}

export interface ReleaseList {
  releases: ForgeRelease[];
  /** Why the list stops short, if it does. */
  cutOff?: string;
  /** Why there is no list at all, though the repository's files may still be read. */
  failure?: ChangelensError;
}

/** One repository on a forge. */
export interface ForgeClient extends FileTree {
  readonly kind: Source["kind"];
  /** These two follow a rename once the releases have been listed. */
  readonly name: string;
  readonly repository: Repository;
  listReleases(): Promise<ReleaseList>;
  /** For a list that was cut off: the releases whose tags start with `prefix` and are wanted. */
  findReleases?(prefix: string, isWanted: (tag: string) => boolean): AsyncIterable<ForgeRelease>;
}

export interface RepositoryQuery
  extends Pick<NotesRequest, "range" | "notes" | "linked" | "versions" | "isFrugal" | "versionsOnly"> {
  package?: PackageChoice | undefined;
  /** The package's folder. */
  folder?: string | undefined;
  /** Where it may be, if that is not known. */
  likelyFolders?: string[] | undefined;
}

/** Releases by the version in their tag, else in their title. Those with none are named in a warning. */
export function fromForge(releases: readonly ForgeRelease[], warn: (warning: Warning) => void): PublishedRelease[] {
  const skipped: string[] = [];
  const published = releases.flatMap(({ tag, title, body, prerelease, date, url }) => {
    const parsed = parseTag(tag) ?? parseTag(title?.trim() ?? "");
    if (!parsed) skipped.push(tag);
    if (!parsed) return [];
    const release = {
      version: parsed.version.text,
      tag,
      date,
      prerelease: prerelease || isPrerelease(parsed.version),
      url,
    };
    // Other words in a release's name would pass for its notes, and keep out those of the changelog file.
    const words =
      title && flagsBreak(title)
        ? (title.includes(release.version) ? wordsAfter(title, release.version) : "") || title
        : "";
    const notes = [...(words ? [titleNotes(words, null)] : []), ...readReleaseBody(body)];
    return [{ release: parsed.package ? { ...release, package: parsed.package } : release, notes }];
  });
  if (skipped.length > 0) {
    warn({
      code: "tags-skipped",
      message: `Left out ${pluralize(skipped.length, "release")} with no version in the tag: ${formatList(skipped, 5)}.`,
    });
  }
  // Pages shift when a release is published between two requests, and "v1.0.0" may stand beside "1.0.0".
  return mergeByVersion([], published, (first, second) => (first.notes.length > 0 ? first : second));
}

function chooseTags(
  name: string,
  all: readonly PublishedRelease[],
  { package: choice, versions = [] }: RepositoryQuery,
): { tagged: PublishedRelease[]; areOwn: boolean } {
  if (!choice) return { tagged: defaultReleases(name, all), areOwn: false };
  const own = releasesNamed(all, choice);
  if (choice.sharedTags) {
    const published = new Set(versions.map(versionIdentity));
    const shared = [...bareReleases(all), ...choice.sharedTags.flatMap((name) => releasesNamed(all, { name }))];
    const tagged = mergeByVersion(
      own,
      shared.filter(({ release }) => published.has(versionIdentity(release.version))),
    );
    if (tagged.length > own.length) return { tagged, areOwn: false };
  }
  return own.length > 0
    ? { tagged: own, areOwn: true }
    : { tagged: choice.fromRegistry ? bareReleases(all) : [], areOwn: false };
}

/** Asks by tag for what a cut-off list lacks, and warns unless nothing can be missing any more. */
async function pastCutOff(
  client: ForgeClient,
  list: ReleaseList,
  tagged: PublishedRelease[],
  query: RepositoryQuery,
  online: OnlineContext,
): Promise<PublishedRelease[]> {
  const { tag = null, version = "" } = tagged[0]?.release ?? {};
  const prefix = tag?.endsWith(version) ? tag.slice(0, -version.length) : `${query.package?.name}@`;
  const known = new Set(list.releases.map((release) => release.tag));
  const isWanted = (candidate: string): boolean => {
    const parsed = parseVersion(candidate.slice(prefix.length));
    return parsed !== null && !known.has(candidate) && mayBeInRange(query.range, parsed);
  };
  const found: ForgeRelease[] = [];
  let problem = client.findReleases ? "" : "Older ones may be missing.";
  try {
    for await (const release of client.findReleases?.(prefix, isWanted) ?? []) found.push(release);
  } catch (error) {
    problem = `Older ones may be missing. ${rethrowIfUnexpected(error).message}`;
  }
  const outcome =
    problem ||
    (found.length
      ? `${pluralize(found.length, "older one")} in the range came by tag.`
      : "The tags show no older one in the range.");
  online.warn({ code: problem ? "releases-cut-off" : "releases-capped", message: `${list.cutOff} ${outcome}` });
  const older = fromForge(found, online.warn).map(({ release: { package: _, ...release }, notes }) => ({
    release,
    notes,
  }));
  return mergeByVersion(tagged, older);
}

async function findNotes(
  client: ForgeClient,
  request: NotesRequest,
  online: OnlineContext,
  isOnlyHope: boolean,
): Promise<Discovery> {
  try {
    return await discover(client, request, online);
  } catch (error) {
    if (isOnlyHope || request.notes) throw error;
    online.warn({
      code: "notes-unavailable",
      message: `The changelog file of ${client.name} was not read. ${rethrowIfUnexpected(error).message}`,
    });
    return { source: undefined, releases: [], guides: [], guideParts: [], files: [] };
  }
}

/** A repository's releases and its changelog file, merged version by version. */
export async function readRepository(
  client: ForgeClient,
  query: RepositoryQuery,
  online: OnlineContext,
): Promise<Listing> {
  const choice = query.package;
  const list = await client.listReleases();
  const all = fromForge(list.releases, online.warn);
  const chosen = chooseTags(client.name, all, query);
  if (!choice) warnOfNewerPackages(all, online);
  const tagged = list.cutOff ? await pastCutOff(client, list, chosen.tagged, query, online) : chosen.tagged;

  const isOneOfMany =
    choice !== undefined && (chosen.areOwn ? all.length > chosen.tagged.length : !choice.fromRegistry);
  const guessed = isOneOfMany ? (query.likelyFolders ?? [`packages/${unscoped(choice.name)}`]) : [];
  const folders = query.folder === undefined ? guessed : [query.folder].filter(Boolean);
  const names = [...(choice ? [choice.name] : []), unscoped(client.name)];
  const others: PublishedRelease[] = [];
  const choose = (releases: PublishedRelease[], home: string): PublishedRelease[] => {
    // Beside other packages' tags, a changelog in the root is this package's only where it names it.
    const isForeign = isOneOfMany && !home && !query.notes && !isMain && packageNames(releases).length === 0;
    for (const release of releases) others.push(release);
    return isForeign ? [] : sectionsOf(releases, choice);
  };
  const isMain = !choice || isOwnName({ names: [client.name], folders }, choice.name);
  const sharesGuides = isMain || (!isOneOfMany && (tagged.length > 0 || folders.length === 0));
  const request = { ...query, names, folders, known: tagged, choose, sharesGuides };
  const {
    releases: sections,
    guides,
    guideParts,
    files,
  } = await findNotes(client, request, online, tagged.length === 0);
  if (list.failure && sections.length === 0) throw list.failure;
  if (list.failure) {
    const message = `The releases of ${client.name} were not read, only its changelog file. ${list.failure.message}`;
    online.warn({ code: "notes-unavailable", message });
  }
  let releases = tagged.length > 0 ? mergeByVersion(tagged, sections, withSection) : sections;
  if (choice && !choice.fromRegistry && releases.length === 0) {
    if (!choice.latest) throw unknownPackage(client.name, choice.name, [...all, ...others]);
    const shared = mergeByVersion(bareReleases(all), bareReleases(others), withSection);
    if (isInLockstep(shared, choice.latest)) releases = shared;
  }

  const { kind, name, repository } = client;
  return {
    source: { kind, name: choice?.name ?? name, url: repository.url, repository },
    releases,
    warnings: [],
    guides,
    guideParts,
    files,
    packages: packageNames(all),
  };
}
