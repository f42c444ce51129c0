// References that stand for a release without naming it: moving tags such as `v4`, and pinned commits.
import { groupBy } from "../core/model/collections.ts";
import { rethrowIfUnexpected } from "../core/model/errors.ts";
import { isInLine, isPrerelease, parseVersion, type Version } from "../core/versions/version.ts";
import type { Ecosystem, FoundPackage } from "../ecosystems/ecosystem.ts";
import { findPackage, isPackageName } from "../ecosystems/index.ts";
import { type Dependency, unpublished } from "../ecosystems/lockfile.ts";
import { sortVersions, versionIn } from "../ecosystems/registry-package.ts";
import type { OnlineContext } from "../sources/source.ts";
import type { Lockfile } from "./lockfiles.ts";

/** The release that a tag stands for; undefined for one that no release matches, which is a branch. */
export function releaseAt(found: FoundPackage, tag: Version): Version | undefined {
  if (tag.numbers.length > 2) return versionIn(found, tag.text) && tag;
  const line = sortVersions(found.versions, found.ecosystem.versions).filter((version) => isInLine(version, tag));
  return line.findLast((version) => !isPrerelease(version)) ?? line.at(-1);
}

/** The version to ask about advisories: for a moving tag, the release that it stands for today. */
export async function runningVersion(
  ecosystem: Ecosystem,
  name: string,
  version: string | null,
  online: OnlineContext,
): Promise<string | null> {
  const tag = ecosystem.hasMovingTags && parseVersion(version ?? "");
  if (!tag || tag.numbers.length > 2) return version;
  return findPackage(ecosystem, name, online).then(
    (found) => releaseAt(found, tag)?.text ?? null,
    (error: unknown) => rethrowIfUnexpected(error) && version,
  );
}

const isVague = ({ isUnpublished, version }: Dependency): boolean =>
  isUnpublished === true || (parseVersion(version)?.numbers.length ?? 0) < 3;

/** The pins of one package whose comments cannot be trusted to show the step. `before` is null when looking ahead. */
function doubtfulPins(now: readonly Dependency[], before: readonly Dependency[] | null): Dependency[] {
  const key = ({ version, commit }: Dependency): string => `${version} ${commit}`;
  const [is, was] = [new Set(now.map(key)), new Set(before?.map(key))];
  if (before && is.size === was.size && [...is].every((known) => was.has(known))) return [];
  const pins = [...now, ...(before ?? [])].filter(({ commit }) => commit);
  const commitsOf = groupBy(pins, ({ version }) => version);
  const isShared = ({ version }: Dependency): boolean => {
    const [first, ...others] = commitsOf.get(version) ?? [];
    return before !== null && others.some(({ commit }) => commit !== first?.commit);
  };
  return pins.filter((pin) => isVague(pin) || isShared(pin));
}

/**
 * Gives a pinned commit the version of its tag, where its comment has none, has only a line such as `v4`, or has
 * stayed the same while the commit changed. Such a changed commit without a tag is no release, whatever its comment.
 */
export async function resolvePins(
  current: readonly Lockfile[],
  past: readonly Lockfile[] | null,
  isWanted: (ecosystem: Ecosystem, name: string) => boolean,
  online: OnlineContext,
): Promise<void> {
  for (const { ecosystem, dependencies } of current) {
    const { versionsByCommit } = ecosystem;
    if (!versionsByCommit) continue;
    const earlier = past?.find((lockfile) => lockfile.ecosystem === ecosystem)?.dependencies ?? [];
    const earlierByName = groupBy(earlier, ({ name }) => name);
    for (const [name, now] of groupBy(dependencies, (found) => found.name)) {
      const before = past && (earlierByName.get(name) ?? []);
      const pins = isPackageName(ecosystem, name) && isWanted(ecosystem, name) ? doubtfulPins(now, before) : [];
      if (pins.length === 0) continue;
      const commits = [...new Set(pins.flatMap(({ commit }) => commit ?? []))];
      const versions = await versionsByCommit(name, commits, online).catch((error: unknown) => {
        const message = `The commits of ${name} were not matched to its tags. ${rethrowIfUnexpected(error).message}`;
        online.warn({ code: "lockfile", message });
      });
      const oldPins = before?.filter(({ commit }) => commit).map(({ version, commit }) => ({ version, commit })) ?? [];
      for (const pin of pins) {
        const { commit = "" } = pin;
        const version = versions?.get(commit);
        const isNew = oldPins.every((old) => old.commit !== commit);
        if (version) {
          pin.version = version;
          delete pin.isUnpublished;
        } else if (isNew && oldPins.some((old) => old.version === pin.version))
          Object.assign(pin, unpublished(name, commit, pin.version));
      }
    }
  }
}
