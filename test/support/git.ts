import { execFileSync } from "node:child_process";
import { appendFileSync } from "node:fs";
import { join } from "node:path";
import { isolatedEnv } from "./environment.ts";
import { scratch, writeFiles } from "./scratch.ts";

const DAY = 24 * 60 * 60 * 1000;
const FIRST_DAY = Date.UTC(2024, 0, 1, 12);
const IDENTITY = `[user]\n\tname = Test Author\n\temail = author@example.com\n`;

/**
 * A throwaway repository on the branch `main`, with its own author, so that the product can commit in it too.
 * Each commit is a day after the one before, from 2024-01-01.
 *
 * A step is a commit message, or `{ commit, tag, files, date, author }`:
 *
 *     const repo = createRepo([{ commit: "feat: read tags", tag: "v1.0.0" }, "fix: keep a | b"]);
 */
export function createRepo(steps = [], { remote, objectFormat, files = {} } = {}) {
  const path = scratch(files);
  const env = isolatedEnv();
  let made = 0;
  const dated = (date) => {
    const when = date ?? new Date(FIRST_DAY + Math.max(0, made - 1) * DAY).toISOString();
    return { GIT_AUTHOR_DATE: when, GIT_COMMITTER_DATE: when };
  };
  const run = (args, extra = {}, input = "") =>
    execFileSync("git", args, { cwd: path, env: { ...env, ...extra }, input, encoding: "utf8", stdio: "pipe" }).trim();

  const repo = {
    path,
    /** Runs git, and gives what it prints, trimmed. */
    git: (...args) => run(args, dated()),
    /** Runs git with text on its standard input. */
    pipe: (input, ...args) => run(args, dated(), input),
    write: (written) => writeFiles(path, written),
    /** Commits `files` and whatever else is in the work tree, and gives the hash. It may be empty. */
    commit(message, { files: written = {}, date, author, tag } = {}) {
      made++;
      writeFiles(path, written);
      run(["add", "--all"]);
      const options = ["--quiet", "--allow-empty", "--allow-empty-message", "--cleanup=verbatim", "--file=-"];
      run(["commit", ...options, ...(author ? [`--author=${author}`] : [])], dated(date), message);
      for (const name of [tag ?? []].flat()) repo.tag(name);
      return run(["rev-parse", "HEAD"]);
    },
    /** With a message, the tag is annotated. */
    tag(name, { message, date } = {}) {
      run(["tag", ...(message ? ["--annotate", `--message=${message}`] : []), name], dated(date));
    },
    /** Moves to a branch; with `from`, to a new one that starts there. */
    switch(branch, from) {
      run(["checkout", "--quiet", ...(from ? ["-b", branch, from] : [branch])]);
    },
    /** Always makes a merge commit, and gives its hash. */
    merge(branch, message = `Merge branch '${branch}'`) {
      made++;
      run(["merge", "--quiet", "--no-ff", `--message=${message}`, branch], dated());
      return run(["rev-parse", "HEAD"]);
    },
  };

  const format = objectFormat ? [`--object-format=${objectFormat}`] : [];
  run(["init", "--quiet", "--initial-branch=main", "--template=", ...format]);
  appendFileSync(join(path, ".git", "config"), IDENTITY);
  if (remote) run(["remote", "add", "origin", remote]);
  for (const step of steps) {
    if (typeof step === "string") repo.commit(step);
    else repo.commit(step.commit, step);
  }
  return repo;
}
