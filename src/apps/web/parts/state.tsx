import type { ReactElement, ReactNode } from "react";
import { Icon, type IconName } from "./icon.tsx";

/** What stands in the place of a result. */
export function State({ icon, title, children }: { icon: IconName; title: string; children: ReactNode }): ReactElement {
  return (
    <div className="state" role="alert">
      <span className="state-icon">
        <Icon name={icon} />
      </span>
      <h1>{title}</h1>
      {children}
    </div>
  );
}

export function Loading({ title }: { title: string }): ReactElement {
  return (
    <div className="loading" role="status">
      <h1>{title}</h1>
      <p>Reading the release notes…</p>
      <div className="skeleton">
        {[1, 2, 3, 4, 5, 6].map((row) => (
          <i key={row} />
        ))}
      </div>
    </div>
  );
}
