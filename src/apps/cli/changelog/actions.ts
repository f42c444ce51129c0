import { checkStaged, commitFileProblem, commitMessage, commitStaged } from "../../../changelog/commit/commit.ts";
import { checkScope, checkType, typesOf } from "../../../changelog/commit/subject.ts";
import { type AddOptions, addEntries, type NewEntry, withUnreleased } from "../../../changelog/document/add.ts";
import { today } from "../../../changelog/document/dates.ts";
import type { Document } from "../../../changelog/document/document.ts";
import type { Creation } from "../../../changelog/document/init.ts";
import { findRelease, notesText, releaseNotes } from "../../../changelog/document/notes.ts";
import { lint } from "../../../changelog/lint/index.ts";
import { type Project, readProjectChangelog } from "../../../changelog/project.ts";
import { planRelease, type ReleaseOptions } from "../../../changelog/release/plan-release.ts";
import { release } from "../../../changelog/release/release.ts";
import { groupBy } from "../../../core/model/collections.ts";
import { ChangelensError } from "../../../core/model/errors.ts";
import { formatList, pluralize } from "../../../core/model/phrases.ts";
import { stripControlCharacters } from "../../../core/render/printable.ts";
import { parseTag } from "../../../core/versions/tag.ts";
import { isLine, type Version } from "../../../core/versions/version.ts";
import type { CommitConfig } from "../../../io/config/author.ts";
import { Git } from "../../../io/git.ts";
import { editTextFile, readTextFile } from "../../../io/text-file.ts";
import { exitCodes } from "../failure.ts";
import { printMessage } from "../streams.ts";
import { withEditedMessage } from "./editor.ts";
import { print, showEdits, tell } from "./print.ts";

interface DryRun {
  dryRun?: boolean | undefined;
}

export async function reportCreations(creations: readonly Creation[], { dryRun }: DryRun): Promise<void> {
  for (const { name, edit } of creations) {
    if (edit && dryRun) await showEdits([edit], process.stdout);
    else tell(edit ? `Created ${name}.` : `Kept ${name}, which is already there.`);
  }
}

export async function runAdd(
  { changelog }: Project,
  entry: Omit<NewEntry, "message">,
  words: readonly string[],
  options: AddOptions & DryRun,
): Promise<void> {
  const add = async (message: string): Promise<void> => {
    const change = (text: string): string => addEntries(text, changelog.name, [{ ...entry, message }], options);
    const edit = await editTextFile(changelog.path, change, { ...changelog, dryRun: options.dryRun });
    if (options.dryRun) await showEdits([edit], process.stdout);
    else tell(`Added the entry to ${changelog.name}.`);
  };
  if (words.length > 0) return add(words.join(" "));
  // A file that will be refused is refused before anyone writes a word.
  withUnreleased((await readTextFile(changelog.path, changelog)).text, changelog.name);
  return withEditedMessage(`Describe the change for the "${entry.type}" section, in Markdown.`, add);
}

export async function runCommit(
  config: CommitConfig,
  type: string,
  words: readonly string[],
  options: DryRun & { package?: string | undefined; scope?: string | undefined },
): Promise<void> {
  checkType(config, type);
  if (options.scope !== undefined) checkScope(options.scope);
  const git = new Git({ cwd: process.cwd() });
  if (!options.dryRun) await checkStaged(git);
  const commit = async (text: string): Promise<void> => {
    const message = commitMessage(config, type, options.scope ?? options.package, text);
    if (options.dryRun) print(message);
    else await commitStaged(git, message, (output) => process.stderr.write(stripControlCharacters(output)));
  };
  if (words.length > 0) return commit(words.join(" "));
  return withEditedMessage(`Describe this ${type} commit. The first line goes into its subject.`, commit);
}

export async function runCommitCheck(config: CommitConfig, path: string): Promise<void> {
  const problem = await commitFileProblem(config, path);
  if (!problem) return;
  printMessage("error", problem);
  printMessage(
    "hint",
    `Write "type: message" or "type(scope)!: message". The types are ${typesOf(config).join(", ")}.`,
  );
  process.exitCode = exitCodes.failed;
}

function readAfter(written: string): Version {
  const version = parseTag(written)?.version;
  if (version && !isLine(version)) return version;
  throw new ChangelensError("bad-option", `"${written}" is not a version.`, {
    hint: "Give --after a release such as 2.0.0.",
  });
}

export async function runCheck(
  read: () => Promise<Document>,
  { after, strict }: { after?: string | undefined; strict?: boolean | undefined },
): Promise<void> {
  const options = { today: today(), after: after === undefined ? undefined : readAfter(after) };
  const document = await read();
  const { name } = document;
  const found = groupBy(lint(document, options), ({ excuse }) => (strict ? undefined : excuse));
  const [problems, past] = [found.get(undefined) ?? [], found.get("past")];
  for (const { line, message } of problems) print(`${name}:${line}: ${message}`);
  for (const { line, message } of found.get("guess") ?? []) printMessage("warning", `${name}:${line}: ${message}`);
  if (past) {
    const count = pluralize(past.length, "breaking change");
    printMessage("warning", `Older releases have ${count} with no mark or no major version. List them with --strict.`);
  }
  if (problems.length === 0) return;
  tell(`${name} has ${pluralize(problems.length, "problem")}.`);
  process.exitCode = exitCodes.failed;
}

export async function runRelease(project: Project, options: ReleaseOptions & DryRun): Promise<void> {
  const { version, edits, recording, warnings } = await (options.dryRun ? planRelease : release)(project, options);
  for (const warning of warnings) printMessage("warning", warning);
  if (options.dryRun) {
    await showEdits(edits, process.stderr);
    const steps = recording
      ? [`commit "${recording.subject}"`, ...(recording.tag ? [`tag ${recording.tag}`] : [])]
      : [];
    if (recording) tell(`It would also ${formatList(steps)}.`);
  }
  print(version);
}

function notesFor(document: Document, version: string | undefined): string {
  if (version?.toLowerCase() !== "unreleased") return releaseNotes(document, findRelease(document, version));
  const [section] = document.unreleased;
  return section ? notesText(document, section) : "";
}

export async function runNotes(
  project: Project,
  version: string | undefined,
  { versionOnly, copy }: { versionOnly?: boolean | undefined; copy?: boolean | undefined },
): Promise<void> {
  const document = await readProjectChangelog(project, (message) => printMessage("warning", message));
  const text = versionOnly ? findRelease(document, version).title.version.text : notesFor(document, version);
  if (!text) return printMessage("warning", `${document.name} has no notes for ${version ?? "its latest release"}.`);
  print(text);
  if (copy) await (await import("../../../io/clipboard.ts")).copy(stripControlCharacters(text));
}
