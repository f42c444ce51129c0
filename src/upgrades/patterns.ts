const MOST_ALTERNATIVES = 256;

/** `{apps,libs}/*` as two patterns. */
function alternatives(pattern: string): string[] {
  let expanded = [""];
  for (const [index, part] of pattern.split(/\{([^{}]*)\}/).entries()) {
    const choices = index % 2 ? part.split(",") : [part];
    expanded = expanded.flatMap((start) => choices.map((choice) => start + choice)).slice(0, MOST_ALTERNATIVES);
  }
  return expanded;
}

function matchesWildcards(pattern: readonly string[], subject: readonly string[], any: string, same: Same): boolean {
  // Only the last wildcard is ever retried, which keeps the time polynomial.
  let [at, next, wildcard, retry] = [0, 0, -1, 0];
  while (next < subject.length) {
    const [expected, actual = ""] = [pattern[at], subject[next]];
    if (expected === any) [wildcard, retry] = [at++, next];
    else if (expected !== undefined && same(expected, actual)) [at, next] = [at + 1, next + 1];
    else if (wildcard < 0) return false;
    else [at, next] = [wildcard + 1, ++retry];
  }
  return pattern.slice(at).every((rest) => rest === any);
}

type Same = (expected: string, actual: string) => boolean;

/** In a name, `*` stands for any characters. */
export function matchesName(pattern: string, name: string): boolean {
  return matchesWildcards([...pattern], [...name], "*", (expected, actual) => expected === actual);
}

/** Tests folders against workspace patterns: `*` within a name, `**` across folders, and `!` to take some back. */
export function folderMatcher(patterns: readonly string[]): (folder: string) => boolean {
  const rules = patterns.flatMap(alternatives).map((pattern) => ({
    excludes: pattern.startsWith("!"),
    segments: pattern
      .replace(/^!/, "")
      .split("/")
      .filter((segment) => segment && segment !== "."),
  }));
  return (folder) => {
    const matching = rules.filter(({ segments }) => matchesWildcards(segments, folder.split("/"), "**", matchesName));
    return matching.length > 0 && !matching.some(({ excludes }) => excludes);
  };
}
