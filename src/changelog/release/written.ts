import { realpath } from "node:fs/promises";
import { relative } from "node:path";
import { rethrowIfUnexpected } from "../../core/model/errors.ts";
import { compareVersions, type Version } from "../../core/versions/version.ts";
import type { Git } from "../../io/git.ts";
import { textOf } from "../../io/read-text.ts";
import type { TextFile } from "../../io/text-file.ts";
import { type Document, readDocument } from "../document/document.ts";

/** The changelog as it was in a commit. Undefined if there is no such commit to ask. */
async function documentAt(git: Git, ref: string, file: TextFile): Promise<Document | undefined> {
  try {
    const bytes = await git.fileAt(ref, relative(await realpath(git.cwd), file.path));
    return readDocument(bytes ? await textOf(bytes, file.name, file.encoding) : "", file.name);
  } catch (error) {
    rethrowIfUnexpected(error);
    return undefined;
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
  const lacksAt = async (ref: string): Promise<boolean | undefined> =>
    (await documentAt(git, ref, file))?.releases.every(({ title }) => compareVersions(title.version, version) !== 0);
  if (await lacksAt("HEAD")) return "work-tree";
  return (await lacksAt("HEAD^")) ? "commit" : undefined;
}

/** Whether the release with this tag went out with no Unreleased section above it. */
export async function wentWithoutUnreleased(git: Git, file: TextFile, tag: string): Promise<boolean> {
  const document = await documentAt(git, `refs/tags/${tag}`, file);
  return document !== undefined && document.releases.length > 0 && document.unreleased.every(({ planned }) => planned);
}
