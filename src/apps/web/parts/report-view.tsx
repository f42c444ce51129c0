import { type ReactElement, useDeferredValue, useEffect, useState } from "react";
import { categories, type Report as ReportValue } from "../../../core/model/report.ts";
import { renderMarkdown } from "../../../core/render/markdown.ts";
import { narrowReport } from "../../../core/report/narrow.ts";
import { Report } from "../../../embed/react/report.tsx";
import { amend, useAddress } from "../state/address.ts";
import { CopyButton, DownloadButton } from "./exports.tsx";
import { FilterField } from "./filter-field.tsx";
import { HandledCount, HandledSource, WITH_HANDLED_BOXES } from "./handled.tsx";

/** Follows the keys at once and the address after a pause, since browsers limit how often that may change. */
function useSearch(inAddress: string): [string, (text: string) => void] {
  const [typed, setTyped] = useState<string | null>(null);
  useEffect(() => {
    if (typed === null) return;
    const timer = setTimeout(() => {
      amend({ q: typed }, "replace");
      setTyped(null);
    }, 200);
    return () => clearTimeout(timer);
  }, [typed]);
  return [typed ?? inAddress, setTyped];
}

function Toolbar({
  report,
  groupBy,
  search,
  onSearch,
}: {
  report: ReportValue;
  groupBy: string;
  search: string;
  onSearch(text: string): void;
}): ReactElement {
  return (
    <div className="toolbar">
      <FilterField label="Filter changes" value={search} onChange={onSearch} />
      <HandledCount report={report} />
      <div className="switch">
        {["category", "release"].map((way) => (
          <button
            key={way}
            type="button"
            aria-pressed={way === groupBy}
            onClick={() => amend({ by: way === "release" ? way : "" })}
          >
            By {way}
          </button>
        ))}
      </div>
    </div>
  );
}

export function ReportView({ report, canBeShared }: { report: ReportValue; canBeShared: boolean }): ReactElement {
  const address = useAddress();
  const [search, setSearch] = useSearch(address.searchParams.get("q") ?? "");
  // The changes follow in the background, so that typing and clicking never wait for them.
  const [shownSearch, { searchParams: shown }] = [useDeferredValue(search), useDeferredValue(address)];
  const only = categories.filter((category) => shown.get("only")?.split(",").includes(category));
  const groupBy = shown.get("by") === "release" ? "release" : "category";
  const markdown = (): string => renderMarkdown(only.length > 0 ? narrowReport(report, only) : report);
  return (
    <div className="report">
      <div className="actions exports">
        {canBeShared && <CopyButton icon="link" label="Copy link" text={() => location.href} />}
        <CopyButton icon="copy" label="Copy as Markdown" text={markdown} />
        <DownloadButton
          name={[report.source.name, report.range.from, report.range.to].filter(Boolean).join(" ")}
          text={markdown}
        />
      </div>
      <HandledSource value={report.source.name}>
        <Report
          report={report}
          headingLevel={1}
          groupBy={groupBy}
          search={shownSearch}
          only={only}
          onOnlyChange={(chosen) => amend({ only: chosen.join() })}
          components={WITH_HANDLED_BOXES}
        >
          {report.changes.length > 0 && (
            <Toolbar report={report} groupBy={groupBy} search={search} onSearch={setSearch} />
          )}
        </Report>
      </HandledSource>
    </div>
  );
}
