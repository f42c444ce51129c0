import { type ReactElement, useMemo, useState } from "react";
import { ByCategory, FindingsSection } from "../../../embed/react/by-category.tsx";
import { ComponentsContext } from "../../../embed/react/settings.ts";
import { type Details, detailsOf, isUrgent } from "../../../upgrades/render/details.ts";
import { COLUMNS, rowOf } from "../../../upgrades/render/summary.ts";
import type { Upgrade } from "../../../upgrades/review.ts";
import { addressOf } from "../state/address.ts";
import { HandledSource, WITH_HANDLED_BOXES } from "./handled.tsx";
import { Icon } from "./icon.tsx";
import { PageLink } from "./page-link.tsx";

const COUNTS = ["breaking", "security", "mentions"] as const;

function UpgradeDetails({ upgrade, details }: { upgrade: Upgrade; details: Details }): ReactElement {
  const { ecosystem, name, from, to, report } = upgrade;
  return (
    <div className="details">
      <p className="soft">
        {details.lead}{" "}
        {report && from && to && (
          <PageLink to={addressOf("/compare", { source: `${ecosystem}:${name}`, from, to })}>
            Open the full comparison
          </PageLink>
        )}
      </p>
      {details.callouts.map(({ label, message }) => (
        <p key={message} className="changelens-notice changelens-warning">
          <strong>{label}</strong> {message}
        </p>
      ))}
      {details.view ? (
        <HandledSource value={report?.source.name ?? name}>
          <ComponentsContext value={WITH_HANDLED_BOXES}>
            <ByCategory
              sections={details.view.sections}
              findings={details.findings}
              view={details.view}
              level={2}
              startsOpen={isUrgent}
            />
          </ComponentsContext>
        </HandledSource>
      ) : (
        details.findings.map((list) => <FindingsSection key={list.title} findings={list} level={2} />)
      )}
    </div>
  );
}

function UpgradeRows({ upgrade }: { upgrade: Upgrade }): ReactElement {
  const [isOpen, setOpen] = useState(upgrade.impacts.length > 0);
  const [row, details] = useMemo(() => [rowOf(upgrade), detailsOf(upgrade)] as const, [upgrade]);
  return (
    <tbody>
      <tr>
        <td className="verdict" data-verdict={upgrade.verdict}>
          <span>{row.verdict}</span>
        </td>
        <th scope="row">
          {details ? (
            <button type="button" aria-expanded={isOpen} onClick={() => setOpen(!isOpen)}>
              <Icon name="chevron" /> {row.name}
            </button>
          ) : (
            <span>{row.name}</span>
          )}
        </th>
        <td className="from">{row.from}</td>
        <td className="to">{row.to}</td>
        {COUNTS.map((name) => (
          <td key={name} className={`count ${name}`} data-label={name} data-quiet={/^[0–]$/.test(row[name])}>
            <span>{row[name]}</span>
          </td>
        ))}
        <td className="remarks">{row.remarks}</td>
      </tr>
      {isOpen && details && (
        <tr>
          <td colSpan={COLUMNS.length}>
            <UpgradeDetails upgrade={upgrade} details={details} />
          </td>
        </tr>
      )}
    </tbody>
  );
}

export function UpgradeTable({ upgrades }: { upgrades: readonly Upgrade[] }): ReactElement {
  return (
    <table className="upgrades">
      <thead>
        <tr>
          {COLUMNS.map((name) => (
            <th key={name} scope="col">
              {name}
            </th>
          ))}
        </tr>
      </thead>
      {upgrades.map((upgrade) => (
        <UpgradeRows key={[upgrade.ecosystem, upgrade.name, upgrade.from, upgrade.to].join()} upgrade={upgrade} />
      ))}
    </table>
  );
}
