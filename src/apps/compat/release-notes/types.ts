export interface Commit {
  sha1: string;
  authorName: string;
  authorEmail: string;
  /** RFC 2822, as are all dates here. */
  authorDate: string;
  committerName: string;
  committerEmail: string;
  committerDate: string;
  title: string;
  tag?: string;
  /** The body, wrapped at 80 columns. An empty line comes first unless there is a tag, and another last. */
  messageLines: string[];
  /** What the groups of the title pattern captured, by their meanings. */
  [meaning: string]: unknown;
}

export interface ScriptData {
  commits: Commit[];
  range: string;
  /** date-fns's `format`, in UTC. */
  dateFnsFormat(date: Date | string | number, pattern?: string, options?: object): string;
  /** Prints to stderr if `DEBUG` asks for it. */
  debug(format: unknown, ...values: unknown[]): void;
}

/** What it gives to `callback` is merged into the template's data. */
export type Script = (data: ScriptData, callback: (data?: object) => void) => unknown;

/** The command's flags, by their long or short names. */
export interface Options {
  path?: string;
  p?: string;
  branch?: string;
  b?: string;
  title?: string;
  t?: string;
  ignoreCase?: boolean;
  "ignore-case"?: boolean;
  i?: boolean;
  meaning?: string | string[];
  m?: string | string[];
  file?: string;
  f?: string;
  script?: string | Script;
  s?: string | Script;
  mergeCommits?: boolean;
  "merge-commits"?: boolean;
  mg?: boolean;
  copy?: boolean;
  c?: boolean;
  gitlogOption?: string | string[];
  "gitlog-option"?: string | string[];
  o?: string | string[];
}
