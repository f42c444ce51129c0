import { ChangelensError } from "../../core/model/errors.ts";
import type { CommitConfig } from "../../io/config/author.ts";
import type { Git } from "../../io/git.ts";
import { readInputText, readText } from "../../io/read-text.ts";
import { formatSubject, subjectOf, subjectProblem } from "./subject.ts";

/** The first line of `text` goes into the subject, and the rest is the body. */
export function commitMessage(config: CommitConfig, type: string, name: string | undefined, text: string): string {
  const [first = "", ...rest] = text.trim().split(/\r?\n/);
  if (!first)
    throw new ChangelensError("bad-option", "The message is empty.", { hint: "Say what the commit changes." });
  return `${formatSubject(config, type, name, first.trim())}\n\n${rest.join("\n").replace(/^\s*\n/, "")}`.trimEnd();
}

export async function checkStaged(git: Git): Promise<void> {
  await git.root();
  if (await git.run(["diff", "--cached", "--name-only"])) return;
  throw new ChangelensError("nothing-to-do", "Nothing is staged.", {
    hint: "Stage your changes with `git add` first.",
  });
}

/** Commits what is staged. `relay` gets what git and the hooks print, since a hook's report is often long. */
export async function commitStaged(git: Git, message: string, relay: (output: string) => void): Promise<void> {
  const args = ["commit", "--cleanup=whitespace", "--file=-"];
  const result = await git.attempt(args, { input: message });
  relay(result.stderr + result.stdout.toString());
  if (result.status === 0) return;
  throw new ChangelensError("git-failed", "git did not make the commit.", {
    hint: "Its reason, or that of a hook, is above. Your changes are still staged.",
  });
}

/** What is wrong with the message in a file, or with `-` on standard input, for the commit-msg hook. */
export async function commitFileProblem(config: CommitConfig, path: string): Promise<string | undefined> {
  const text = path === "-" ? await readInputText() : await readText(path);
  return subjectProblem(config, subjectOf(text));
}
