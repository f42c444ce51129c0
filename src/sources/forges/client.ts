import { ChangelensError, rethrowIfUnexpected } from "../../core/model/errors.ts";
import { limits } from "../../core/model/limits.ts";
import type { Reply } from "../../io/transport.ts";
import type { FolderEntry } from "../discovery/tree.ts";
import type { OnlineContext } from "../source.ts";
import type { ForgeAccess, ForgeAuthorization } from "./access.ts";
import type { HostedForge } from "./hosts.ts";
import type { ForgeClient, ForgeRelease, ReleaseList } from "./read-repository.ts";
import { noRepository, RepositoryClient } from "./repository-client.ts";

export interface Page<Item> {
  items: Item[];
  /** The query of the next page, with its "?". Only the query is taken, since a proxy may hide the true host. */
  next: string | null;
}

export interface Endpoint<Value> {
  /** Under the repository's address in the API. */
  path: string;
  /** A status besides 404 that means "there is none". */
  expectedStatus?: number | undefined;
  read(reply: Reply): Value;
}

/** All that sets one forge's API apart. */
export interface Dialect extends ForgeAuthorization {
  /** A repository's path in the API. */
  repository(name: string): string;
  releases: Endpoint<Page<ForgeRelease>>;
  tags: Endpoint<Page<string>>;
  folder(path: string, ref?: string): Endpoint<Page<FolderEntry>>;
  file(path: string, ref?: string): Endpoint<Uint8Array>;
}

interface Pages<Item> {
  items: Item[];
  /** Where the first page was in the end. */
  url: string;
  failure?: ChangelensError;
}

/** For a forge whose replies say nothing of how long they hold. */
const FRESH_SECONDS = 60;

export class DialectClient extends RepositoryClient<ForgeAccess> implements ForgeClient {
  readonly kind: HostedForge;
  private readonly dialect: Dialect;

  constructor(dialect: Dialect, name: string, access: ForgeAccess, online: OnlineContext) {
    super(name, dialect.repository(name), access, online);
    this.kind = dialect.kind;
    this.dialect = dialect;
  }

  async listReleases(): Promise<ReleaseList> {
    const { service } = this.access;
    this.online.progress(`Listing the releases of ${this.name}`);
    const pages = await this.online.http.share(`releases ${this.base}`, () => this.pages(this.dialect.releases));
    // A repository that has turned releases off answers as one that does not exist.
    if (!pages && (await this.list("")).length === 0)
      throw noRepository(service.name, this.name, `Check its spelling. ${service.accessHint}`);
    if (!pages) return { releases: [] };
    const { items: releases, url, failure } = pages;
    const [ending = ""] = this.dialect.releases.path.split("?");
    this.followMove(url.slice(0, url.lastIndexOf(ending)), releases);
    const cutOff =
      failure && `Only ${releases.length} releases of ${this.name} came from ${service.name}. ${failure.message}`;
    return { releases, ...(cutOff && { cutOff }) };
  }

  async tags(): Promise<string[]> {
    return (await this.pages(this.dialect.tags))?.items ?? [];
  }

  async list(folder: string, ref?: string): Promise<FolderEntry[]> {
    const pages = await this.pages(this.dialect.folder(folder, ref));
    if (pages?.failure) throw pages.failure;
    return pages?.items ?? [];
  }

  async read(path: string, ref?: string): Promise<Uint8Array> {
    const file = this.dialect.file(path, ref);
    const bytes = await this.get({ ...file, read: (reply) => this.checkFile(path, file.read(reply)) });
    return bytes ?? this.checkFile(path, null);
  }

  /** Null for what is not there. */
  private get<Value>({ path, read, expectedStatus }: Endpoint<Value>): Promise<Value | null> {
    return this.online.http.get(this.base + path, {
      expectedStatus,
      service: this.access.service,
      freshFor: FRESH_SECONDS,
      read: (reply) => (reply.status < 300 ? read(reply) : null),
    });
  }

  /** A failure after the first page is kept with what came before it. */
  private async pages<Item>({ path, read, expectedStatus }: Endpoint<Page<Item>>): Promise<Pages<Item> | null> {
    const first = await this.get({ path, expectedStatus, read: (reply) => ({ ...read(reply), url: reply.url }) });
    if (!first) return null;
    const pages: Pages<Item> = { items: first.items, url: first.url };
    const hint = "Try again later.";
    try {
      for (let [next, done] = [first.next, 1]; next; done++) {
        if (done >= limits.pages)
          throw new ChangelensError("too-large", `No more than ${limits.pages} pages are read.`, { hint });
        const page: Page<Item> | null = await this.get({ path: path.replace(/\?.*|$/, () => next ?? ""), read });
        if (!page) throw new ChangelensError("bad-reply", `Page ${done + 1} of the list is missing.`, { hint });
        pages.items = pages.items.concat(page.items);
        next = page.next;
      }
    } catch (error) {
      pages.failure = rethrowIfUnexpected(error);
    }
    return pages;
  }
}
