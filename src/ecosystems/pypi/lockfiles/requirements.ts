import { posix } from "node:path";
import { ChangelensError } from "../../../core/model/errors.ts";
import type { ProjectFiles } from "../../../io/project-files.ts";
import { atRoot, type Dependency, type Locked, malformed, unpublished } from "../../lockfile.ts";
import { pythonName } from "../names.ts";

const INCLUDE = /^(?:-([rc])|--(r)equirement|--(c)onstraint)[\s=]*(\S.*)/;
const INDEX = /^(?:-i|--index-url)[\s=]*(\S+)/;
const REQUIREMENT = /^([a-z\d][\w.-]*)\s*(?:\[[^\]]*\]\s*)?((?:[@(<>=!~;]|--).*)?$/is;
const PIN = /(?:^|[,(])\s*===?\s*([\w.!+-]+)\s*(?:[,);]|--|$)/;
/** In a `# via` comment: `-r requirements.in`, or `shop (pyproject.toml)`. */
const PROJECT_FILE = /^-r |^[\w.-]+ \(.+\)$/;
/** What else pip takes on a line: an option, a variable, a path or an address. */
const NO_PACKAGE = /^[-.~$]|^[^\s<{"]*[/\\]|^[\w.+-]+\.(?:whl|zip|tar\.gz)\b/;
/** An address that does not say which package it holds. */
const ADDRESS = /^(?:(?:-e|--editable)[\s=]*)?(?!file:)[a-z+]+:\/\/[^\s/]*(\/[^\s?#]*)/;

interface Requirement {
  name: string;
  pinned: Dependency | null;
  /** Who asked for it, as pip-compile and uv write under each pin. */
  via: string[];
}

function viaIn(comment: string): string[] {
  const [, list = ""] = /#\s+via\s(.*)/s.exec(comment) ?? [];
  return list.split(/[#,]/).flatMap((part) => part.trim() || []);
}

/** A package that asks for a pin and is not in the file itself is the project, or one of its workspaces. */
function isDirect({ via }: Requirement, listed: ReadonlySet<string>): boolean {
  const isProject = (asker: string): boolean => {
    const name = /^([a-z\d][\w.-]*)(?:\[|$)/i.exec(asker)?.[1];
    return name ? !listed.has(pythonName(name)) : PROJECT_FILE.test(asker);
  };
  return via.length === 0 || via.some(isProject);
}

function readRequirement(line: string, comment: string): Requirement | null {
  const egg = /^(?:-e\s|--editable|[a-z+]+:\/\/)/.test(line) && /:\/\/([^#]*)#(?:.*&)?egg=([\w.-]+)/.exec(line);
  const [, written, rest = ""] = egg ? [line, egg[2], `@ //${egg[1]}`] : (REQUIREMENT.exec(line) ?? []);
  const unnamed = !written && ADDRESS.exec(line)?.[1]?.split("@", 1)[0];
  if (unnamed) return { name: pythonName(posix.basename(unnamed, ".git")), pinned: null, via: [] };
  if (!written || /^@\s*file:/.test(rest) || /\.(?:whl|zip|tar\.gz)$/.test(written)) return null;
  const name = pythonName(written);
  const version = PIN.exec(rest.replace(/;.*/s, ""))?.[1];
  const address = /^@\s*(\S+)/.exec(rest)?.[1];
  const pinned = address ? unpublished(name, address) : version ? { name, version } : null;
  return { name, pinned, via: viaIn(comment) };
}

/** requirements.txt, with the files that it includes. Only an exact pin is a locked version. */
export async function readRequirements(content: string, files: ProjectFiles): Promise<Locked> {
  const [wanted, constraints]: [Requirement[], Requirement[]] = [[], []];
  const seen = new Set(["requirements.txt"]);
  let registry: string | undefined;

  async function read(path: string, text: string, into: Requirement[]): Promise<void> {
    // Indented comments belong to the requirement above them.
    for (const entry of text.replaceAll("\\\n", " ").split(/\n(?![^\S\n]+#)/)) {
      const start = entry.search(/(?:^|\s)#|$/);
      const line = entry.slice(0, start).replace(/\s+/g, " ").trim();
      const [, short, long, constraint, target] = INCLUDE.exec(line) ?? [];
      registry = INDEX.exec(line)?.[1] ?? registry;
      if (target) await include(path, target, (short ?? long ?? constraint) === "c" ? constraints : into);
      const requirement = readRequirement(line, entry.slice(start));
      if (requirement) into.push(requirement);
      else if (line && !REQUIREMENT.test(line) && !NO_PACKAGE.test(line)) {
        const reason = `the line that starts with ${/^[^\s/]{0,30}/.exec(line)?.[0]} is no requirement`;
        throw malformed(files.label(path), reason, "Each line must be one that pip can install.");
      }
    }
  }

  async function include(from: string, target: string, into: Requirement[]): Promise<void> {
    const path = posix.join(posix.dirname(from), target.replaceAll("\\", "/"));
    if (seen.has(path) || (into === constraints && target.includes("://"))) return;
    seen.add(path);
    const text = /^\.\.\/|:/.test(path) ? null : await files.read(path);
    if (text !== null) return read(path, text, into);
    throw new ChangelensError(
      "bad-lockfile",
      `${files.label(from)} includes ${posix.basename(path)}, which is not in the project.`,
      {
        hint: "Only files inside the project's folder are read.",
      },
    );
  }

  await read("requirements.txt", content, wanted);
  const fallbacks = new Map(
    [...constraints, ...wanted].flatMap(({ name, pinned }) => (pinned ? [[name, pinned]] : [])),
  );
  const listed = new Set(wanted.map(({ name }) => name));
  const locked: Locked = { dependencies: [], unlocked: [], installsOneVersion: true };
  for (const requirement of wanted) {
    const { name, pinned } = requirement;
    const declared = isDirect(requirement, listed) ? atRoot(name) : undefined;
    const found = pinned ?? fallbacks.get(name);
    if (found) locked.dependencies.push({ ...found, registry, declared });
    else locked.unlocked.push(name);
  }
  return locked;
}
