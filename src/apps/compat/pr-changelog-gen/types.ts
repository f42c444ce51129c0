export interface Pattern {
  regexp: string;
  flags?: string;
}

export interface TitleMatcher extends Pattern {
  /** The heading of the pull requests that it matches. */
  label?: string;
}

/** The keys of `pr-changelog-gen` in package.json. */
export interface Configuration {
  sloppy?: boolean;
  dateFormat?: string;
  /** A list, or names between commas. */
  validLabels?: string | string[];
  prTitleMatcher?: string | TitleMatcher | (string | TitleMatcher)[];
  includePrBody?: boolean;
  outputFile?: string;
  /** ISO 8601, or a Unix time. */
  onlySince?: string | number | false;
  groupByLabels?: boolean;
  groupByMatchers?: boolean;
  outputToStdout?: boolean;
  noOutput?: boolean;
  /** A list, or numbers between commas. */
  excludePrs?: string | (number | string)[];
  excludePatterns?: string | Pattern | (string | Pattern)[];
}

/** Each wins over the same key in package.json. */
export interface Options extends Configuration {
  targetVersion: string;
  /** The folder of package.json. The process's own by default. */
  cwd?: string;
}
