import { type ReactElement, type ReactNode, useMemo } from "react";
import type { Category, Report as ReportValue } from "../../core/model/report.ts";
import { outline } from "../../core/render/outline.ts";
import { ByCategory, FindingsSection } from "./by-category.tsx";
import { ByRelease } from "./by-release.tsx";
import { Message } from "./parts.tsx";
import { matcherFor } from "./search.ts";
import { type CommonProps, ComponentsContext, NO_COMPONENTS } from "./settings.ts";
import { Summary } from "./summary.tsx";

export interface ReportProps extends CommonProps {
  /** What `compare` gives, or `--format json`. */
  report: ReportValue;
  /** By category unless given. */
  groupBy?: "category" | "release" | undefined;
  /** Show only the changes that hold these words. */
  search?: string | undefined;
  /** Show only these categories. Empty is all. */
  only?: readonly Category[] | undefined;
  /** Makes the counts by category buttons that choose `only`. */
  onOnlyChange?: ((only: Category[]) => void) | undefined;
  /** Shown between the summary and the changes. */
  children?: ReactNode;
}

/** A report: its summary, its warnings and its changes, breaking ones first. */
export function Report(props: ReportProps): ReactElement {
  const { report, search = "", only = [], headingLevel: level = 2 } = props;
  const view = useMemo(() => outline(report), [report]);
  const matches = matcherFor(search);
  const changes = report.changes.filter(
    (change) => (only.length === 0 || only.includes(change.category)) && matches(change),
  );
  const isFiltered = only.length > 0 || search.trim() !== "";
  return (
    <ComponentsContext.Provider value={props.components ?? NO_COMPONENTS}>
      <div className={`changelens ${props.className ?? ""}`.trim()}>
        <Summary report={report} view={view} level={level} only={only} onOnlyChange={props.onOnlyChange} />
        {props.children}
        <p className="changelens-soft changelens-matches" role="status">
          {isFiltered && changes.length > 0 && `Showing ${changes.length} of ${report.changes.length} changes.`}
        </p>
        {isFiltered && changes.length === 0 && <Message>No change matches the filter.</Message>}
        {props.groupBy === "release" &&
          !isFiltered &&
          view.findings.map((list) => <FindingsSection key={list.title} findings={list} level={level + 1} />)}
        {props.groupBy === "release" ? (
          <ByRelease
            releases={report.releases}
            changes={changes}
            hidesEmpty={isFiltered}
            view={view}
            level={level + 1}
          />
        ) : (
          <ByCategory
            sections={(isFiltered ? outline({ ...report, changes }) : view).sections}
            findings={isFiltered ? [] : view.findings}
            startsOpen={isFiltered ? () => true : undefined}
            view={view}
            level={level + 1}
          />
        )}
      </div>
    </ComponentsContext.Provider>
  );
}
