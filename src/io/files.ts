import { type FileHandle, open, readdir, rename, rm } from "node:fs/promises";
import { basename, dirname, join } from "node:path";
import { ChangelensError, tooLarge } from "../core/model/errors.ts";
import { limits } from "../core/model/limits.ts";

/** Reads a stream to its end, and stops as soon as it passes the limit. */
export async function collect(
  chunks: AsyncIterable<Uint8Array>,
  name: string,
  limit: number,
  hint?: string,
): Promise<Uint8Array> {
  const parts: Uint8Array[] = [];
  let size = 0;
  for await (const chunk of chunks) {
    size += chunk.length;
    if (size > limit) throw tooLarge(name, limit, hint);
    parts.push(chunk);
  }
  return Buffer.concat(parts);
}

export function systemCode(error: unknown): string | undefined {
  return error instanceof Error && "code" in error && typeof error.code === "string" ? error.code : undefined;
}

export function unreadable(name: string, cause: unknown): ChangelensError {
  const reasons: Record<string, string> = {
    EACCES: "permission denied",
    ENOENT: "it does not exist",
    EISDIR: "it is a folder",
  };
  const code = systemCode(cause) ?? "unknown error";
  return new ChangelensError("unreadable", `${name} cannot be read: ${reasons[code] ?? code}.`, {
    hint: "Check the path and its permissions.",
    cause,
  });
}

export function unwritable(name: string, cause: unknown): ChangelensError {
  const reasons: Record<string, string> = {
    EACCES: "permission denied",
    EPERM: "permission denied",
    ENOENT: "its folder does not exist",
    ENOSPC: "the disk is full",
    EROFS: "the disk is read-only",
    EFBIG: "it would be too large",
  };
  const code = systemCode(cause) ?? "unknown error";
  return new ChangelensError("unwritable", `${name} cannot be written: ${reasons[code] ?? code}.`, {
    hint: "It is as it was. Check its folder, its permissions and the free space.",
    cause,
  });
}

export async function readBytes(path: string, name: string = path): Promise<Uint8Array> {
  try {
    const file = await open(path);
    try {
      const status = await file.stat();
      if (status.size > limits.file) throw tooLarge(name, limits.file);
      // A pipe has no size to check beforehand.
      return status.isFile()
        ? await file.readFile()
        : await collect(file.createReadStream({ autoClose: false }), name, limits.file);
    } finally {
      await file.close();
    }
  } catch (error) {
    throw error instanceof ChangelensError ? error : unreadable(name, error);
  }
}

const TEMPORARY_ENDING = /\.[\da-f]{8}(?:-[\da-f]{4}){3}-[\da-f]{12}\.tmp$/;

/** Removes the temporary files of `writeAtomically` that a killed process left. No other may be writing to `path`. */
export async function removeLeftovers(path: string): Promise<void> {
  const folder = dirname(path);
  const names = await readdir(folder).catch((): string[] => []);
  const own = names.filter(
    (name) => TEMPORARY_ENDING.test(name) && name.replace(TEMPORARY_ENDING, "") === basename(path),
  );
  await Promise.all(own.map((name) => rm(join(folder, name)).catch(() => {})));
}

/** Readers see the old file or the new one, never a part. `finish` gets the new one before it takes its place. */
export async function writeAtomically(
  path: string,
  content: string | Uint8Array,
  mode?: number,
  finish?: (file: FileHandle) => Promise<void>,
): Promise<void> {
  const temporary = `${path}.${crypto.randomUUID()}.tmp`;
  try {
    const file = await open(temporary, "wx", mode);
    try {
      await file.writeFile(content);
      await finish?.(file);
    } finally {
      await file.close();
    }
    await rename(temporary, path);
  } catch (error) {
    await rm(temporary, { force: true }).catch(() => {});
    throw error;
  }
}
