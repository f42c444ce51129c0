import { createHash, randomUUID } from "node:crypto";
import { existsSync, renameSync, rmSync, writeFileSync } from "node:fs";
import { mkdir, readdir, readFile, rm, stat } from "node:fs/promises";
import { homedir } from "node:os";
import { join } from "node:path";
import { promisify } from "node:util";
import { gunzip, gzip } from "node:zlib";
import { limits } from "../core/model/limits.ts";

export interface Cache {
  /** Undefined for an entry that is missing or damaged. */
  get(key: string): Promise<Uint8Array | undefined>;
  set(key: string, value: Uint8Array): Promise<void>;
}

const HOUR = 60 * 60 * 1000;
const DAY = 24 * HOUR;
const KEPT_FOR = 60 * DAY;
const ROOM = 256 * 1024 * 1024;
/** The least that a file takes on disk. */
const BLOCK = 4096;
const ENTRY_NAME = /^[\da-f]{64}\.gz(?:\.[\w-]+\.tmp)?$/;

export const digest = (text: string): string => createHash("sha256").update(text).digest("hex");

export function cacheFolder(env: NodeJS.ProcessEnv): string {
  if (env.CHANGELENS_CACHE_DIR) return env.CHANGELENS_CACHE_DIR;
  const home = env.HOME || homedir();
  const usual =
    process.platform === "darwin"
      ? join(home, "Library", "Caches")
      : (process.platform === "win32" && env.LOCALAPPDATA) || join(home, ".cache");
  return join(env.XDG_CACHE_HOME || usual, "changelens");
}

/** By folder. A server opens the cache for every request, and must not list it each time. */
const sincePruning = new Map<string, { at: number; written: number }>();

/** Drops what is too old, and then the oldest of the rest until they fit. */
async function prune(folder: string, room: number): Promise<void> {
  const paths = (await readdir(folder)).filter((name) => ENTRY_NAME.test(name)).map((name) => join(folder, name));
  const found = await Promise.all(
    // An entry may be gone by now.
    paths.map((path) =>
      stat(path).then(
        ({ size, mtimeMs }) => [{ path, size, age: Date.now() - mtimeMs }],
        () => [],
      ),
    ),
  );
  let used = 0;
  for (const { path, size, age } of found.flat().sort((a, b) => a.age - b.age)) {
    used += Math.max(size, BLOCK);
    // A temporary file is left by a run that was killed as it wrote.
    if (used > room || age > (path.endsWith(".tmp") ? HOUR : KEPT_FOR)) await rm(path, { force: true });
  }
}

/** Prunes at a process's first write, and then once a day or whenever it has filled a tenth of the room. */
async function noteWrite(folder: string, size: number, room: number): Promise<void> {
  const last = sincePruning.get(folder);
  if (last) last.written += Math.max(size, BLOCK);
  if (last && Date.now() - last.at < DAY && last.written < room / 10) return;
  sincePruning.set(folder, { at: Date.now(), written: 0 });
  // Another run may be pruning too, and nothing depends on it.
  await prune(folder, room).catch(() => {});
}

/** In one go: if other work came between the steps, Ctrl-C would often find the temporary file there and leave it. */
function writeEntry(path: string, content: Uint8Array): void {
  const temporary = `${path}.${randomUUID()}.tmp`;
  try {
    writeFileSync(temporary, content, { flag: "wx", mode: 0o600 });
    renameSync(temporary, path);
  } catch (error) {
    if (existsSync(temporary)) rmSync(temporary, { force: true });
    throw error;
  }
}

/**
 * A file for each entry, renamed into place, so that concurrent runs need no lock. Gzip's checksum finds damage.
 * Only the user can read it, since it may hold the notes of private repositories.
 */
export function diskCache(folder: string, room: number = ROOM): Cache {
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
      if (!existsSync(folder)) await mkdir(folder, { recursive: true, mode: 0o700 });
      writeEntry(pathOf(key), packed);
      await noteWrite(folder, packed.length, room);
    },
  };
}
