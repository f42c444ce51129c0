import { realpath } from "node:fs/promises";
import { isAbsolute, relative, resolve, sep } from "node:path";
import { ChangelensError } from "../core/model/errors.ts";
import type { Context } from "../io/context.ts";
import { looksLikePath } from "./source-kind.ts";

function isInside(folder: string, path: string): boolean {
  const way = relative(folder, path);
  return way.split(sep)[0] !== ".." && !isAbsolute(way);
}

async function staysInside(cwd: string, source: string): Promise<boolean> {
  const path = resolve(cwd, source);
  // The written path comes first, so that the answer tells nothing of what exists outside.
  if (!isInside(cwd, path)) return false;
  const real = await realpath(path).catch(() => null);
  return real === null || isInside(await realpath(cwd), real);
}

/** Whether a visitor's source may be looked for on disk. One that can only be a path, and may not, is refused. */
export async function isOpenToVisitor(source: string, { cwd, visitor }: Context): Promise<boolean> {
  if (!visitor?.isPublic && (await staysInside(cwd, source))) return true;
  if (!looksLikePath(source)) return false;
  const message = visitor?.isPublic
    ? "This server reads no files."
    : "This server reads files only in the folder where it was started.";
  throw new ChangelensError("forbidden", message, {
    hint: "Paste the changelog or drop it on the start page, and it is read in your browser.",
  });
}
