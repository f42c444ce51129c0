import { atRoot, type Dependency, type Locked, unpublished } from "./lockfile.ts";

// Six spaces would start the ranges that a gem asks for. A platform may follow the version.
const SPEC = /^ {4}([\w.-]+) \(([^\s()-]+)(?:-[^\s()]+)?\)$/gm;

function gemsIn(section: string): Dependency[] {
  const setting = (name: string): string | undefined => new RegExp(`^ {2}${name}: (.+)`, "m").exec(section)?.[1];
  const [kind] = section.split("\n", 1);
  const [registry, revision = ""] = [setting("remote"), setting("revision")];
  return [...section.matchAll(SPEC)].flatMap(([, name = "", version = ""]) => {
    if (kind === "GIT") return unpublished(name, revision);
    return kind === "GEM" ? { name, version, registry } : [];
  });
}

/** Gemfile.lock. */
export function readGemfileLock(content: string): Locked {
  const sections = content.split(/^(?=\S)/m);
  const wanted = sections.find((section) => section.startsWith("DEPENDENCIES"));
  if (wanted === undefined) throw new Error("it has no DEPENDENCIES section");
  const direct = new Set(wanted.match(/(?<=^ {2})[\w.-]+/gm));
  return {
    dependencies: sections
      .flatMap(gemsIn)
      .map((gem) => (direct.has(gem.name) ? { ...gem, declared: atRoot(gem.name) } : gem)),
    unlocked: [],
  };
}
