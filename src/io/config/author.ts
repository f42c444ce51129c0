import * as v from "valibot";
import { type Entry, entry, filled } from "./entry.ts";

/** Builds a commit's subject. `name` is the package, and `type` ends in `!` for a breaking change. */
export type CommitFormatter = (type: string, name: string | undefined, message: string) => string;

export interface CommitConfig {
  format?: string | CommitFormatter | undefined;
  types?: string[] | undefined;
  bypassPatterns?: string[] | undefined;
}

const template = v.pipe(v.string(), v.includes("{message}", "It must hold {message}"));
const formatter = v.custom<CommitFormatter>((value) => typeof value === "function");
const commitType = v.pipe(v.string(), v.regex(/^[^\s():!]+$/, "A type is one word, such as feat"));

/** The keys of the configuration that the commands for keeping a changelog read. */
export const authorEntries: { changelog: Entry<string>; folders: Entry<string[]>; commit: Entry<CommitConfig> } = {
  changelog: entry(
    filled,
    "The changelog, from the folder of the project or package. By default the one that is there, else CHANGELOG.md.",
  ),
  folders: entry(
    v.array(filled),
    "Folders whose subfolders are the packages that --package chooses from. By default the workspaces are.",
  ),
  commit: entry(
    v.strictObject({
      format: entry(
        v.union([template, formatter], "It must be text that holds {message}, or a function"),
        "The subject of a commit, with {type}, {package} and {message}. In JavaScript also a function of these three.",
      ),
      types: entry(v.pipe(v.array(commitType), v.nonEmpty("It needs a type")), "The types that a commit may have."),
      bypassPatterns: entry(
        v.array(filled),
        "Subjects that always pass the check, with * for any text and ? for one character. Case is ignored.",
      ),
    }),
    "How `changelens commit` writes a subject, and what `changelens check --commit-msg` accepts.",
  ),
};
