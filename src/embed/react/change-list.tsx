import type { ReactElement } from "react";
import type { Change } from "../../core/model/report.ts";
import { ChangeItem, type ChangeItemProps } from "./change-item.tsx";

// Two changes can be alike in every field, so their identity is the key. Filtering then moves no state between them.
const keys = /* @__PURE__ */ new WeakMap<Change, number>();
let nextKey = 0;

function keyOf(change: Change): number {
  if (!keys.has(change)) keys.set(change, nextKey++);
  return keys.get(change) ?? 0;
}

export function ChangeList({
  changes,
  ...rest
}: Omit<ChangeItemProps, "change"> & { changes: readonly Change[] }): ReactElement {
  return (
    <ul className="changelens-changes">
      {changes.map((change) => (
        <ChangeItem key={keyOf(change)} change={change} {...rest} />
      ))}
    </ul>
  );
}
