import { ChangelensError } from "../../core/model/errors.ts";
import { Git } from "../../io/git.ts";
import { uninterrupted } from "../../io/signals.ts";
import { applyEdit, restore, withFileLock } from "../../io/text-file.ts";
import { record, type Undo } from "../commit/record.ts";
import type { Project } from "../project.ts";
import { planRelease, type ReleaseOptions, type ReleasePlan } from "./plan-release.ts";

/** Takes back every step that it can, and gives the reasons for those that it cannot. */
async function takeBack(steps: readonly Undo[]): Promise<string[]> {
  const failures: string[] = [];
  for (const step of steps.toReversed()) await step().catch((error: Error) => failures.push(error.message));
  return failures;
}

/** All of the plan is carried out, or none of it, even on Ctrl-C. */
function carryOut({ folder }: Project, { edits, recording }: ReleasePlan): Promise<void> {
  return uninterrupted(async (isInterrupted) => {
    const undo: Undo[] = [];
    try {
      for (const edit of edits) {
        await applyEdit(edit);
        undo.push(() => restore(edit.file));
      }
      if (recording && !isInterrupted()) await record(new Git({ cwd: folder }), recording, undo);
      if (isInterrupted()) await takeBack(undo);
    } catch (cause) {
      const failures = await takeBack(undo);
      if (!(cause instanceof ChangelensError)) throw cause;
      const hint =
        failures.length > 0
          ? `Not everything could be put back, so look at \`git status\`. ${failures.join(" ")}`
          : `Nothing was released, and everything is as it was. ${cause.code === "git-failed" ? "" : cause.hint}`;
      throw new ChangelensError(cause.code, cause.message, { hint: hint.trim(), cause });
    }
  });
}

export function release(project: Project, options: ReleaseOptions): Promise<ReleasePlan> {
  return withFileLock(project.changelog.path, project.changelog.name, async () => {
    const plan = await planRelease(project, options);
    await carryOut(project, plan);
    return plan;
  });
}
