import { type ReactElement, useMemo, useRef, useState } from "react";
import { groupBy } from "../../core/model/collections.ts";
import { rethrowIfUnexpected } from "../../core/model/errors.ts";
import { type Change, type Changelog, type Release, releaseKey, reportOf } from "../../core/model/report.ts";
import { parseRepository } from "../../core/model/repository.ts";
import { outline } from "../../core/render/outline.ts";
import { withEmoji } from "../../core/render/tree/references.ts";
import { filterChangelog } from "../../core/report/filter.ts";
import { ByCategory } from "./by-category.tsx";
import { Pager } from "./pager.tsx";
import { Message } from "./parts.tsx";
import { type Group, ReleaseSection } from "./release-section.tsx";
import { type CommonProps, ComponentsContext, NO_COMPONENTS } from "./settings.ts";

export interface ParsedChangelogProps extends CommonProps {
  /** What `parseChangelog` or a changelog import gives. */
  changelog: Changelog;
  /** A semver range, or `A..B`. */
  range?: string | undefined;
  /** Releases on a page. Without it there is one page. */
  entriesPerPage?: number | undefined;
  /** By release unless given. By category, each page's releases are shown together. */
  groupBy?: "release" | "category" | undefined;
  /** Where `#123`, `@user` and relative links point: `owner/repo` or a repository's address. */
  repository?: string | undefined;
}

/** A release's changes in the order and under the headings that their author gave them. */
function asWritten(changes: readonly Change[]): Group[] {
  const groups: { heading: string | null; changes: Change[] }[] = [];
  for (const change of changes.toSorted((a, b) => (a.line ?? 0) - (b.line ?? 0))) {
    const [heading, last] = [change.heading && withEmoji(change.heading), groups.at(-1)];
    if (last?.heading === heading) last.changes.push(change);
    else groups.push({ heading, changes: [change] });
  }
  return groups;
}

/** The releases to show, or why there are none. */
function choose(changelog: Changelog | undefined, range: string | undefined): Release[] | string {
  const releases = changelog?.releases ?? [];
  if (releases.length === 0) return "The changelog has no releases yet.";
  try {
    const chosen = filterChangelog(releases, String(range ?? ""));
    return chosen.length > 0 ? chosen : `No release matches ${range}.`;
  } catch (error) {
    return rethrowIfUnexpected(error).message;
  }
}

function Pages(props: ParsedChangelogProps & { releases: Release[] }): ReactElement {
  const { changelog, releases, repository, entriesPerPage = 0, headingLevel: level = 2 } = props;
  const report = useMemo(() => reportOf(changelog, parseRepository(repository ?? "")), [changelog, repository]);
  const view = useMemo(() => outline(report), [report]);
  const byRelease = useMemo(() => groupBy(changelog.changes, releaseKey), [changelog]);
  const changesOf = (release: Release): Change[] => byRelease.get(releaseKey(release)) ?? [];

  const [wanted, setWanted] = useState(1);
  const size = entriesPerPage >= 1 ? Math.min(Math.floor(entriesPerPage), releases.length) : releases.length;
  const pages = Math.ceil(releases.length / size);
  const page = Math.min(wanted, pages);
  const shown = releases.slice((page - 1) * size, page * size);

  const categorised = props.groupBy === "category" && outline({ ...report, changes: shown.flatMap(changesOf) });

  const top = useRef<HTMLDivElement>(null);
  const turnTo = (target: number): void => {
    setWanted(target);
    if ((top.current?.getBoundingClientRect().top ?? 0) < 0) top.current?.scrollIntoView();
  };
  return (
    <div ref={top}>
      {categorised ? (
        <ByCategory sections={categorised.sections} findings={categorised.findings} view={view} level={level} />
      ) : (
        shown.map((release) => (
          <ReleaseSection
            key={releaseKey(release)}
            release={release}
            groups={asWritten(changesOf(release))}
            view={view}
            level={level}
          />
        ))
      )}
      {pages > 1 && <Pager page={page} pages={pages} onChange={turnTo} />}
    </div>
  );
}

/** `Changelog` for one that is parsed already. An app that uses only this ships no changelog parser. */
export function ParsedChangelog(props: ParsedChangelogProps): ReactElement {
  const { changelog, range } = props;
  const releases = useMemo(() => choose(changelog, range), [changelog, range]);
  return (
    <ComponentsContext.Provider value={props.components ?? NO_COMPONENTS}>
      <div className={`changelens ${props.className ?? ""}`.trim()}>
        {typeof releases === "string" ? (
          <Message>{releases}</Message>
        ) : (
          <Pages key={range} {...props} releases={releases} />
        )}
      </div>
    </ComponentsContext.Provider>
  );
}
