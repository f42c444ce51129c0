import { localGit, shallowWarnings } from "../../../history/read.ts";
import type { Completer } from "../../cli/completion/suggestions.ts";
import { hasColor, printMessage } from "../../cli/streams.ts";
import { completeFlags } from "../support/completion.ts";
import { parseLeniently } from "../support/lenient.ts";
import { define, type Flags, formatOf } from "./command.ts";
import { toEntry } from "./entry.ts";
import { formatLines } from "./formats.ts";
import { findProject } from "./project.ts";
import { readRange } from "./range.ts";

export async function run(args: string[]): Promise<void> {
  const command = define();
  await parseLeniently(command, args);
  const flags = command.opts<Flags>();
  const format = formatOf(flags);
  if (flags.reverse && format === "plaintext") printMessage("warning", "--reverse does not apply to plaintext.");

  const git = localGit({ cwd: process.cwd() });
  const project = await findProject(command.args);
  const entries = (await readRange(git, flags)).map((commit) => toEntry(commit, project));
  for (const { message } of await shallowWarnings(git)) printMessage("warning", message);

  const showsPullRequests = format !== "sha" && format !== "messageonly";
  const wanted = entries.filter(({ pullRequest }) => pullRequest || flags.findMatchingPrs);
  if (showsPullRequests && wanted.length > 0) await (await import("./github.ts")).lookUp(wanted, project);

  const lines = formatLines(entries, { project, flags, hasColor: flags.color ?? hasColor(process.stdout) });
  if (!flags.quiet) process.stdout.write(lines.map((line) => `${line}\n`).join(""));
}

export const complete: Completer = completeFlags(define);
