import { posix, relative, resolve } from "node:path";
import { ChangelensError, rethrowIfUnexpected } from "../core/model/errors.ts";
import { formatList } from "../core/model/phrases.ts";
import { readInstalled } from "../ecosystems/npm/lockfiles/installed.ts";
import { lockedFrom, readWorkspaces } from "../ecosystems/npm/lockfiles/package-json.ts";
import type { Context } from "../io/context.ts";
import { filesNamed, findIgnoringCase, foldersAbove } from "../io/folders.ts";
import { Git } from "../io/git.ts";
import { filesInCommit, filesOnDisk, type ProjectFiles } from "../io/project-files.ts";
import { ECOSYSTEMS, type Lockfile, lockfileNames, noLockfile, readLockfile } from "./lockfiles.ts";
import type { Ecosystem } from "./review.ts";

export interface Project {
  root: string;
  files: ProjectFiles;
}

const holdsAny = (folder: string, names: readonly string[]): boolean => filesNamed(folder, names).length > 0;

async function isWorkspaceOf(root: string, folder: string, context: Context): Promise<boolean> {
  const [files, path] = [filesOnDisk(root, context), relative(root, folder).replaceAll("\\", "/")];
  if (holdsAny(root, ["pnpm-workspace.yaml"])) return true;
  const workspaces = await readWorkspaces(files).catch((error: unknown) => void rethrowIfUnexpected(error));
  return workspaces?.some((workspace) => workspace.folder === path) ?? false;
}

const lockfilesBelow = (paths: readonly string[], names = lockfileNames()): string[] =>
  paths.filter((path) => path.includes("/") && findIgnoringCase(names, posix.basename(path)));

/** The nearest folder with a lockfile or a package.json, or the project that it is a workspace of. */
export async function findProject(context: Context): Promise<Project> {
  const cwd = resolve(context.cwd);
  let root: string | undefined;
  // A visitor of the web app sees nothing above the folder where it was started.
  for (const folder of context.visitor ? [cwd] : foldersAbove(cwd)) {
    const isLocked = holdsAny(folder, lockfileNames());
    if (!isLocked && !holdsAny(folder, ["package.json"])) continue;
    if (!root || (await isWorkspaceOf(folder, root, context))) root = folder;
    if (isLocked) break;
  }
  return { root: root ?? cwd, files: filesOnDisk(root ?? cwd, context) };
}

/** One ecosystem's broken lockfile is an error for all: a review without it would look cleaner than it is. */
async function readLockfiles(files: ProjectFiles): Promise<Lockfile[]> {
  const lockfiles: Lockfile[] = [];
  for (const ecosystem of ECOSYSTEMS) {
    const lockfile = await readLockfile(ecosystem, files);
    if (lockfile) lockfiles.push(lockfile);
  }
  return lockfiles;
}

function warnOfGaps({ name, rivals, unlocked }: Lockfile, { warn }: Context): void {
  if (rivals.length > 0) warn({ code: "lockfile", message: `${name} was read, and not ${formatList(rivals)}.` });
  if (unlocked.length === 0) return;
  const names = [...new Set(unlocked)];
  warn({
    code: "lockfile",
    message: `${name} has no exact version of ${formatList(names)}, so ${names.length > 1 ? "they were" : "it was"} not checked.`,
  });
}

const lacksNpmLockfile = (root: string, lockfiles: readonly Lockfile[]): boolean =>
  !lockfiles.some(({ ecosystem }) => ecosystem === "npm") && holdsAny(root, ["package.json"]);

/** What the project has locked today. What is installed stands in for a lockfile, unless it must be in git. */
export async function readCurrent(
  { root, files }: Project,
  mustBeInGit: boolean,
  context: Context,
): Promise<Lockfile[]> {
  const lockfiles = await readLockfiles(files);
  const lacksOne = lacksNpmLockfile(root, lockfiles);
  if (lacksOne && !mustBeInGit) {
    const installed = await readInstalled(root, files, context.visitor !== undefined);
    const isNotInstalled = installed.dependencies.length === 0 && installed.unlocked.length > 0;
    // Beside another ecosystem's lockfile, that is a warning and not an error.
    if (!isNotInstalled || lockfiles.length > 0)
      lockfiles.push({ name: "node_modules", ecosystem: "npm", rivals: [], ...installed });
  }
  if (lockfiles.length === 0) {
    const below = lockfilesBelow(await files.paths()).map(posix.dirname);
    throw noLockfile(root, [...new Set(below)], mustBeInGit);
  }
  if (lacksOne && mustBeInGit)
    context.warn({
      code: "lockfile",
      message: "package.json has no lockfile that can be read, so it was not checked.",
    });
  for (const lockfile of lockfiles) warnOfGaps(lockfile, context);
  return lockfiles;
}

/** What the project asks for but has no exact version of, also in a package.json that has no lockfile. */
export async function unlockedIn(
  { root, files }: Project,
  lockfiles: readonly Lockfile[],
): Promise<{ ecosystem: Ecosystem; name: string }[]> {
  const gaps = lockfiles.map(({ ecosystem, unlocked }) => ({ ecosystem, unlocked }));
  if (lacksNpmLockfile(root, lockfiles))
    gaps.push({ ecosystem: "npm", unlocked: lockedFrom(await readWorkspaces(files), () => undefined, []).unlocked });
  return gaps.flatMap(({ ecosystem, unlocked }) => unlocked.map((name) => ({ ecosystem, name })));
}

/** What the project had locked at a ref or, if that has moved on since, where this branch left it. */
export async function readPast({ root }: Project, ref: string, context: Context): Promise<Lockfile[]> {
  const git = new Git({ cwd: root, env: context.env, signal: context.signal });
  const named = await git.resolve(ref).catch((error: unknown) => {
    if (rethrowIfUnexpected(error).code !== "unknown-ref") throw error;
    throw new ChangelensError("unknown-ref", rethrowIfUnexpected(error).message, {
      hint: "Check its spelling. In CI the clone may be shallow: fetch that ref, or the whole history, first.",
    });
  });
  // A shallow clone may not reach back to where the two parted.
  const commit = (await git.attempt(["merge-base", named, "HEAD"])).stdout.toString().trim() || named;
  const changed = await git.run(["diff", "--name-only", "--relative", "-z", commit, "--"]);
  const others = lockfilesBelow(changed.split("\0"));
  if (others.length > 0) {
    context.warn({
      code: "lockfile",
      message: `Changes in other folders were not reviewed: ${formatList(others)}. Run this in each of those too.`,
    });
  }
  return readLockfiles(filesInCommit(git, commit, ref));
}
