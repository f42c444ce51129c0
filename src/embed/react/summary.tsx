import { Fragment, type ReactElement } from "react";
import type { Category, Report } from "../../core/model/report.ts";
import type { Outline } from "../../core/render/outline.ts";
import { oneLine } from "../../core/render/printable.ts";
import { safeUrl } from "../../core/render/tree/index.ts";
import { Heading, Link } from "./parts.tsx";
import { Timeline } from "./timeline.tsx";

interface Props {
  report: Report;
  view: Outline;
  level: number;
  only: readonly Category[];
  onOnlyChange: ((only: Category[]) => void) | undefined;
}

function Tallies({ view, only, onOnlyChange }: Props): ReactElement {
  const toggled = (category: Category): Category[] =>
    only.includes(category) ? only.filter((other) => other !== category) : [...only, category];
  return (
    <ul className="changelens-tallies" aria-label={onOnlyChange ? "Filter by category" : "Changes by category"}>
      {view.sections.map(({ category, size, tally }) => {
        const content = (
          <>
            <b>{size}</b>
            {tally.slice(String(size).length)}
          </>
        );
        return (
          <li key={category} className={`changelens-${category}`}>
            {onOnlyChange ? (
              <button
                type="button"
                aria-pressed={only.includes(category)}
                onClick={() => onOnlyChange(toggled(category))}
              >
                {content}
              </button>
            ) : (
              <span>{content}</span>
            )}
          </li>
        );
      })}
    </ul>
  );
}

function Guides({ guides }: Pick<Outline, "guides">): ReactElement {
  return (
    <p className="changelens-notice">
      <strong>Upgrade {guides.length > 1 ? "guides" : "guide"}</strong>
      {guides.map(({ title, url }, index) => (
        <Fragment key={url ?? title}>
          {index > 0 ? ", " : " "}
          <Link href={safeUrl(url)}>{title}</Link>
        </Fragment>
      ))}
    </p>
  );
}

function Warnings({ report }: Pick<Props, "report">): ReactElement {
  const warnings = [...new Set(report.warnings.map(({ message }) => oneLine(message)))].map((message) => (
    <p key={message} className="changelens-notice changelens-warning">
      <strong>Warning</strong> {message}
    </p>
  ));
  // A pile of warnings would push the breaking changes off the screen. Without any, the warnings are the answer.
  const isFolded = warnings.length > 2 && report.changes.some(({ breaking }) => breaking);
  const folded = isFolded ? warnings.splice(1) : [];
  return (
    <>
      {warnings}
      {isFolded && (
        <details className="changelens-warning">
          <summary>{folded.length} more warnings</summary>
          {folded}
        </details>
      )}
    </>
  );
}

export function Summary(props: Props): ReactElement {
  const { report, view, level } = props;
  const name = oneLine(report.source.name);
  const range = view.title.slice(name.length).trim();
  return (
    <div className="changelens-summary">
      <Heading level={level} className="changelens-title">
        <Link href={safeUrl(report.source.url ?? report.source.repository?.url)}>
          {name} {range && <span className="changelens-range">{range}</span>}
        </Link>
      </Heading>
      <p className="changelens-soft">{view.span}</p>
      <p className="changelens-verdict">{view.verdict}</p>
      {report.releases.length > 2 && <Timeline changelog={report} />}
      {view.sections.length > 0 && <Tallies {...props} />}
      {view.guides.length > 0 && <Guides guides={view.guides} />}
      <Warnings report={report} />
    </div>
  );
}
