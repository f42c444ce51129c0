import { type FormEvent, type ReactElement, useState } from "react";
import { targets } from "../../../upgrades/options.ts";
import { renderReviewMarkdown } from "../../../upgrades/render/markdown.ts";
import { summaryOf, VERDICT_PHRASES } from "../../../upgrades/render/summary.ts";
import type { Review } from "../../../upgrades/review.ts";
import { type Verdict, verdicts } from "../../../upgrades/review.ts";
import { CopyButton, DownloadButton } from "../parts/exports.tsx";
import { Failure } from "../parts/failure.tsx";
import { FilterField } from "../parts/filter-field.tsx";
import { Loading } from "../parts/state.tsx";
import { UpgradeTable } from "../parts/upgrade-table.tsx";
import { amend, useAddress, useTitle } from "../state/address.ts";
import { useAnswer } from "../state/answer.ts";
import { ask } from "../state/api.ts";

type Question = Record<"since" | "target" | "all", string>;

function Controls({ since, target, all }: Question): ReactElement {
  const [ref, setRef] = useState(since);
  const submit = (event: FormEvent): void => {
    event.preventDefault();
    amend({ since: ref.trim(), target: "" });
  };
  return (
    <form className="controls review-controls" onSubmit={submit}>
      <fieldset>
        <legend>Upgrade to</legend>
        <div className="switch">
          {targets.map((name) => (
            <button
              key={name}
              type="button"
              aria-pressed={!since && name === (target || "latest")}
              onClick={() => amend({ target: name === "latest" ? "" : name, since: "" })}
            >
              {name === "latest" ? "Latest" : `Latest ${name}`}
            </button>
          ))}
        </div>
      </fieldset>
      <label className="since">
        Or what changed since a git ref
        <span className="field">
          <input value={ref} placeholder="main" spellCheck={false} onChange={(event) => setRef(event.target.value)} />
        </span>
      </label>
      <label className="handled">
        <input type="checkbox" checked={all !== ""} onChange={() => amend({ all: all ? "" : "true" })} /> Indirect
        dependencies too
      </label>
    </form>
  );
}

/** The rows, by the verdicts and the name in the address. Those with nothing found show only when they are asked for. */
function FilteredUpgrades({ upgrades }: Pick<Review, "upgrades">): ReactElement {
  const { searchParams } = useAddress();
  const [name, setName] = useState("");
  const chosen = verdicts.filter((verdict) => searchParams.get("verdict")?.split(",").includes(verdict));
  const having = (verdict: Verdict): number => upgrades.filter((upgrade) => upgrade.verdict === verdict).length;
  const showsClear = name !== "" || having("clear") === upgrades.length;
  const shown = upgrades.filter(
    (upgrade) =>
      upgrade.name.toLowerCase().includes(name.trim().toLowerCase()) &&
      (chosen.length > 0 ? chosen.includes(upgrade.verdict) : showsClear || upgrade.verdict !== "clear"),
  );
  const toggle = (verdict: Verdict): void =>
    amend({ verdict: verdicts.filter((other) => chosen.includes(other) !== (other === verdict)).join() });
  return (
    <>
      <div className="verdicts">
        <ul className="changelens-tallies" aria-label="Filter by verdict">
          {verdicts.filter(having).map((verdict) => (
            <li key={verdict} data-verdict={verdict}>
              <button type="button" aria-pressed={chosen.includes(verdict)} onClick={() => toggle(verdict)}>
                <b>{having(verdict)}</b> {VERDICT_PHRASES[verdict][having(verdict) === 1 ? 0 : 1]}
              </button>
            </li>
          ))}
        </ul>
        <FilterField label="Filter packages" value={name} onChange={setName} />
      </div>
      {shown.length > 0 ? <UpgradeTable upgrades={shown} /> : <p className="soft">No package matches the filter.</p>}
    </>
  );
}

function ReviewView({ review }: { review: Review }): ReactElement {
  const { title, tally, verdict } = summaryOf(review);
  const markdown = (): string => renderReviewMarkdown(review);
  return (
    <div className="report">
      <div className="actions exports">
        <CopyButton icon="copy" label="Copy as Markdown" text={markdown} />
        <DownloadButton name="upgrades" text={markdown} />
      </div>
      <div className="changelens">
        <h1 className="changelens-title">{title}</h1>
        <p className="soft">{tally}</p>
        <p className="changelens-verdict">{verdict}</p>
        {review.warnings.map(({ message }) => (
          <p key={message} className="changelens-notice changelens-warning">
            <strong>Warning</strong> {message}
          </p>
        ))}
        {review.upgrades.length > 0 && <FilteredUpgrades upgrades={review.upgrades} />}
      </div>
    </div>
  );
}

export default function UpgradesPage(): ReactElement {
  const { searchParams } = useAddress();
  const read = (name: string): string => searchParams.get(name) ?? "";
  const question = { since: read("since"), target: read("target"), all: read("all") };
  const review = useAnswer(["upgrades", question], () => ask<Review>("upgrades", question));
  useTitle("Upgrades");
  return (
    <>
      <Controls key={question.since} {...question} />
      {review.error && <Failure error={review.error} onRetry={review.retry} />}
      {review.value && <ReviewView review={review.value} />}
      {!review.value && !review.error && <Loading title="Your project's dependencies" />}
    </>
  );
}
