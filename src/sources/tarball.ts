import { createHash } from "node:crypto";
import { createTarDecoder } from "modern-tar";
import { ChangelensError, tooLarge } from "../core/model/errors.ts";
import { limits } from "../core/model/limits.ts";
import { collect } from "../io/files.ts";
import { badReply, type Service } from "../io/transport.ts";
import { mayHoldNotes } from "./discovery/names.ts";
import { type FileTree, FOREIGN_FOLDER } from "./discovery/tree.ts";
import type { OnlineContext } from "./source.ts";

export interface Dist {
  tarball: string;
  integrity?: string | undefined;
  shasum?: string | undefined;
}

export interface Selection {
  /** Part of the key in the cache. */
  id: string;
  isWanted(path: string): boolean;
  /** Files of which only the name is kept. */
  isListed?(path: string): boolean;
  /** In bytes. */
  limit: number;
}

const HINT = "Name the package's repository instead, or unpack it and name its changelog.";
const STRONGEST_FIRST = ["sha512", "sha384", "sha256", "sha1"];

export const sha256Integrity = (hex: string | null | undefined): string | undefined =>
  hex ? `sha256-${Buffer.from(hex, "hex").toString("base64")}` : undefined;

function checkIntegrity(bytes: Uint8Array, { integrity = "", shasum }: Dist, name: string): void {
  const promised = [
    ...integrity.split(/\s+/),
    ...(shasum ? [`sha1-${Buffer.from(shasum, "hex").toString("base64")}`] : []),
  ];
  const algorithm = STRONGEST_FIRST.find((candidate) => promised.some((hash) => hash.startsWith(`${candidate}-`)));
  if (algorithm && promised.includes(`${algorithm}-${createHash(algorithm).update(bytes).digest("base64")}`)) return;
  const problem = algorithm ? "does not match its integrity checksum" : "has no integrity checksum";
  throw new ChangelensError("integrity", `The tarball of ${name} ${problem} in the registry, so it was not read.`, {
    hint: "Try again. If it stays so, tell whoever runs the registry.",
  });
}

/** The wanted files of a tarball, in base64 by path, within a limit on their total size. Nothing touches the disk. */
async function unpack(
  tarball: Uint8Array,
  name: string,
  { isWanted, isListed, limit }: Selection,
): Promise<Record<string, string>> {
  let [unpacked, room] = [0, limit];
  const counter = new TransformStream<Uint8Array, Uint8Array>({
    transform(chunk, controller) {
      unpacked += chunk.length;
      if (unpacked > limits.tarball) throw tooLarge(`The unpacked tarball of ${name}`, limits.tarball, HINT);
      controller.enqueue(chunk);
    },
  });
  const bytes = new Blob([tarball as Uint8Array<ArrayBuffer>]).stream().pipeThrough(new DecompressionStream("gzip"));
  const files: Record<string, string> = {};
  for await (const { header, body } of bytes.pipeThrough(counter).pipeThrough(createTarDecoder({ strict: true }))) {
    const file = header.name.replace(/^(?:\.\/)?[^/]*\/?/, "");
    if (header.size > limits.tarball) throw tooLarge(`The unpacked tarball of ${name}`, limits.tarball, HINT);
    if (header.type === "file" && isListed?.(file)) files[file] = "";
    // Cancelling an entry makes the reader lose a later one and never finish, so it is read and thrown away.
    if (header.type !== "file" || !isWanted(file)) await body.pipeTo(new WritableStream());
    else {
      if (header.size > room) throw tooLarge(`${file} in the tarball of ${name}`, limit, HINT);
      room -= header.size;
      files[file] = Buffer.from(await collect(body, file, limit)).toString("base64");
    }
  }
  return files;
}

/** Some of a tarball's files, by path. Only those are cached, under a `key` that stands for one published tarball. */
export async function readTarballFiles(
  name: string,
  key: unknown,
  selection: Selection,
  locate: () => Promise<{ dist: Dist; service: Service }>,
  online: OnlineContext,
): Promise<Map<string, Buffer>> {
  const stored = await online.http.remember(JSON.stringify([selection.id, key]), async () => {
    const { dist, service } = await locate();
    online.progress(`Downloading ${name}`);
    const { status, body } = await online.http.get(dist.tarball, {
      service,
      accept: "*/*",
      cache: false,
      read: (reply) => reply,
    });
    if (status !== 200) throw badReply(service, `has no tarball of ${name}`);
    checkIntegrity(body, dist, name);
    try {
      return Buffer.from(JSON.stringify(await unpack(body, name, selection)));
    } catch (error) {
      throw error instanceof ChangelensError ? error : badReply(service, `sent a damaged tarball of ${name}`, error);
    }
  });
  const files: Record<string, string> = JSON.parse(new TextDecoder().decode(stored));
  return new Map(Object.entries(files).map(([path, content]) => [path, Buffer.from(content, "base64")]));
}

const NOTES: Selection = {
  id: "notes",
  isWanted: (path) =>
    mayHoldNotes(path) &&
    !path
      .split("/")
      .slice(0, -1)
      .some((name) => FOREIGN_FOLDER.test(name)),
  limit: limits.file,
};

/** The notes and guides that a version was published with. */
export async function readTarball(
  name: string,
  dist: Dist,
  service: Service,
  online: OnlineContext,
): Promise<FileTree> {
  const files = await readTarballFiles(name, dist, NOTES, async () => ({ dist, service }), online);
  return {
    paths: async () => [...files.keys()],
    list: async () => [],
    read: async (path) => files.get(path) ?? new Uint8Array(),
    url: () => null,
  };
}
