import type { Git } from "../../io/git.ts";
import { isDevelopmentEdit, isManifest } from "./manifests.ts";
import { type Audience, audienceOfPath } from "./paths.ts";

interface Touched {
  path: string;
  /** The hashes of its content. */
  before: string;
  after: string;
}

/** The files that each commit changes against its first parent. Commits whose trees a partial clone lacks are left out. */
async function readTouched(git: Git, hashes: readonly string[]): Promise<Map<string, Touched[]>> {
  const args = ["diff-tree", "--stdin", "-r", "-z", "--root", "--no-renames"];
  const fields = (await git.attempt(args, { input: `${hashes.join("\n")}\n` })).stdout.toString().split("\0");
  const touched = new Map<string, Touched[]>();
  let files: Touched[] = [];
  for (let at = 0; at < fields.length; at++) {
    const field = fields[at] ?? "";
    if (field.startsWith(":")) {
      const [, , before = "", after = ""] = field.split(" ");
      files.push({ path: fields[++at] ?? "", before, after });
    } else {
      files = [];
      touched.set(field, files);
    }
  }
  return touched;
}

async function readBlobs(git: Git, hashes: ReadonlySet<string>): Promise<Map<string, string>> {
  const blobs = new Map<string, string>();
  if (hashes.size === 0) return blobs;
  const { stdout } = await git.attempt(["cat-file", "--batch"], { input: `${[...hashes].join("\n")}\n` });
  for (let at = 0, end = stdout.indexOf("\n"); end >= 0; end = stdout.indexOf("\n", at)) {
    const [hash = "", , size] = stdout.toString("latin1", at, end).split(" ");
    at = size === undefined ? end + 1 : end + Number(size) + 2;
    if (size !== undefined) blobs.set(hash, new TextDecoder().decode(stdout.subarray(end + 1, at - 1)));
  }
  return blobs;
}

const isForUsers = (path: string): boolean => !isManifest(path) && audienceOfPath(path) === "users";

/** In a repository of nothing but documents, workflows or settings, those are the product. */
async function hasProduct(git: Git): Promise<boolean> {
  const { stdout } = await git.attempt(["ls-tree", "-r", "-z", "--name-only", "--full-tree", "HEAD"]);
  return stdout
    .toString()
    .split("\0")
    .some((path) => path && !/^(?:licen[cs]e|copying)/i.test(path) && isForUsers(path));
}

/**
 * Who notices each of these commits, by the files that it touches. Those that users notice are left out.
 * A merge is given as its hash and its first parent's, with a space between them.
 */
export async function readAudiences(git: Git, commits: readonly string[]): Promise<Map<string, Audience>> {
  const audiences = new Map<string, Audience>();
  if (commits.length === 0) return audiences;
  const touched = [...(await readTouched(git, commits))].filter(([, files]) => files.length > 0);
  const quiet = touched.filter(([, files]) => !files.some(({ path }) => isForUsers(path)));
  if (quiet.length === 0 || (quiet.length === touched.length && !(await hasProduct(git)))) return audiences;

  const manifestsIn = (files: readonly Touched[]): Touched[] =>
    files.filter(({ path }) => isManifest(path) && audienceOfPath(path) === "users");
  const wanted = quiet.flatMap(([, files]) => manifestsIn(files).flatMap(({ before, after }) => [before, after]));
  const blobs = await readBlobs(git, new Set(wanted));
  for (const [hash, files] of quiet) {
    const edits = manifestsIn(files).map(({ path, before, after }) =>
      isDevelopmentEdit(path, blobs.get(before) ?? "", blobs.get(after) ?? ""),
    );
    if ((await Promise.all(edits)).includes(false)) continue;
    audiences.set(hash, files.some(({ path }) => audienceOfPath(path) === "readers") ? "readers" : "developers");
  }
  return audiences;
}
