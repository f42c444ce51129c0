import type { Stats } from "node:fs";
import { access, constants, readlink, realpath, rm, stat } from "node:fs/promises";
import { basename, dirname, join, resolve } from "node:path";
import { ChangelensError } from "../core/model/errors.ts";
import { decode } from "./decode.ts";
import { encodeEdit, type Original } from "./encode.ts";
import { readBytes, removeLeftovers, systemCode, unreadable, unwritable, writeAtomically } from "./files.ts";
import { uninterrupted } from "./signals.ts";

/** A user's file. One that does not exist has no text and no status. */
export interface TextFile extends Original {
  /** With links followed. */
  path: string;
  status: Stats | null;
  isEncodingGuessed: boolean;
}

export interface TextFileOptions {
  /** What messages call the file. */
  name?: string | undefined;
  /** For a file that is not Unicode. */
  encoding?: string | undefined;
}

/** A change that is known to be possible, and not yet made. */
export interface Edit {
  file: TextFile;
  text: string;
  bytes: Uint8Array;
}

/** The lock of a process that was killed is taken over after this long, and others wait longer than that. */
const STALE_MS = 10_000;
const RETRIES = { retries: 300, factor: 1.3, minTimeout: 10, maxTimeout: 100, randomize: true };

/** Where a write to `path` lands, even through a link whose target is yet to be made. */
async function destination(path: string, name: string): Promise<string> {
  try {
    return await realpath(path);
  } catch (error) {
    if (systemCode(error) !== "ENOENT") throw unreadable(name, error);
    const folder = await realpath(dirname(path)).catch(() => resolve(dirname(path)));
    const target = await readlink(path).catch(() => null);
    return target === null ? join(folder, basename(path)) : destination(resolve(folder, target), name);
  }
}

function commonLineEnd(text: string): string {
  const counts = { "\n": 0, "\r\n": 0, "\r": 0 };
  for (const [end] of text.matchAll(/\r\n?|\n/g)) counts[end as keyof typeof counts]++;
  return Object.entries(counts).reduce((best, next) => (next[1] > best[1] ? next : best))[0];
}

export async function readTextFile(written: string, options: TextFileOptions = {}): Promise<TextFile> {
  const name = options.name ?? written;
  const path = await destination(written, name);
  const status = await stat(path).catch(() => null);
  if (status && !status.isFile()) {
    throw new ChangelensError("unreadable", `${name} is ${status.isDirectory() ? "a folder" : "not a plain file"}.`, {
      hint: "Name a text file.",
    });
  }
  const bytes = status ? await readBytes(path, name) : new Uint8Array();
  const { text, encoding, warnings } = await decode(bytes, name, options.encoding);
  const saved = { bytes, encoding, lineEnd: commonLineEnd(text), isEncodingGuessed: warnings.length > 0 };
  return { path, name, status, text: text.replace(/\r\n?/g, "\n"), ...saved };
}

/** Works out the bytes for a new text, or refuses it if the file cannot hold it. */
export async function planEdit(file: TextFile, edited: string): Promise<Edit> {
  const text = edited.replace(/\r\n?/g, "\n");
  if (text === file.text) return { file, text, bytes: file.bytes };
  // A character that the file has already goes back as the same bytes, even if the guess is wrong.
  const known = file.isEncodingGuessed ? new Set(file.text) : null;
  const risky = known && [...new Set(text)].find((character) => character >= "\x80" && !known.has(character));
  if (risky) {
    throw new ChangelensError("unsafe-edit", `"${risky}" cannot be written: the encoding of ${file.name} is unsure.`, {
      hint: `Save the file as UTF-8. If it is ${file.encoding}, you can say so with --encoding instead.`,
    });
  }
  return { file, text, bytes: await encodeEdit(file, text) };
}

async function replace({ path, name, status }: TextFile, bytes: Uint8Array): Promise<void> {
  try {
    // Renaming would get past a file's own protection.
    if (status) await access(path, constants.W_OK);
    await removeLeftovers(path);
    await uninterrupted(() =>
      writeAtomically(path, bytes, status?.mode, async (written) => {
        // Only root may give a file away, and some file systems have neither owners nor modes.
        if (status) await written.chown(status.uid, status.gid).catch(() => {});
        if (status) await written.chmod(status.mode).catch(() => {});
        await written.sync();
      }),
    );
  } catch (error) {
    throw unwritable(name, error);
  }
}

/** Writes an edit atomically. Read the file and call this inside one `withFileLock`. */
export async function applyEdit({ file, text, bytes }: Edit): Promise<void> {
  if (file.status && text === file.text) return;
  // An editor knows nothing of our lock.
  const current = await readBytes(file.path).catch(() => new Uint8Array());
  if (Buffer.compare(current, file.bytes) !== 0) {
    throw new ChangelensError("unsafe-edit", `Another program changed ${file.name} in the meantime.`, {
      hint: "Its change was kept. Run the command again.",
    });
  }
  await replace(file, bytes);
}

/** Puts a file back as it was read. */
export async function restore(file: TextFile): Promise<void> {
  await (file.status ? replace(file, file.bytes) : rm(file.path, { force: true }));
}

/** Runs `work` while no other changelens edits the file. */
export async function withFileLock<Result>(path: string, name: string, work: () => Promise<Result>): Promise<Result> {
  const [{ lock }, target] = await Promise.all([import("proper-lockfile"), destination(path, name)]);
  // If the lock is lost, as after a laptop's sleep, `applyEdit` still sees any change.
  const options = { realpath: false, stale: STALE_MS, onCompromised: () => {} };
  const take = (retries: typeof RETRIES | 0): Promise<() => Promise<void>> => lock(target, { ...options, retries });
  const release = await take(0)
    // Waiting does not help a folder that cannot be written.
    .catch((error: unknown) => (systemCode(error) === "ELOCKED" ? take(RETRIES) : Promise.reject(error)))
    .catch((cause: unknown) => {
      if (systemCode(cause) !== "ELOCKED") throw unwritable(name, cause);
      throw new ChangelensError("locked", `Another changelens is still editing ${name}.`, {
        hint: "Try again when it has finished.",
        cause,
      });
    });
  try {
    await removeLeftovers(target);
    return await work();
  } finally {
    await release().catch(() => {});
  }
}

/** Reads, changes and writes a file under its lock. A missing file is made. `change` sees and gives `\n` line ends. */
export async function editTextFile(
  path: string,
  change: (text: string, file: TextFile) => string | Promise<string>,
  options: TextFileOptions & { dryRun?: boolean | undefined } = {},
): Promise<Edit> {
  const plan = async (): Promise<Edit> => {
    const file = await readTextFile(path, options);
    return planEdit(file, await change(file.text, file));
  };
  if (options.dryRun) return plan();
  return withFileLock(path, options.name ?? path, async () => {
    const edit = await plan();
    await applyEdit(edit);
    return edit;
  });
}

/** The edit as a unified diff, for `--dry-run`. It holds the file's text, so make it printable first. */
export async function diffOf({ file, text }: Edit): Promise<string> {
  if (text === file.text) return "";
  const { createTwoFilesPatch, FILE_HEADERS_ONLY } = await import("diff");
  const options = { context: 3, headerOptions: FILE_HEADERS_ONLY };
  return createTwoFilesPatch(
    file.status ? file.name : "/dev/null",
    file.name,
    file.text,
    text,
    undefined,
    undefined,
    options,
  );
}
