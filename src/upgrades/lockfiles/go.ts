import { atRoot, type Dependency, type Locked } from "./lockfile.ts";

interface Directive {
  verb: string;
  words: string[];
  comment: string;
}

function directives(content: string): Directive[] {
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

function fromModule(name: string, written: string | undefined): Dependency {
  if (!written?.startsWith("v")) throw new Error(`${name} has no version`);
  // A pseudo-version ends in a time and a commit, and no release goes with it.
  const commit = /\d{14}-([\da-f]{12})(?:\+incompatible)?$/.exec(written)?.[1];
  if (commit) return { name, version: commit.slice(0, 7), isUnpublished: true };
  return { name, version: written.slice(1).replace("+incompatible", "") };
}

/** go.mod, which holds the exact versions itself. */
export function readGoMod(content: string): Locked {
  const all = directives(content);
  if (!all.some(({ verb }) => verb === "module")) throw new Error("it names no module");
  const replacements = new Map(
    all
      .filter(({ verb }) => verb === "replace")
      .map(({ words }) => [words.slice(0, words.indexOf("=>")).join(" "), words.slice(words.indexOf("=>") + 1)]),
  );
  const dependencies = all
    .filter(({ verb }) => verb === "require")
    .flatMap(({ words: [path = "", version], comment }) => {
      const replacement = replacements.get(`${path} ${version}`) ?? replacements.get(path);
      // A replacement without a version is a folder.
      if (replacement && !replacement[1]) return [];
      const found = fromModule(replacement?.[0] ?? path, replacement?.[1] ?? version);
      return /^\s*indirect\b/.test(comment) ? found : { ...found, declared: atRoot(path) };
    });
  return { dependencies, unlocked: [] };
}
