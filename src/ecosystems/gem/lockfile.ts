import { type Dependency, type Locked, markDirect, unpublished } from "../lockfile.ts";

// The ranges that a gem asks for start with an operator, so indentation need not tell. A platform may follow the version.
const SPEC = /^ ([\w.-]+) \((\d[^\s()-]*)(?:-[^\s()]+)?\)$/gm;

/** With one space for any run of them, and none at the end of a line. */
const evenedOut = (content: string): string => content.replace(/[^\S\n]+/g, " ").replace(/ $/gm, "");

function gemsIn(section: string): Dependency[] {
  const setting = (name: string): string | undefined => new RegExp(`^ ${name}: (.+)`, "m").exec(section)?.[1];
  const [kind] = section.split("\n", 1);
  const [registry, revision = ""] = [setting("remote"), setting("revision")];
  return [...section.matchAll(SPEC)].flatMap(([, name = "", version = ""]) => {
    if (kind === "GIT") return unpublished(name, revision, version);
    return kind === "GEM" ? { name, version, registry } : [];
  });
}

/** Gemfile.lock. */
export function readGemfileLock(content: string): Locked {
  const sections = evenedOut(content).split(/^(?=\S)/m);
  const wanted = sections.find((section) => section.startsWith("DEPENDENCIES"));
  if (wanted === undefined) throw new Error("it has no DEPENDENCIES section");
  // What a gemspec asks for is listed under its gem in PATH, and not in DEPENDENCIES.
  const own = sections.filter((section) => section.startsWith("PATH\n"));
  const direct = new Set([wanted, ...own].flatMap((section) => section.match(/(?<=^ )[\w.-]+(?=[ !]|$)/gm) ?? []));
  return { dependencies: markDirect(sections.flatMap(gemsIn), direct), unlocked: [], installsOneVersion: true };
}
