import { atRoot, type Dependency, type Locked } from "../lockfile.ts";
import { directives } from "./directives.ts";

function fromModule(name: string, written: string | undefined): Dependency {
  if (!written?.startsWith("v")) throw new Error(`${name} has no version`);
  // A pseudo-version ends in a time and a commit, and no release goes with it.
  const commit = /\d{14}-([\da-f]{12})(?:\+incompatible)?$/.exec(written)?.[1];
  const version = written.slice(1).replace("+incompatible", "");
  return commit ? { name, version: commit.slice(0, 7), isUnpublished: true, sortsAs: version } : { name, version };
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
