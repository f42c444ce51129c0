import semver from "semver";

interface Directive {
  verb: string;
  words: string[];
  comment: string;
}

/** The lines of a go.mod, each with the verb of its block. */
export function directives(content: string): Directive[] {
  const found: Directive[] = [];
  let block: string | undefined;
  for (const line of content.split("\n")) {
    const [code = "", ...comment] = line.split("//");
    const words: string[] = code.replace(/["`]/g, "").match(/[()]|[^\s()]+/g) ?? [];
    if (words[0] === ")") block = undefined;
    else if (words.at(-1) === "(") block = words[0];
    else if (words.length > 0 && words[1] !== "(")
      found.push({ verb: block ?? words.shift() ?? "", words, comment: comment.join("//") });
  }
  if (block) throw new Error(`its ${block} block is not closed`);
  return found;
}

/** Tests versions against `retract v1.0.0` and `retract [v1.0.0, v1.9.9]`. */
export function retractionsIn(goMod: readonly Directive[]): (version: string) => boolean {
  const ranges = goMod.flatMap(({ verb, words }) => {
    const [low, high = low] = words
      .join(" ")
      .split(/[\s[\],]+/)
      .flatMap((word) => semver.valid(word) ?? []);
    return verb === "retract" && low && high ? { low, high } : [];
  });
  return (version) => ranges.some(({ low, high }) => semver.gte(version, low) && semver.lte(version, high));
}
