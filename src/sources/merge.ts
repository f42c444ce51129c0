import type { PublishedRelease } from "../core/model/listing.ts";
import { versionIdentity } from "../core/versions/version.ts";

const keyOf = ({ release }: PublishedRelease): string => `${release.package}@${versionIdentity(release.version)}`;

/** Adds the releases that `known` lacks, and lets `join` combine those that both have. */
export function mergeByVersion(
  known: readonly PublishedRelease[],
  more: readonly PublishedRelease[],
  join: (first: PublishedRelease, second: PublishedRelease) => PublishedRelease = (first) => first,
): PublishedRelease[] {
  const merged = [...known];
  const places = new Map(known.map((published, index) => [keyOf(published), index]));
  for (const published of more) {
    const place = places.get(keyOf(published));
    const twin = place === undefined ? undefined : merged[place];
    if (twin && place !== undefined) merged[place] = join(twin, published);
    else places.set(keyOf(published), merged.push(published) - 1);
  }
  return merged;
}

/** A forge's release with the changelog's section for the same version. */
export function withSection(forge: PublishedRelease, section: PublishedRelease): PublishedRelease {
  const { changelogUrl, yanked, date } = section.release;
  const release = {
    ...forge.release,
    date: forge.release.date ?? date,
    ...(changelogUrl && { changelogUrl }),
    ...(yanked && { yanked }),
  };
  const { isLockstep } = section;
  return {
    release,
    notes: forge.notes,
    ...(isLockstep && { isLockstep }),
    ...(section.notes.length > 0 && { supplement: section.notes }),
  };
}
