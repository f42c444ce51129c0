import { type Context, createContext, type ReactElement, useContext, useMemo } from "react";
import { stripMarkdown } from "../../../core/model/markup.ts";
import type { Change, Report } from "../../../core/model/report.ts";
import type { Components } from "../../../embed/react/settings.ts";
import { idOf, toggleHandled, useHandled } from "../state/handled.ts";

/** The name of the source whose changes are being ticked off. */
export const HandledSource: Context<string> = createContext("");

function HandledBox({ change }: { change: Change }): ReactElement | null {
  const source = useContext(HandledSource);
  const handled = useHandled(source);
  if (!change.breaking) return null;
  const id = idOf(change);
  return (
    <label className="handled">
      <input type="checkbox" checked={handled.has(id)} onChange={() => toggleHandled(source, id)} />
      Handled<span className="unseen">: {stripMarkdown(change.text.slice(0, 300)).slice(0, 80)}</span>
    </label>
  );
}

/** Puts a box to tick beside each breaking change. */
export const WITH_HANDLED_BOXES: Components = { ChangeAction: HandledBox };

export function HandledCount({ report }: { report: Report }): ReactElement | null {
  const handled = useHandled(report.source.name);
  const ids = useMemo(() => report.changes.filter(({ breaking }) => breaking).map(idOf), [report]);
  const done = ids.filter((id) => handled.has(id)).length;
  if (done === 0) return null;
  return (
    <label className="progress soft">
      <progress value={done} max={ids.length} /> {done} of {ids.length} handled
    </label>
  );
}
