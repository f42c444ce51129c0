import { type ReactElement, useMemo, useState } from "react";
import type { Report } from "../../../core/model/report.ts";
import { type Comparison, readComparison, titleOf } from "../../../core/report/comparison.ts";
import { Failure } from "../parts/failure.tsx";
import { Icon } from "../parts/icon.tsx";
import { PageLink } from "../parts/page-link.tsx";
import { Picker, versionChoices } from "../parts/pickers.tsx";
import { ReportView } from "../parts/report-view.tsx";
import { SearchBox } from "../parts/search-box.tsx";
import { Loading, State } from "../parts/state.tsx";
import { addressOf, go, useAddress, useTitle } from "../state/address.ts";
import type { Answer } from "../state/answer.ts";
import type { Problem } from "../state/api.ts";
import { useReport, useVersions } from "../state/comparison.ts";
import { type Pasted, pasted } from "../state/pasted.ts";

interface Props {
  comparison: Comparison;
  changelog: Pasted | null;
}

const LATEST = { value: "latest", detail: "the newest stable release" };

function Controls({ comparison, changelog, report }: Props & { report: Answer<Report> }): ReactElement {
  // The versions wait for the first report, whose requests to the forge they then find in the cache.
  const [hasReport, setHasReport] = useState(false);
  if (!hasReport && (report.value || report.error)) setHasReport(true);
  const versions = useVersions(comparison, changelog, hasReport);
  const { packages = [], versions: releases = versions.error && [] } = versions.value ?? {};
  const choices = useMemo(() => releases && versionChoices(releases), [releases]);
  // With no range in the address, the source has chosen one.
  const ends =
    comparison.from || comparison.to
      ? comparison
      : { from: report.value?.range.from ?? "", to: report.value?.range.to ?? "" };
  const choose = (change: Partial<Comparison>): void => {
    const by = new URLSearchParams(location.search).get("by") ?? "";
    go(addressOf(location.pathname, { ...comparison, from: ends.from, to: ends.to, ...change, by }));
  };
  return (
    <div className="controls">
      <SearchBox value={changelog?.name ?? comparison.source} />
      {(packages.length > 1 || comparison.package !== "") && (
        <div className="package">
          <Picker
            label="Package"
            value={comparison.package}
            placeholder="Choose a package"
            choices={releases && packages.map((value) => ({ value }))}
            onChoose={(name) => choose({ package: name, from: "", to: "" })}
          />
        </div>
      )}
      <div className="ends">
        <Picker
          label="From"
          value={ends.from}
          placeholder="the start"
          choices={choices}
          onChoose={(from) => choose({ from })}
        />
        <Icon name="arrow" />
        <Picker
          label="To"
          value={ends.to}
          placeholder="the newest"
          choices={choices && [LATEST, ...choices]}
          onChoose={(to) => choose({ to })}
        />
      </div>
    </div>
  );
}

function Result({ comparison, changelog, report }: Props & { report: Answer<Report> }): ReactElement {
  if (report.error && (report.error as Problem).code === "ambiguous-package") {
    return (
      <State icon="package" title="Choose a package">
        <p>{report.error.message} Pick one above to see its changes.</p>
      </State>
    );
  }
  if (report.error) return <Failure error={report.error} onRetry={report.retry} />;
  if (!report.value) return <Loading title={changelog?.name ?? titleOf(comparison)} />;
  if (report.value.releases.length > 0)
    return <ReportView key={JSON.stringify(comparison)} report={report.value} canBeShared={!changelog} />;
  return (
    <State icon="check" title="Nothing to compare">
      {report.value.warnings.map(({ message }) => (
        <p key={message}>{message}</p>
      ))}
      <p className="soft">Choose an older version to start from.</p>
    </State>
  );
}

function Workspace(props: Props): ReactElement {
  const report = useReport(props.comparison, props.changelog);
  useTitle(props.changelog?.name ?? titleOf(props.comparison));
  return (
    <>
      <Controls key={props.comparison.source} {...props} report={report} />
      <Result {...props} report={report} />
    </>
  );
}

export function ComparePage(): ReactElement {
  const { pathname, searchParams } = useAddress();
  const changelog = pathname === "/paste" ? pasted() : null;
  if (changelog || pathname !== "/paste")
    return <Workspace comparison={readComparison(searchParams)} changelog={changelog} />;
  return (
    <State icon="file" title="The pasted changelog is not here">
      <p>A pasted changelog stays in the browser tab where it was pasted.</p>
      <PageLink className="button" to="/">
        Paste it again
      </PageLink>
    </State>
  );
}
