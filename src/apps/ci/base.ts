import type { Git } from "../../io/git.ts";

/** How much history a shallow checkout fetches, at each try, to find where a branch began. */
const DEPTHS = [50, 1000];

const succeeds = async (git: Git, ...args: string[]): Promise<boolean> => (await git.attempt(args)).status === 0;

/** The commit to compare with. A shallow checkout fetches it first. */
export async function fetchBase(git: Git, base: string, head: string | undefined): Promise<string> {
  // A shallow clone hides a commit's parents from all but `cat-file`.
  const [header = ""] = (await git.run(["cat-file", "commit", "HEAD"])).split("\n\n");
  const parents = [...header.matchAll(/^parent (\w+)$/gm)].map(([, hash]) => hash);
  // A pull request's merge commit stands on its target as that is now, which may be newer than the event says.
  const commit = (head !== undefined && parents[1] === head && parents[0]) || base;
  const isShallow = (await git.run(["rev-parse", "--is-shallow-repository"])).trim() === "true";
  const fetch = (...args: string[]): Promise<string> => git.run(["fetch", "--quiet", "--no-tags", ...args]);
  if (!(await succeeds(git, "cat-file", "-e", `${commit}^{commit}`)))
    await fetch(...(isShallow ? ["--depth=1"] : []), "origin", commit);
  for (const depth of isShallow && !parents.includes(commit) ? DEPTHS : []) {
    if (await succeeds(git, "merge-base", commit, "HEAD")) break;
    await fetch(`--depth=${depth}`, "origin", commit, await git.resolve("HEAD"));
  }
  return commit;
}
