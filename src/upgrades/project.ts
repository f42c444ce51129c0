import { posix, relative, resolve } from "node:path";
import { ChangelensError, rethrowIfUnexpected } from "../core/model/errors.ts";
import { formatList } from "../core/model/phrases.ts";
import type { Ecosystem } from "../ecosystems/ecosystem.ts";
import { ecosystems } from "../ecosystems/index.ts";
import type { Context } from "../io/context.ts";
import { filesNamed, findIgnoringCase, foldersAbove, foldersInRepository, namesIn } from "../io/folders.ts";
import { Git } from "../io/git.ts";
import { filesInCommit, filesOnDisk, type ProjectFiles } from "../io/project-files.ts";
import { findWorkspaces } from "../io/workspaces.ts";
import { type Lockfile, lockfileNames, noLockfile, projectFinder, readLockfile, rootMarkers } from "./lockfiles.ts";

export interface Project {
  root: string;
  files: ProjectFiles;
}

const holdsAny = (folder: string, names: readonly string[]): boolean => filesNamed(folder, names).length > 0;

async function isWorkspaceOf(root: string, folder: string, context: Context): Promise<boolean> {
  const workspaces = await findWorkspaces(filesOnDisk(root, context));
  return workspaces.includes(relative(root, folder).replaceAll("\\", "/"));
}

const manifestNames = (): string[] => Object.values(ecosystems).flatMap(({ manifest }) => manifest?.name ?? []);

const lockfilesBelow = (paths: readonly string[], names = lockfileNames()): string[] =>
  paths.filter((path) => path.includes("/") && findIgnoringCase(names, posix.basename(path)));

const isMarked = (folder: string, marker: RegExp): boolean => namesIn(folder).some((name) => marker.test(name));

/** Whether a folder is the root of a build. A module has the same marker as a folder above it. */
function isBuildRoot(folder: string): boolean {
  const above = foldersInRepository(folder).slice(1);
  return rootMarkers().some((marker) => isMarked(folder, marker) && !above.some((other) => isMarked(other, marker)));
}

/**
 * The nearest folder with a lockfile, a manifest or a build, or the project that it is a workspace of. `isKnown` is
 * set when the working folder is known to be the project's.
 */
export async function findProject(context: Context, isKnown = false): Promise<Project> {
  const cwd = resolve(context.cwd);
  let root: string | undefined;
  // A visitor of the web app sees nothing above the folder where it was started.
  for (const folder of context.visitor || isKnown ? [cwd] : foldersAbove(cwd)) {
    const hasManifest = holdsAny(folder, manifestNames());
    const isLocked = holdsAny(folder, lockfileNames()) || (!root && !hasManifest && isBuildRoot(folder));
    if (!isLocked && !hasManifest) continue;
    if (!root || (await isWorkspaceOf(folder, root, context))) root = folder;
    if (isLocked) break;
  }
  return { root: root ?? cwd, files: filesOnDisk(root ?? cwd, context) };
}

/** One ecosystem's broken lockfile is an error for all: a review without it would look cleaner than it is. */
async function readLockfiles(files: ProjectFiles): Promise<Lockfile[]> {
  const lockfiles: Lockfile[] = [];
  for (const ecosystem of Object.values(ecosystems)) {
    const lockfile = await readLockfile(ecosystem, files);
    if (lockfile) lockfiles.push(lockfile);
  }
  return lockfiles;
}

function warnOfGaps({ name: format, isSpread, ignored, unlocked, branches = [] }: Lockfile, { warn }: Context): void {
  const name = isSpread ? `The ${format}` : format;
  if (branches.length > 0)
    warn({
      code: "branches-skipped",
      message: `Not checked, since they follow a branch: ${formatList([...new Set(branches)])}.`,
    });
  if (ignored.length > 0)
    warn({ code: "lockfile", message: `${name} was read, and not ${isSpread ? "the " : ""}${formatList(ignored)}.` });
  if (unlocked.length === 0) return;
  const names = [...new Set(unlocked)];
  warn({
    code: "lockfile",
    message: `${name} has no exact version of ${formatList(names)}, so ${names.length > 1 ? "they were" : "it was"} not checked.`,
  });
}

