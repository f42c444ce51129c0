import type { ReactElement } from "react";

const PATHS = {
  arrow: "M5 12h14m-6-6 6 6-6 6",
  check: "m5 13 4 4L19 7",
  chevron: "m7 10 5 5 5-5",
  clock: "M12 7v5l3 2m6-2a9 9 0 1 1-18 0 9 9 0 0 1 18 0",
  copy: "M9 9h11v11H9zM15 5V4H4v11h1",
  download: "M12 4v11m-5-4 5 5 5-5M5 20h14",
  file: "M14 3H6v18h12V7zm0 0v4h4m-9 6h6m-6 4h4",
  link: "m10 14 4-4m-3-3 2-2a4 4 0 0 1 6 6l-2 2m-4 4-2 2a4 4 0 0 1-6-6l2-2",
  lock: "M6 11h12v9H6zm2 0V8a4 4 0 0 1 8 0v3",
  moon: "M20 14.5A8.5 8.5 0 0 1 9.5 4 8.5 8.5 0 1 0 20 14.5",
  offline:
    "m3 3 18 18M9 16a4.5 4.5 0 0 1 6 0M5.5 12.5A9 9 0 0 1 10 10m5 .5a9 9 0 0 1 3.5 2M2 9a14 14 0 0 1 4-2.7M11 5a14 14 0 0 1 11 4M12 20v0",
  package: "m12 3 8 4.5v9L12 21l-8-4.5v-9zM4 7.5l8 4.5 8-4.5M12 12v9",
  question: "M9.5 9.5a2.5 2.5 0 1 1 3.5 2.3c-.7.4-1 .9-1 1.7m0 3v0M21 12a9 9 0 1 1-18 0 9 9 0 0 1 18 0",
  search: "m20 20-4.5-4.5M17 10.5a6.5 6.5 0 1 1-13 0 6.5 6.5 0 0 1 13 0",
  sun: "M16 12a4 4 0 1 1-8 0 4 4 0 0 1 8 0M12 3v1.5m0 15V21M3 12h1.5m15 0H21M5.6 5.6l1.1 1.1m10.6 10.6 1.1 1.1m0-12.8-1.1 1.1M6.7 17.3l-1.1 1.1",
  warning: "M12 4 2.5 20h19zm0 6v4.5m0 2.5v0",
};

export type IconName =
  | "arrow"
  | "check"
  | "chevron"
  | "clock"
  | "copy"
  | "download"
  | "file"
  | "link"
  | "lock"
  | "moon"
  | "offline"
  | "package"
  | "question"
  | "search"
  | "sun"
  | "warning";

export function Icon({ name }: { name: IconName }): ReactElement {
  return (
    <svg className="icon" viewBox="0 0 24 24" aria-hidden="true">
      <path d={PATHS[name]} />
    </svg>
  );
}
