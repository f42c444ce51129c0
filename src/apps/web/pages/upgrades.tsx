import { type FormEvent, type ReactElement, useState } from "react";
import { targets } from "../../../upgrades/options.ts";
import { renderReviewMarkdown } from "../../../upgrades/render/markdown.ts";
import { summaryOf } from "../../../upgrades/render/summary.ts";
import type { Review } from "../../../upgrades/review.ts";
import { CopyButton, DownloadButton } from "../parts/exports.tsx";
import { Failure } from "../parts/failure.tsx";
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
        {review.upgrades.length > 0 && <UpgradeTable upgrades={review.upgrades} />}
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
