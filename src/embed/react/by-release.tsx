import type { ReactElement } from "react";
import { groupBy } from "../../core/model/collections.ts";
import { type Change, type Release, releaseKey } from "../../core/model/report.ts";
import { CATEGORY_NAMES } from "../../core/render/names.ts";
import type { Outline } from "../../core/render/outline.ts";
import { type Group, ReleaseSection } from "./release-section.tsx";
import { firstChanges, useShowMore } from "./show-more.tsx";

interface Props {
  releases: readonly Release[];
  changes: readonly Change[];
  /** Leave out the releases that have none of these changes. */
  hidesEmpty: boolean;
  view: Outline;
  level: number;
}

function inCategories(changes: readonly Change[]): Group[] {
  return [...groupBy(changes, (change) => change.category)].map(([category, members]) => ({
    heading: CATEGORY_NAMES[category].title,
    category,
    changes: members,
  }));
}

export function ByRelease({ releases, changes, hidesEmpty, view, level }: Props): ReactElement {
  const { shown, more } = useShowMore(changes.length, 150, "changes");
  const byRelease = groupBy(changes, releaseKey);
  const all = releases
    .map((release) => ({ release, changes: byRelease.get(releaseKey(release)) ?? [] }))
    .filter((part) => !hidesEmpty || part.changes.length > 0);
  return (
    <>
      {(more ? firstChanges(all, shown) : all).map((part) => (
        <ReleaseSection
          key={releaseKey(part.release)}
          release={part.release}
          groups={inCategories(part.changes)}
          view={view}
          level={level}
        />
      ))}
      {more}
    </>
  );
}
