import type { ReactElement } from "react";

interface Props {
  /** Counted from 1. */
  page: number;
  pages: number;
  onChange(page: number): void;
}

export function Pager({ page, pages, onChange }: Props): ReactElement {
  // A disabled button would drop the focus that it holds, so at either end it only says that it is disabled.
  const button = (label: string, target: number): ReactElement => {
    const isBeyond = target < 1 || target > pages;
    return (
      <button type="button" aria-disabled={isBeyond} onClick={() => isBeyond || onChange(target)}>
        {label}
      </button>
    );
  };
  return (
    <nav className="changelens-pager" aria-label="Changelog pages">
      {button("Previous", page - 1)}
      <span role="status">{`Page ${page} of ${pages}`}</span>
      {button("Next", page + 1)}
    </nav>
  );
}
