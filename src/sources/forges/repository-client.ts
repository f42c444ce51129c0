import { ChangelensError, tooLarge } from "../../core/model/errors.ts";
import { limits } from "../../core/model/limits.ts";
import type { Repository } from "../../core/model/report.ts";
import { pageUrl, parseRepository } from "../../core/model/repository.ts";
import type { FileTree, FolderEntry } from "../discovery/tree.ts";
import { encodePath } from "../service.ts";
import type { OnlineContext } from "../source.ts";
import type { HostedForge } from "./hosts.ts";
import type { ForgeRelease } from "./read-repository.ts";

/** How a proxy's page or an API's error starts, and no changelog does. */
const PAGE_OR_JSON = /^\s*(?:<!doctype html|<html[\s>]|\{\s*")/i;

export function noRepository(forge: string, name: string, hint: string): ChangelensError {
  return new ChangelensError("not-found", `${forge} has no repository ${name}, or does not show it to you.`, { hint });
}

/** What the clients of all forges share: where a repository is, also after a rename, and the checks on its files. */
export abstract class RepositoryClient<Access extends { api: string; web: string }> {
  abstract readonly kind: "github" | HostedForge;
  name: string;
  protected readonly access: Access;
  protected readonly online: OnlineContext;
  /** The repository in the API. After a rename, every request to the old one would cost two. */
  protected base: string;

  constructor(name: string, apiPath: string, access: Access, online: OnlineContext) {
    this.name = name;
    this.access = access;
    this.online = online;
    this.base = access.api + apiPath;
  }

  get repository(): Repository {
    return { forge: this.kind, url: `${this.access.web}/${this.name}` };
  }

  /** Without a `ref`, these are on the default branch. */
  abstract list(folder: string, ref?: string): Promise<FolderEntry[]>;
  abstract read(path: string, ref?: string): Promise<Uint8Array>;
  abstract tags(): Promise<string[]>;

  async paths(_ref?: string): Promise<string[] | null> {
    return null;
  }

  url(path: string, ref?: string): string {
    return pageUrl(this.repository, "file", encodePath(path), ref && encodePath(ref));
  }

  at(tag: string): FileTree {
    return {
      paths: () => this.paths(tag),
      list: (folder) => this.list(folder, tag),
      read: (path) => this.read(path, tag),
      url: (path) => this.url(path, tag),
    };
  }

  /** `base` is where the list of releases was in the end. True if that is a new address. */
  protected followMove(base: string, releases: readonly ForgeRelease[]): boolean {
    if (base === this.base || !base.startsWith(`${this.access.api}/`)) return false;
    this.base = base;
    // The new address may hold only a number, but the page of a release has the name.
    const fromPage = parseRepository(releases[0]?.url ?? "", this.kind)?.path;
    const name = fromPage ?? /^\/\w+\/([^/]+\/.+)/.exec(base.slice(this.access.api.length).replace(/%2F/gi, "/"))?.[1];
    if (name && name.toLowerCase() !== this.name.toLowerCase()) {
      this.online.warn({ code: "repository-moved", message: `${this.name} has moved to ${name}.` });
      this.name = name;
    }
    return true;
  }

  /** For a request's `read`, so that nonsense does not take a good copy's place in the cache. Null is "not there". */
  protected checkFile(path: string, bytes: Uint8Array | null): Uint8Array {
    if (!bytes) {
      throw new ChangelensError("not-found", `${this.name} has no file ${path}.`, {
        hint: "Check the path on the default branch.",
      });
    }
    if (bytes.length > limits.file) throw tooLarge(path, limits.file);
    const start = new TextDecoder().decode(bytes.subarray(0, 200));
    if (PAGE_OR_JSON.test(start) && !/\.(?:html?|json)$/i.test(path)) throw new Error("not the file");
    return bytes;
  }
}
