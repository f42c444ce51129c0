import { type Document, readDocument } from "../../../changelog/document/document.ts";
import type { EntryType } from "../../../changelog/document/entry-types.ts";
import { init as initProject } from "../../../changelog/document/init.ts";
import { locateProject, type Project, readProjectChangelog } from "../../../changelog/project.ts";
import { ChangelensError } from "../../../core/model/errors.ts";
import { type LoadedConfig, loadConfig } from "../../../io/config/index.ts";
import { readInputText } from "../../../io/read-text.ts";
import { reportCreations, runAdd, runCheck, runCommit, runCommitCheck, runNotes, runRelease } from "./actions.ts";

/** Each command has some of these. */
export interface Flags {
  package?: string;
  config?: string;
  encoding?: string;
  dryRun?: boolean;
  breaking?: boolean;
  commitMsg?: string;
  after?: string;
  strict?: boolean;
  scope?: string;
  prerelease?: string | true;
  date?: string;
  fromGit?: boolean;
  bump?: boolean;
  commit?: boolean;
  tag?: boolean;
  message?: string;
  versionOnly?: boolean;
  copy?: boolean;
}

const configFor = (flags: Flags): Promise<LoadedConfig> => loadConfig(process.cwd(), flags.config);

async function projectFor(flags: Flags, file?: string): Promise<Project> {
  return locateProject(await configFor(flags), { ...flags, file, cwd: process.cwd() });
}

export async function init(flags: Flags): Promise<void> {
  const loaded = await configFor(flags);
  const project = await locateProject(loaded, { ...flags, cwd: process.cwd() });
  await reportCreations(await initProject(project, loaded.path, flags.dryRun), flags);
}

export async function add(type: EntryType, words: string[], flags: Flags): Promise<void> {
  await runAdd(await projectFor(flags), { type, breaking: flags.breaking }, words, flags);
}

export async function commit(type: string, words: string[], flags: Flags): Promise<void> {
  // Finding the package is what catches a slip in its name.
  const { config } = await (flags.package === undefined ? configFor(flags) : projectFor(flags));
  await runCommit(config.commit ?? {}, flags.breaking ? type.replace(/!?$/, "!") : type, words, flags);
}

export async function check(file: string | undefined, flags: Flags): Promise<void> {
  if (flags.commitMsg === undefined) {
    const read = async (): Promise<Document> =>
      file === "-"
        ? readDocument(await readInputText(flags.encoding), "stdin")
        : readProjectChangelog(await projectFor(flags, file));
    return runCheck(read, flags);
  }
  if (file === undefined) return runCommitCheck((await configFor(flags)).config.commit ?? {}, flags.commitMsg);
  throw new ChangelensError("bad-option", "--commit-msg checks a commit message, and no changelog with it.", {
    hint: `Run \`changelens check ${file}\` on its own.`,
  });
}

export async function release(target: string | undefined, flags: Flags): Promise<void> {
  await runRelease(await projectFor(flags), { ...flags, target });
}

export async function notes(version: string | undefined, flags: Flags): Promise<void> {
  await runNotes(await projectFor(flags), version, flags);
}
