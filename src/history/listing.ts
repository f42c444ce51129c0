import type { PublishedRelease } from "../core/model/listing.ts";
import { type Release, type Repository, UNRELEASED } from "../core/model/report.ts";
import { comparisonUrl, type Revision } from "../core/model/repository.ts";
import { CommitClassifier } from "./changes.ts";
import type { HistoryRelease } from "./read.ts";
import { isStable } from "./tags.ts";
import { workOf } from "./work.ts";

/** The ends of the range, for a release that has no tag on that side. */
export interface Bounds {
  from?: Revision | undefined;
  to?: Revision | undefined;
}

export function toRelease(
  { tag, previous, commits }: HistoryRelease,
  repository: Repository | undefined,
  bounds: Bounds = {},
): Release {
  const from = previous ? { name: previous.name, isTag: true } : (bounds.from ?? null);
  // Azure DevOps has no name for HEAD.
  const head = { name: (repository?.forge === "azure" && commits[0]?.hash) || "HEAD", isTag: false };
  const url = repository
    ? comparisonUrl(repository, from, tag ? { name: tag.name, isTag: true } : (bounds.to ?? head))
    : null;
  if (!tag) return { version: UNRELEASED, tag: null, date: null, prerelease: false, url, unreleased: true };
  return { version: tag.label, tag: tag.name, date: tag.date.slice(0, 10) || null, prerelease: !isStable(tag), url };
}

/** Tagged releases with their commits as the changes, for a project that publishes no notes. */
export function toPublished(
  releases: readonly HistoryRelease[],
  repository: Repository | undefined,
): PublishedRelease[] {
  const interpreter = new CommitClassifier({ repository });
  return releases.flatMap((found) =>
    found.tag
      ? {
          release: toRelease(found, repository),
          notes: [],
          changes: interpreter.changesOf(workOf(found.commits, { forge: repository?.forge }), found.tag.label),
        }
      : [],
  );
}
