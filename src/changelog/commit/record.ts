import { ChangelensError } from "../../core/model/errors.ts";
import type { Git } from "../../io/git.ts";
import type { Edit, TextFile } from "../../io/text-file.ts";
import { hasTag } from "../release/tag.ts";

/** A release's commit, and its tag if one is wanted. */
export interface Recording {
  subject: string;
  tag: string | undefined;
  paths: string[];
}

/** Takes back one step. */
export type Undo = () => Promise<unknown>;

const literal = (path: string): string => `:(literal)${path}`;

async function checkTag(git: Git, tag: string): Promise<void> {
  if (!(await hasTag(git, tag))) return;
  throw new ChangelensError("git-failed", `The tag ${tag} exists already.`, {
    hint: "Name another version, or delete the tag if it was a mistake.",
  });
}

/** Whether all that was changed in a file is lines that now hold the version, as after `release --bump`. */
async function isOnlyBumped(git: Git, path: string, version: string): Promise<boolean> {
  const diff = await git.run(["diff", "--unified=0", "--no-ext-diff", "HEAD", "--", literal(path)]);
  const [added, removed] = [diff.match(/^\+(?!\+\+ ).*/gm) ?? [], diff.match(/^-(?!-- ).*/gm) ?? []];
  const numbers = /^[\d.]*\d/.exec(version)?.[0] ?? version;
  return added.length > 0 && added.length === removed.length && added.every((line) => line.includes(numbers));
}

/** Finds what can be known to fail before anything is written, and gives the paths to commit. */
export async function checkRecording(
  git: Git,
  { version, tag }: { version: string; tag: string | undefined },
  changelog: TextFile,
  bumps: readonly Edit[],
): Promise<string[]> {
  await git.root();
  if (tag) await checkTag(git, tag);
  const paths = [changelog.path];
  for (const { file, text } of bumps) {
    const { path, name } = file;
    const status = await git.run([
      "status",
      "--porcelain",
      "--ignored",
      "--untracked-files=normal",
      "--",
      literal(path),
    ]);
    const isSet = text === file.text;
    if (status === "" || (isSet && (await isOnlyBumped(git, path, version)))) paths.push(path);
    else if (!status.startsWith("!!") && !(isSet && status.startsWith("??"))) {
      throw new ChangelensError("dirty-tree", `${name} has changes that would go into the release's commit.`, {
        hint: "Commit or stash them first.",
      });
    }
  }
  return paths;
}

/** Commits these paths alone, whatever else is staged, and tags the commit. `undo` gets the way back from each step. */
export async function record(git: Git, { subject, tag, paths }: Recording, undo: Undo[]): Promise<void> {
  const specs = paths.map(literal);
  const head = async (): Promise<string> =>
    (await git.attempt(["rev-parse", "--verify", "--quiet", "HEAD"])).stdout.toString().trim();
  const [before, staged] = [await head(), await git.run(["ls-files", "--stage", "--full-name", "-z", "--", ...specs])];

  undo.push(async () => {
    await git.run(["update-index", "--force-remove", "--", ...paths]);
    await git.run(["update-index", "-z", "--index-info"], { input: staged });
  });
  // Git can be stopped after it has made the commit, as in a post-commit hook.
  undo.push(async () => {
    const after = await head();
    if (after !== before) await git.run(["update-ref", ...(before ? ["HEAD", before] : ["-d", "HEAD"]), after]);
  });
  await git.run(["add", "--", ...specs]);
  // A release that was written and committed before needs only its tag.
  if (await git.run(["diff", "--cached", "--name-only", "--", ...specs]))
    await git.run(["commit", "--quiet", "--only", "--file=-", "--", ...specs], { input: subject });
  if (!tag) return;
  await git.run(["tag", "--annotate", `--message=${tag}`, "--", tag]);
  undo.push(() => git.run(["tag", "--delete", "--", tag]));
}
