// What templates and plugins are given. The json layout shows the fields in the order in which they are set.

import { MONTH_NAMES } from "../../../core/model/months.ts";
import type { Stats } from "../../../history/commits.ts";

export interface Fix {
  id: string;
  href: string | null;
  author: string;
}

export interface Merge {
  id: string;
  message: string;
  href: string | null;
  author: string;
  commit: Commit;
}

export interface Commit extends Partial<Stats> {
  hash: string;
  shorthash: string;
  author: string;
  email: string;
  date: string;
  niceDate: string;
  subject: string;
  message: string;
  fixes: Fix[] | null;
  href: string | null;
  breaking: boolean;
  /** Missing from a merge's own commit. */
  merge?: Merge | null;
}

export interface Heading {
  isoDate: string;
  niceDate: string;
  diff: string;
  href: string | null;
  major: boolean;
  minor: boolean;
  /** Null for the commits after the last tag. */
  tag: string | null;
  date: string;
  title: string;
  version?: string;
}

export interface Release extends Heading {
  summary: string | null;
  commits: Commit[];
  merges: Merge[];
  fixes: { fixes: Fix[]; commit: Commit }[];
}

/** As in "9 March 2024". */
export const niceDate = (date: Date): string =>
  `${date.getUTCDate()} ${MONTH_NAMES[date.getUTCMonth()]} ${date.getUTCFullYear()}`;
