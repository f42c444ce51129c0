import { type ReactElement, startTransition, useState } from "react";

const STEP = 250;

export interface ShowMore {
  shown: number;
  /** The button that shows more, while there is more. */
  more: ReactElement | null;
}

/** Thousands of changes at once would block the page, so a long list grows on request. */
export function useShowMore(total: number, first: number, noun: string): ShowMore {
  const [limit, setLimit] = useState(first);
  // A button for the last few would take more room than they do.
  const shown = total <= limit * 1.2 ? total : limit;
  const left = total - shown;
  const more = (
    <button type="button" className="changelens-more" onClick={() => startTransition(() => setLimit(limit + STEP))}>
      {total <= (limit + STEP) * 1.2
        ? `Show the other ${left} ${noun}`
        : `Show ${STEP} more of the other ${left} ${noun}`}
    </button>
  );
  return { shown, more: left > 0 ? more : null };
}

/** The groups, cut off after so many changes in all. */
export function firstChanges<Group extends { changes: readonly unknown[] }>(
  groups: readonly Group[],
  amount: number,
): Group[] {
  const kept: Group[] = [];
  let room = amount;
  for (const group of groups) {
    if (room <= 0) break;
    kept.push(group.changes.length <= room ? group : { ...group, changes: group.changes.slice(0, room) });
    room -= group.changes.length;
  }
  return kept;
}
