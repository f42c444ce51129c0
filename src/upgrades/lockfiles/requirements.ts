import { posix } from "node:path";
import { ChangelensError } from "../../model/errors.ts";
import { pythonName } from "../../sources/registries/names.ts";
import type { ProjectFiles } from "../project-files.ts";
import { atRoot, type Dependency, type Locked, malformed, unpublished } from "./lockfile.ts";

const INCLUDE = /^(?:-([rc])|--(r)equirement|--(c)onstraint)[\s=]*(\S.*)/;
const INDEX = /^(?:-i|--index-url)[\s=]*(\S+)/;
const REQUIREMENT = /^([a-z\d][\w.-]*)\s*(?:\[[^\]]*\]\s*)?((?:[@(<>=!~;]|--).*)?$/is;
const PIN = /(?:^|[,(])\s*===?\s*([\w.!+-]+)\s*(?:[,);]|--|$)/;
/** pip-compile and uv write under each pin who asked for it: a package, or one of the project's files. */
const ASKED_BY_PROJECT = /-r |\.(?:toml|in|cfg|py)\)/;
/** What else pip takes on a line: an option, a variable, a path or an address. */
const NO_PACKAGE = /^[-.~$]|^[^\s<{"]*[/\\]|^[\w.+-]+\.(?:whl|zip|tar\.gz)\b/;
/** An address that does not say which package it holds. */
const ADDRESS = /^(?:(?:-e|--editable)[\s=]*)?(?!file:)[a-z+]+:\/\/[^\s/]*(\/[^\s?#]*)/;

interface Requirement {
  name: string;
  pinned: Dependency | null;
  isDirect: boolean;
}

function readRequirement(line: string, comment: string): Requirement | null {
  const egg = /^(?:-e\s|--editable|[a-z+]+:\/\/)/.test(line) && /:\/\/([^#]*)#(?:.*&)?egg=([\w.-]+)/.exec(line);
  const [, written, rest = ""] = egg ? [line, egg[2], `@ //${egg[1]}`] : (REQUIREMENT.exec(line) ?? []);
  const unnamed = !written && ADDRESS.exec(line)?.[1]?.split("@", 1)[0];
  if (unnamed) return { name: pythonName(posix.basename(unnamed, ".git")), pinned: null, isDirect: true };
  if (!written || /^@\s*file:/.test(rest) || /\.(?:whl|zip|tar\.gz)$/.test(written)) return null;
  const name = pythonName(written);
  const version = PIN.exec(rest.replace(/;.*/s, ""))?.[1];
  const address = /^@\s*(\S+)/.exec(rest)?.[1];
  const pinned = address ? unpublished(name, address) : version ? { name, version } : null;
  return { name, pinned, isDirect: !/#\s+via\s/.test(comment) || ASKED_BY_PROJECT.test(comment) };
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
  const locked: Locked = { dependencies: [], unlocked: [] };
  for (const { name, pinned, isDirect } of wanted) {
    const found = pinned ?? fallbacks.get(name);
    if (found) locked.dependencies.push({ ...found, registry, declared: isDirect ? atRoot(name) : undefined });
    else locked.unlocked.push(name);
  }
  return locked;
}
