import type { ReactElement } from "react";
import { type Category, type Change, type Release, releaseKey } from "../../core/model/report.ts";
import type { Outline } from "../../core/render/outline.ts";
import { safeUrl } from "../../core/render/tree/index.ts";
import { ChangeList } from "./change-list.tsx";
import { Heading, Link } from "./parts.tsx";

export interface Group {
  heading: string | null;
  /** Set when the heading is ours, and not the author's. */
  category?: Category;
  changes: readonly Change[];
}

interface Props {
  release: Release;
  groups: readonly Group[];
  view: Outline;
  level: number;
}

export function ReleaseSection({ release, groups, view, level }: Props): ReactElement {
  const marks = [
    release.prerelease && "prerelease",
    release.yanked && "withdrawn",
    release.unreleased && "not released",
  ];
  return (
    <section className="changelens-section changelens-release">
      <Heading level={level} className="changelens-heading">
        <Link href={safeUrl(release.url)}>{releaseKey(release)}</Link>{" "}
        {marks.filter(Boolean).map((mark) => (
          <span key={String(mark)} className="changelens-badge">
            {mark}
          </span>
        ))}{" "}
        {release.date && <time dateTime={release.date}>{release.date}</time>}
      </Heading>
      {groups.length === 0 && <p className="changelens-soft">This release has no notes.</p>}
      {groups.map(({ heading, category, changes }, index) => (
        <div key={category ?? index} className={category && `changelens-${category}`}>
          {heading && (
            <Heading level={level + 1} className="changelens-subheading">
              {heading}
            </Heading>
          )}
          <ChangeList changes={changes} view={view} showsVersion={false} isAsWritten={!category} />
        </div>
      ))}
    </section>
  );
}
