import { ChangelensError } from "../../core/model/errors.ts";
import type { Listing, PublishedRelease } from "../../core/model/listing.ts";
import type { Repository } from "../../core/model/report.ts";
import { pageUrl, parseRepository } from "../../core/model/repository.ts";
import { readChangelog } from "../../core/notes/changelog.ts";
import type { Manifest } from "../manifest.ts";
import { sectionsOf, unknownPackage } from "../packages.ts";
import type { Query } from "../source.ts";

/** The releases of a changelog that the user gave. With none it is an error, never an empty report. */
export function releasesIn(text: string, name: string): PublishedRelease[] {
  const releases = readChangelog(text, { fileName: name });
  if (releases.length > 0) return releases;
  throw new ChangelensError("no-releases", `${name} has no releases.`, {
    hint: 'A release starts at a heading with a version, such as "## 1.2.0". An Unreleased section is not one.',
  });
}

/** Titles often link to a comparison or a tag, and so give the repository away. */
function linkedRepository(releases: readonly PublishedRelease[]): Repository | null {
  const address = releases.find(({ release }) => /\/(?:compare|releases|tree|tags)\//.test(release.url ?? ""))?.release
    .url;
  return address ? parseRepository(address) : null;
}

export interface LocalChangelog {
  /** As the user named it. */
  name: string;
  /** Its path from the package.json beside it. */
  path: string;
  releases: PublishedRelease[];
  manifest?: Manifest | undefined;
}

/** A changelog on this machine, with links into the repository that it came from. */
export function localListing({ name, path, releases, manifest }: LocalChangelog, query: Query): Listing {
  const chosen = sectionsOf(releases, query.package ? { name: query.package } : undefined);
  if (query.package && chosen.length === 0) throw unknownPackage(name, query.package, releases);

  const found = manifest?.repository ?? linkedRepository(releases);
  const repository = found && { forge: found.forge, url: found.url };
  if (repository && manifest?.repository) {
    for (const { release, notes } of chosen) {
      const inRepository = [manifest.folder, notes[0]?.path ?? path].filter(Boolean).join("/");
      release.changelogUrl = pageUrl(repository, "file", encodeURI(inRepository));
      release.url ??= release.changelogUrl;
    }
  }
  const source = {
    kind: "file",
    name: query.package ?? manifest?.name ?? name,
    url: null,
    ...(repository && { repository }),
  } as const;
  return { source, releases: chosen, warnings: [] };
}