/** The ecosystems of which the project has a manifest and no lockfile. */
function withoutLockfile(
  root: string,
  lockfiles: readonly Lockfile[],
): Required<Pick<Lockfile, "ecosystem"> & Pick<Ecosystem, "manifest">>[] {
  return Object.values(ecosystems).flatMap((ecosystem) => {
    const { manifest } = ecosystem;
    const isLocked = lockfiles.some((lockfile) => lockfile.ecosystem === ecosystem);
    return manifest && !isLocked && holdsAny(root, [manifest.name]) ? { ecosystem, manifest } : [];
  });
}

/** What the project has locked today. What is installed stands in for a lockfile, unless it must be in git. */
export async function readCurrent(
  { root, files }: Project,
  mustBeInGit: boolean,
  context: Context,
): Promise<Lockfile[]> {
  const lockfiles = await readLockfiles(files);
  for (const { ecosystem, manifest } of withoutLockfile(root, lockfiles)) {
    if (mustBeInGit) {
      const message = `${manifest.name} has no lockfile that can be read, so it was not checked.`;
      context.warn({ code: "lockfile", message });
      continue;
    }
    const installed = await manifest.readInstalled(root, files, context.visitor !== undefined);
    const isNotInstalled = installed.dependencies.length === 0 && installed.unlocked.length > 0;
    // Beside another ecosystem's lockfile, that is a warning and not an error.
    if (!isNotInstalled || lockfiles.length > 0)
      lockfiles.push({ name: manifest.installFolder, ecosystem, ignored: [], ...installed });
  }
  if (lockfiles.length === 0) {
    const below = lockfilesBelow(await files.paths()).map(posix.dirname);
    throw noLockfile(root, [...new Set(below)], mustBeInGit);
  }
  for (const lockfile of lockfiles) warnOfGaps(lockfile, context);
  return lockfiles;
}

/** What the project asks for but has no exact version of, also in a manifest that has no lockfile. */
export async function unlockedIn(
  { root, files }: Project,
  lockfiles: readonly Lockfile[],
): Promise<{ ecosystem: Ecosystem; name: string }[]> {
  const gaps = lockfiles.map(({ ecosystem, unlocked }) => ({ ecosystem, unlocked }));
  for (const { ecosystem, manifest } of withoutLockfile(root, lockfiles))
    gaps.push({ ecosystem, unlocked: await manifest.readDeclared(files) });
  return gaps.flatMap(({ ecosystem, unlocked }) => unlocked.map((name) => ({ ecosystem, name })));
}

/** The commit at a ref or, if that has moved on since, where this branch left it. */
export async function baseCommit(git: Git, ref: string): Promise<string> {
  const named = await git.resolve(ref).catch((error: unknown) => {
    if (rethrowIfUnexpected(error).code !== "unknown-ref") throw error;
    throw new ChangelensError("unknown-ref", rethrowIfUnexpected(error).message, {
      hint: "Check its spelling. In CI the clone may be shallow: fetch that ref, or the whole history, first.",
    });
  });
  // A shallow clone may not reach back to where the two parted.
  return (await git.attempt(["merge-base", named, "HEAD"])).stdout.toString().trim() || named;
}

/** The files with versions that differ from a commit, and their projects. Paths start at git's working folder. */
export async function changedLockfiles(git: Git, commit: string): Promise<{ path: string; folder: string }[]> {
  const changed = await git.run(["diff", "--name-only", "--relative", "--diff-filter=d", "-z", commit, "--"]);
  const projectFolderOf = projectFinder((await git.run(["ls-files", "-z"])).split("\0"));
  return changed.split("\0").flatMap((path) => {
    const folder = projectFolderOf(path);
    return folder === undefined ? [] : { path, folder };
  });
}

/** What the project had locked at a ref. `isAlone` is false when the projects in other folders are reviewed too. */
export async function readPast(
  { root }: Project,
  ref: string,
  isAlone: boolean,
  context: Context,
): Promise<Lockfile[]> {
  const git = new Git({ cwd: root, env: context.env, signal: context.signal });
  const commit = await baseCommit(git, ref);
  const others = isAlone
    ? (await changedLockfiles(git, commit)).flatMap(({ path, folder }) => (folder ? path : []))
    : [];
  if (others.length > 0) {
    context.warn({
      code: "lockfile",
      message: `Changes in other folders were not reviewed: ${formatList(others)}. Run this in each of those too.`,
    });
  }
  return readLockfiles(filesInCommit(git, commit, ref));
}
