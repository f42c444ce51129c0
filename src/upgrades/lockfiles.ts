import { ChangelensError } from "../core/model/errors.ts";
import { formatList } from "../core/model/phrases.ts";
import { readComposerLock } from "../ecosystems/composer/lockfile.ts";
import { readCargoLock } from "../ecosystems/crates/lockfile.ts";
import { readGemfileLock } from "../ecosystems/gem/lockfile.ts";
import { readGoMod } from "../ecosystems/go/lockfile.ts";
import { type Locked, type LockfileReader, malformed } from "../ecosystems/lockfile.ts";
import { readBunLock } from "../ecosystems/npm/lockfiles/bun.ts";
import { readNpmLock } from "../ecosystems/npm/lockfiles/npm.ts";
import { readPnpmLock } from "../ecosystems/npm/lockfiles/pnpm.ts";
import { readYarnLock } from "../ecosystems/npm/lockfiles/yarn.ts";
import { readPoetryLock } from "../ecosystems/pypi/lockfiles/poetry.ts";
import { readRequirements } from "../ecosystems/pypi/lockfiles/requirements.ts";
import { readUvLock } from "../ecosystems/pypi/lockfiles/uv.ts";
import type { ProjectFiles } from "../io/project-files.ts";
import type { Ecosystem } from "./review.ts";

export interface Lockfile extends Locked {
  name: string;
  ecosystem: Ecosystem;
  /** Other lockfiles of the same ecosystem, which were not read. */
  rivals: string[];
}

interface Kind {
  name: string;
  manager: string;
  read: LockfileReader;
}

/** Where a project has several of one ecosystem, the earlier is more likely to be the one in use. */
const KINDS: Record<Ecosystem, readonly Kind[]> = {
  npm: [
    { name: "pnpm-lock.yaml", manager: "pnpm", read: readPnpmLock },
    { name: "bun.lock", manager: "bun", read: readBunLock },
    { name: "yarn.lock", manager: "yarn", read: readYarnLock },
    { name: "npm-shrinkwrap.json", manager: "npm", read: readNpmLock },
    { name: "package-lock.json", manager: "npm", read: readNpmLock },
  ],
  pypi: [
    { name: "uv.lock", manager: "uv", read: readUvLock },
    { name: "poetry.lock", manager: "Poetry", read: readPoetryLock },
    { name: "requirements.txt", manager: "pip", read: readRequirements },
  ],
  crates: [{ name: "Cargo.lock", manager: "Cargo", read: readCargoLock }],
  gem: [{ name: "Gemfile.lock", manager: "Bundler", read: readGemfileLock }],
  go: [{ name: "go.mod", manager: "Go", read: readGoMod }],
  composer: [{ name: "composer.lock", manager: "Composer", read: readComposerLock }],
};

export const ECOSYSTEMS = Object.keys(KINDS) as Ecosystem[];

export const lockfileNames = (): string[] =>
  ECOSYSTEMS.flatMap((ecosystem) => KINDS[ecosystem].map(({ name }) => name));

async function parse({ name, manager, read }: Kind, text: string, files: ProjectFiles): Promise<Locked> {
  if (/^(?:<{7}|>{7}) /m.test(text)) {
    throw new ChangelensError("bad-lockfile", `${files.label(name)} holds an unresolved merge conflict.`, {
      hint: `Resolve it, or let ${manager} write the file again.`,
    });
  }
  try {
    return await read(text, files);
  } catch (error) {
    if (error instanceof ChangelensError || (error instanceof Error && error.name === "AbortError")) throw error;
    throw malformed(files.label(name), error, `Let ${manager} write it again.`);
  }
}

/** Null if the project has no lockfile of that ecosystem. */
export async function readLockfile(ecosystem: Ecosystem, files: ProjectFiles): Promise<Lockfile | null> {
  const present: { kind: Kind; text: string }[] = [];
  for (const kind of KINDS[ecosystem]) {
    const text = await files.read(kind.name);
    if (text !== null) present.push({ kind, text });
  }
  const manifest = ecosystem === "npm" && present.length > 1 ? await files.read("package.json") : null;
  const declared = /"packageManager"\s*:\s*"(\w+)@/.exec(manifest ?? "")?.[1];
  const named = present.find(({ kind }) => kind.manager === declared);
  const chosen = named ?? present[0];
  if (!chosen) return null;
  const rivals = named ? [] : present.slice(1).map(({ kind }) => kind.name);
  return { name: chosen.kind.name, ecosystem, rivals, ...(await parse(chosen.kind, chosen.text, files)) };
}

export function noLockfile(folder: string, below: readonly string[], mustBeInGit: boolean): ChangelensError {
  const readable = `${lockfileNames().join(", ")}${mustBeInGit ? "" : ", or package.json with node_modules"}`;
  return new ChangelensError("no-project", `No lockfile was found for ${folder}.`, {
    hint: below.length
      ? `Run this in a folder that has one: ${formatList(below)}.`
      : `Install the project's packages first. These can be read: ${readable}.`,
  });
}
