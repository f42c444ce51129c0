import { readdirSync, readFileSync, realpathSync, statSync } from "node:fs";
import { posix } from "node:path";
import { type FileSystemCallbacks, serverFS } from "typescript/fs";
import type { Job, Resolved, Side } from "../protocol.ts";
import { receive, send } from "./channel.ts";

/** As in pnpm's layout, each package stands in `STORE/ID/node_modules/NAME`, and its dependencies beside it. */
const STORE = "/node_modules/.changelens/";
const IN_MODULES = /^(.*?)\/node_modules(?:\/(@[^/]+\/[^/]+|[^/]+)(?:\/(.*))?)?$/;
/** The compiler tries `node_modules/NAME.ts` and the like for every import, and each would be a question to the parent. */
const BESIDE_PACKAGES = /\/node_modules\/(?:@[^/]+\/)?[^/]+$/;
const COMPILER_LIBRARY = /\/@typescript\/typescript-[\w-]+\/lib\/lib[\w.]*\.d\.ts$/;

/** The name of the package that a file of a program belongs to. */
export const packageOf = (path: string): string | undefined =>
  path.includes(STORE) ? IN_MODULES.exec(path.slice(path.indexOf(STORE) + STORE.length))?.[2] : undefined;

interface Package extends NonNullable<Resolved> {
  /** For a package from the registry: every folder that holds a file. */
  folders: Set<string>;
}

/** Where a path leads: to a file on disk, into a package, or to a folder that only holds packages. */
type Place = { disk: string } | { inside: Package; path: string } | "modules" | null;

/** Both sides know the same packages by their ids. */
const packages = new Map<string, Package>();

function register(found: NonNullable<Resolved>): Package {
  const folders = new Set([""]);
  for (const path of Object.keys(found.files ?? {}))
    for (let folder = posix.dirname(path); folder !== "." && !folders.has(folder); folder = posix.dirname(folder))
      folders.add(folder);
  const known = packages.get(found.id) ?? { ...found, folders };
  packages.set(found.id, known);
  return known;
}

function attempt<Value>(read: () => Value): Value | undefined {
  try {
    return read();
  } catch {
    return undefined;
  }
}

/** The project's files as they are, with a `node_modules` that holds the packages of one side. Nothing is written. */
export class VirtualModules {
  private readonly job: Job;
  private readonly side: Side;
  private readonly resolved = new Map<string, Package | null>();
  private readonly holders: Set<string>;

  constructor(job: Job, side: Side) {
    this.job = job;
    this.side = side;
    this.holders = new Set(["", ...Object.values(job.workspaces)]);
  }

  get callbacks(): FileSystemCallbacks {
    return {
      fileExists: (path) => !BESIDE_PACKAGES.test(path) && this.kindOf(this.locate(path)) === "file",
      directoryExists: (path) => this.kindOf(this.locate(path)) === "folder",
      getAccessibleEntries: (path) => this.list(this.locate(path)),
      readFile: (path) => this.read(path),
      realpath: (path) => this.realpath(path),
      stat: serverFS.fakeStat,
      writeFile: serverFS.noop,
      removeFile: serverFS.noop,
    };
  }

  private resolve(name: string, from: string, isPackage: boolean): Package | null {
    const key = `${isPackage} ${from} ${name}`;
    if (name.startsWith("node:")) return null;
    if (!this.resolved.has(key)) {
      send({ type: "resolve", side: this.side, name, from, isPackage });
      const found = receive<Resolved>();
      this.resolved.set(key, found && register(found));
    }
    return this.resolved.get(key) ?? null;
  }

  private locate(path: string): Place {
    const { root, workspaces } = this.job;
    if (
      COMPILER_LIBRARY.test(path) ||
      !/\/node_modules(?:\/|$)/.test(path.startsWith(root) ? path.slice(root.length) : path)
    )
      return { disk: path };
    if (!path.startsWith(`${root}/`)) return null;
    const isStored = path.startsWith(root + STORE);
    const [, from, name, rest = ""] = IN_MODULES.exec(path.slice(root.length + (isStored ? STORE.length : 0))) ?? [];
    const holder = isStored ? from : from?.slice(1);
    if (holder === undefined || !(isStored ? packages : this.holders).has(holder)) return null;
    if (!name || /^@[^/]+$/.test(name)) return "modules";
    // Generated code, such as a database client, is kept in a folder with a dot.
    if (name.startsWith(".")) return { disk: isStored ? posix.join(root, "node_modules", name, rest) : path };
    const own = isStored ? packages.get(holder) : undefined;
    if (!own && Object.hasOwn(workspaces, name)) return { disk: posix.join(root, workspaces[name] ?? "", rest) };
    const inside = own?.name === name ? own : this.resolve(name, holder, isStored);
    return inside && !/(?:^|\/)node_modules(?:\/|$)/.test(rest) ? { inside, path: rest } : null;
  }

  private onDisk(place: Place): string | undefined {
    if (!place || place === "modules") return undefined;
    return "disk" in place ? place.disk : place.inside.folder && posix.join(place.inside.folder, place.path);
  }

  private kindOf(place: Place): "file" | "folder" | undefined {
    if (!place || place === "modules") return place ? "folder" : undefined;
    const path = this.onDisk(place);
    if (path || "disk" in place) {
      const status = attempt(() => statSync(path ?? "", { throwIfNoEntry: false }));
      return status && (status.isFile() ? "file" : "folder");
    }
    if (Object.hasOwn(place.inside.files ?? {}, place.path)) return "file";
    return place.inside.folders.has(place.path) ? "folder" : undefined;
  }

  private list(place: Place): { files: string[]; directories: string[]; symlinks: undefined } {
    const path = this.onDisk(place);
    const entries = (path && attempt(() => readdirSync(path, { withFileTypes: true }))) || [];
    return {
      files: entries.filter((entry) => entry.isFile()).map(({ name }) => name),
      directories: entries.filter((entry) => entry.isDirectory()).map(({ name }) => name),
      symlinks: undefined,
    };
  }

  private read(path: string): string | undefined | typeof serverFS.useOS {
    const place = this.locate(path);
    if (!place || place === "modules") return undefined;
    if ("inside" in place) {
      const [file, { files }] = [this.onDisk(place), place.inside];
      const text = file
        ? attempt(() => readFileSync(file, "utf8"))
        : files && Object.hasOwn(files, place.path)
          ? files[place.path]
          : undefined;
      return text?.replace(/^\ufeff/, "");
    }
    // A message can quote what a file holds, and a pull request can import any path.
    const real = attempt(() => realpathSync.native(place.disk).replaceAll("\\", "/"));
    if (!real || !(real.startsWith(`${this.job.boundary}/`) || COMPILER_LIBRARY.test(real))) return undefined;
    return place.disk === path ? serverFS.useOS : readFileSync(real, "utf8");
  }

  private realpath(path: string): string {
    const place = this.locate(path);
    if (!place || place === "modules") return path;
    return "disk" in place
      ? place.disk
      : posix.join(this.job.root, STORE, place.inside.id, "node_modules", place.inside.name, place.path);
  }
}
