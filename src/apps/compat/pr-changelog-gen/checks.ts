import { ChangelensError } from "../../../core/model/errors.ts";
import type { RepositoryLocation } from "../../../core/model/repository.ts";
import { locateRemote } from "../../../history/remote.ts";
import type { Environment } from "../../../io/context.ts";
import { checkRef, type Git } from "../../../io/git.ts";

/** The branch that releases are made from, and the remote that stands for the repository. */
export interface Trunk {
  branch: string;
  remote: string | undefined;
}

const SLOPPY = "or skip the checks with --sloppy.";

/** An address counts both as it is written and as `insteadOf` rewrites it. */
async function findRemote(git: Git, { url }: RepositoryLocation, env: Environment): Promise<string | undefined> {
  const [written, rewritten] = await Promise.all([
    git.attempt(["config", "--get-regexp", String.raw`^remote\..*\.url$`]),
    git.run(["remote", "--verbose"]),
  ]);
  const remotes = [
    ...written.stdout.toString().matchAll(/^remote\.(\S+)\.url (.*)$/gm),
    ...rewritten.matchAll(/^(\S+)\t(.*) \(fetch\)/gm),
  ];
  const isSame = (address = ""): boolean =>
    locateRemote(address, undefined, env)?.url.toLowerCase() === url.toLowerCase();
  return remotes.find(([, , address]) => isSame(address))?.[1];
}

/** The tool knows only master. Where there is none, the remote's default branch or main takes its place. */
export async function findTrunk(git: Git, repository: RepositoryLocation, env: Environment): Promise<Trunk> {
  const remote = await findRemote(git, repository, env);
  const tracking = `refs/remotes/${remote ?? "origin"}/`;
  const refsOf = (name: string): string[] => [`refs/heads/${name}`, tracking + name];
  const wanted = [...refsOf("master"), ...refsOf("main"), `${tracking}HEAD`];
  const lines = (await git.run(["for-each-ref", "--format=%(refname) %(symref)", ...wanted])).split("\n");
  const targets = new Map(lines.map((line) => line.split(" ") as [string, string]));
  const existing = (name: string): string | undefined =>
    refsOf(name).some((ref) => targets.has(ref)) ? name : undefined;
  const byDefault = targets.get(`${tracking}HEAD`)?.slice(tracking.length);
  return { remote, branch: existing("master") || byDefault || existing("main") || "master" };
}

/** Refuses unless the work tree is clean, on the trunk, and level with the remote, which it fetches. */
export async function checkState(git: Git, { branch, remote }: Trunk, repository: RepositoryLocation): Promise<void> {
  const refuse = (message: string, advice: string): ChangelensError =>
    new ChangelensError("dirty-tree", message, { hint: `${advice}, ${SLOPPY}` });
  if (await git.run(["status", "--porcelain"])) throw refuse("Local copy is not clean", "Commit or stash your changes");
  const head = await git.attempt(["symbolic-ref", "--quiet", "HEAD"]);
  if (head.stdout.toString().trim() !== `refs/heads/${branch}`) {
    throw refuse(`Not on ${branch} branch`, `Run \`git switch ${branch}\``);
  }
  if (!remote) {
    throw refuse(
      `This local git repository has no remote pointing to ${repository.url}`,
      "Add it with `git remote add`",
    );
  }
  await git.run(["fetch", "--quiet", checkRef(remote)]);
  const ends = `HEAD...${await git.resolve(`refs/remotes/${remote}/${branch}`)}`;
  const [ahead, behind] = (await git.run(["rev-list", "--left-right", "--count", ends, "--"])).split("\t").map(Number);
  if (ahead || behind) {
    const message = `Local git ${branch} branch is ${ahead} commits ahead and ${behind} commits behind of ${remote}/${branch}`;
    throw refuse(message, "Pull or push first");
  }
}
