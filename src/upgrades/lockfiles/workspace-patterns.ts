import { fitsSequence, fitsWildcard } from "../../model/wildcard.ts";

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
    const matching = rules.filter(({ segments }) => fitsSequence(segments, folder.split("/"), "**", fitsWildcard));
    return matching.length > 0 && !matching.some(({ excludes }) => excludes);
  };
}
