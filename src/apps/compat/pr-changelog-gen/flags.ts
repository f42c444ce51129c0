/** Each key's short flag and long flag. */
export const FLAGS = {
  targetVersion: ["-v", "--target-version"],
  includePrBody: ["-n", "--include-pr-description"],
  prTitleMatcher: ["-p", "--pr-title-matcher"],
  excludePrs: ["-e", "--exclude-prs"],
  excludePatterns: ["-x", "--exclude-pattern"],
  dateFormat: ["-d", "--date-format"],
  validLabels: ["-l", "--valid-labels"],
  outputFile: ["-o", "--output-file"],
  onlySince: ["-c", "--only-since"],
  groupByLabels: ["-gl", "--group-by-labels"],
  groupByMatchers: ["-gm", "--group-by-matchers"],
  noOutput: ["-q", "--no-output"],
  outputToStdout: ["-u", "--output-to-stdout"],
  sloppy: ["-s", "--sloppy"],
  trace: ["-t", "--trace"],
} as const;

export type Key = keyof typeof FLAGS;
export type Name = Key | (typeof FLAGS)[Key][number];

export function keyOf(name: string): Key | undefined {
  return (Object.keys(FLAGS) as Key[]).find((key) => [key, ...FLAGS[key]].some((known) => known === name));
}
