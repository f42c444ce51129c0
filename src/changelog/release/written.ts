import { realpath } from "node:fs/promises";
import { relative } from "node:path";
import { rethrowIfUnexpected } from "../../core/model/errors.ts";
import { compareVersions, type Version } from "../../core/versions/version.ts";
import type { Git } from "../../io/git.ts";
import { textOf } from "../../io/read-text.ts";
import type { TextFile } from "../../io/text-file.ts";
import { readDocument } from "../document/document.ts";

/** Whether the changelog lacked a release in a commit. False if there is no such commit to ask. */
async function lacksAt(git: Git, ref: string, file: TextFile, version: Version): Promise<boolean> {
  try {
    const bytes = await git.fileAt(ref, relative(await realpath(git.cwd), file.path));
    const { releases } = readDocument(bytes ? await textOf(bytes, file.name, file.encoding) : "", file.name);
    return !releases.some(({ title }) => compareVersions(title.version, version) === 0);
  } catch (error) {
    rethrowIfUnexpected(error);
    return false;
  }
}

/**
 * Where a release was just written: in the work tree, or by the last commit. An older one that has no tag here may
 * well have one elsewhere, and HEAD would be the wrong commit for it.
 */
export async function whereWritten(
  git: Git,
  file: TextFile,
  version: Version,
): Promise<"work-tree" | "commit" | undefined> {
  if (await lacksAt(git, "HEAD", file, version)) return "work-tree";
  return (await lacksAt(git, "HEAD^", file, version)) ? "commit" : undefined;
}
