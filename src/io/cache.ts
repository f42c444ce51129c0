import { createHash } from "node:crypto";
import { mkdir, readdir, readFile, rm, stat } from "node:fs/promises";
import { homedir } from "node:os";
import { join } from "node:path";
import { promisify } from "node:util";
import { gunzip, gzip } from "node:zlib";
import { limits } from "../model/limits.ts";
import type { Environment } from "./context.ts";
import { writeAtomically } from "./files.ts";

export interface Cache {
  /** Undefined for an entry that is missing or damaged. */
  get(key: string): Promise<Uint8Array | undefined>;
  set(key: string, value: Uint8Array): Promise<void>;
}

const DAY = 24 * 60 * 60 * 1000;
const KEPT_FOR = 60 * DAY;
const ENTRY_NAME = /^[\da-f]{64}\.gz(?:\.[\w-]+\.tmp)?$/;

export const digest = (text: string): string => createHash("sha256").update(text).digest("hex");

export function cacheFolder(env: Environment): string {
  if (env.CHANGELENS_CACHE_DIR) return env.CHANGELENS_CACHE_DIR;
  const home = env.HOME || homedir();
  const usual =
    process.platform === "darwin"
      ? join(home, "Library", "Caches")
      : (process.platform === "win32" && env.LOCALAPPDATA) || join(home, ".cache");
  return join(env.XDG_CACHE_HOME || usual, "changelens");
}

/** When each folder was last pruned. A server opens the cache for every request, and must not list it each time. */
const prunedAt = new Map<string, number>();

async function prune(folder: string): Promise<void> {
  if (Date.now() - (prunedAt.get(folder) ?? 0) < DAY) return;
  prunedAt.set(folder, Date.now());
  for (const name of await readdir(folder)) {
    const path = join(folder, name);
    if (ENTRY_NAME.test(name) && Date.now() - (await stat(path)).mtimeMs > KEPT_FOR) await rm(path, { force: true });
  }
}

/**
 * A file for each entry, renamed into place, so that concurrent runs need no lock. Gzip's checksum finds damage.
 * Only the user can read it, since it may hold the notes of private repositories.
 */
export function diskCache(folder: string): Cache {
  const pathOf = (key: string): string => join(folder, `${digest(key)}.gz`);
  return {
    async get(key) {
      try {
        return await promisify(gunzip)(await readFile(pathOf(key)), { maxOutputLength: 2 * limits.reply });
      } catch {
        return undefined;
      }
    },
    async set(key, value) {
      const packed = await promisify(gzip)(value, { level: 1 });
      const write = (): Promise<void> => writeAtomically(pathOf(key), packed, 0o600);
      await write().catch(() => mkdir(folder, { recursive: true, mode: 0o700 }).then(write));
      // Another run may be pruning too, and nothing depends on it.
      await prune(folder).catch(() => {});
    },
  };
}
