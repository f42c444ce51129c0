import pLimit from "p-limit";
import { ChangelensError, rethrowIfUnexpected } from "../../../core/model/errors.ts";
import { limits } from "../../../core/model/limits.ts";
import { parseTag } from "../../../core/versions/tag.ts";
import { compareVersions } from "../../../core/versions/version.ts";
import { json, linkOf } from "../../../io/http.ts";
import { ConnectionError, type Reply, StatusError } from "../../../io/transport.ts";
import type { FolderEntry } from "../../discovery/tree.ts";
import { encodePath, refQuery } from "../../service.ts";
import type { OnlineContext } from "../../source.ts";
import type { ForgeClient, ForgeRelease, ReleaseList } from "../read-repository.ts";
import { noRepository, RepositoryClient } from "../repository-client.ts";
import type { GitHubAccess } from "./access.ts";
import { isPublic, parseFolder, parseReleases, parseTagRefs, parseTree } from "./schema.ts";

const JSON_TYPE = "application/vnd.github+json";
const RAW_TYPE = "application/vnd.github.raw+json";
const PAGES_AT_ONCE = 4;
/** Requests beyond the pages of releases. Without a token there are 60 an hour in all. */
const BUDGET = { anonymous: 8, withToken: 200 };
/** Files that are read without a token, from the file host or from an API that is not the public one. */
const MAX_ANONYMOUS_FILES = 40;

interface Page {
  reply: Reply;
  /** Null at the paging cap. */
  releases: ForgeRelease[] | null;
}

/** The pages after this one, as far as its links tell. */
function laterPages(reply: Reply): string[] {
  const [next, last] = [linkOf(reply, "next"), linkOf(reply, "last")];
  if (!next) return [];
  const [from, to] = [next, last].map((url) => Number(url?.searchParams.get("page")));
  if (!from || !to || to <= from) return [next.href];
  return Array.from({ length: Math.min(to - from + 1, limits.pages) }, (_, index) => {
    next.searchParams.set("page", String(from + index));
    return next.href;
  });
}

export class GitHubClient extends RepositoryClient<GitHubAccess> implements ForgeClient {
  readonly kind = "github";
  private budget: number;
  private filesRead = 0;

  constructor(name: string, access: GitHubAccess, online: OnlineContext) {
    super(name, `/repos/${name}`, access, online);
    this.budget = access.hasToken ? BUDGET.withToken : BUDGET.anonymous;
  }

  async listReleases(): Promise<ReleaseList> {
    this.online.progress(`Listing the releases of ${this.name}`);
    if (this.access.isBorrowed) await this.checkPublic();
    const { list, moved } = await this.online.http.share(`releases ${this.base}`, async () => {
      const first = await this.firstPage().catch(rethrowIfUnexpected);
      if (first instanceof ChangelensError) {
        if (first.code !== "bad-reply") throw first;
        return { list: { releases: [], failure: first }, moved: this.base };
      }
      return { list: await this.remainingPages(first), moved: first.reply.url.replace(/\/releases\?.*/, "") };
    });
    if (this.followMove(moved, list.releases)) this.budget--;
    return list;
  }

  async *findReleases(prefix: string, isWanted: (tag: string) => boolean): AsyncIterable<ForgeRelease> {
    const tags = await this.extra(
      `/git/matching-refs/tags/${encodePath(prefix)}`.replace(/\/$/, ""),
      JSON_TYPE,
      (reply) => parseTagRefs(json(reply)),
    );
    const wanted = tags.filter(isWanted).flatMap((tag) => ({ tag, version: parseTag(tag)?.version }));
    wanted.sort((a, b) => (a.version && b.version ? compareVersions(b.version, a.version) : 0));
    for (const { tag } of wanted) {
      // Some requests stay for the changelog file, which may well hold all that is missing.
      this.checkBudget(4);
      yield* await this.extra(`/releases/tags/${encodeURIComponent(tag)}`, JSON_TYPE, (reply) =>
        reply.status === 200 ? parseReleases([json(reply)]) : [],
      );
    }
  }

  tags(): Promise<string[]> {
    return this.extra("/git/matching-refs/tags", JSON_TYPE, (reply) =>
      reply.status === 200 ? parseTagRefs(json(reply)) : [],
    );
  }

  override async paths(ref = "HEAD"): Promise<string[] | null> {
    const read = (reply: Reply): string[] | null => (reply.status === 200 ? parseTree(json(reply)) : null);
    const path = `/git/trees/${encodeURIComponent(ref)}?recursive=1`;
    // An empty repository answers 409, and a huge one may time out. Its folders can still be listed.
    return this.online.http
      .share(this.base + path, () => this.extra(path, JSON_TYPE, read))
      .catch((error: unknown) => {
        if (error instanceof StatusError) return null;
        throw error;
      });
  }

  list(folder: string, ref?: string): Promise<FolderEntry[]> {
    return this.extra(`/contents${folder && `/${encodePath(folder)}`}${refQuery(ref)}`, JSON_TYPE, (reply) =>
      reply.status < 300 ? parseFolder(json(reply)) : [],
    );
  }

  async read(path: string, ref?: string): Promise<Uint8Array> {
    const { fileHost, hasToken, service } = this.access;
    const read = ({ status, body }: Reply): Uint8Array => this.checkFile(path, status === 200 ? body : null);
    const onRequest = (): void => {
      if (!hasToken && ++this.filesRead > MAX_ANONYMOUS_FILES) throw this.overBudget();
    };
    const inApi = `/contents/${encodePath(path)}${refQuery(ref)}`;
    if (!fileHost) return this.online.http.get(this.base + inApi, { service, accept: RAW_TYPE, read, onRequest });
    const files = {
      ...service,
      name: "GitHub's file host",
      origin: new URL(fileHost).origin,
      hasFallback: true,
      pace: { atOnce: 6 },
    };
    const url = `${fileHost}/${this.name}/${encodePath(ref ?? "HEAD")}/${encodePath(path)}`;
    return this.online.http.get(url, { service: files, accept: "*/*", read, onRequest }).catch((error: unknown) => {
      if (!["rate-limited", "unreachable", "bad-reply"].includes(rethrowIfUnexpected(error).code)) throw error;
      return this.extra(inApi, RAW_TYPE, read);
    });
  }

  private notFound(): ChangelensError {
    return noRepository("GitHub", this.name, `Check its spelling. If it is private, ${this.access.howToSee}.`);
  }

  /** A private repository gets the answer of one that does not exist. */
  private async checkPublic(): Promise<void> {
    const read = (reply: Reply): boolean => reply.status === 200 && isPublic(json(reply));
    const request = { service: this.access.service, accept: JSON_TYPE, read, stale: false };
    if (!(await this.online.http.get(this.base, request))) throw this.notFound();
  }

  private checkBudget(reserve = 0): void {
    if (this.budget <= reserve) throw this.overBudget();
  }

  private overBudget(): ChangelensError {
    const reason = this.access.hasToken
      ? "That would take too many requests to GitHub."
      : "Without a token, few requests are made to GitHub: set GITHUB_TOKEN for more.";
    return new ChangelensError("rate-limited", reason, { hint: this.access.service.accessHint });
  }

  private extra<Value>(path: string, accept: string, read: (reply: Reply) => Value): Promise<Value> {
    const onRequest = (): void => {
      this.checkBudget();
      this.budget--;
    };
    return this.online.http.get(this.base + path, { service: this.access.service, accept, read, onRequest });
  }

  private page(url: string): Promise<Page> {
    const read = (reply: Reply): Page => {
      if (reply.status === 422) return { reply, releases: null };
      if (reply.status < 300) return { reply, releases: parseReleases(json(reply)) };
      throw this.notFound();
    };
    return this.online.http.get(url, { service: this.access.service, accept: JSON_TYPE, read });
  }

  private async firstPage(): Promise<Page> {
    try {
      return await this.page(`${this.base}/releases?per_page=100`);
    } catch (error) {
      // GitHub gives up on a page that takes it ten seconds, as one with thousands of assets does.
      const isSlow =
        (error instanceof ConnectionError && error.kind === "timeout") ||
        (error instanceof StatusError && [502, 504].includes(error.status));
      if (!isSlow && rethrowIfUnexpected(error).code !== "offline") throw error;
      return this.page(`${this.base}/releases?per_page=25`);
    }
  }

  /** Every page is read, since the list is in no order that would let us stop early. */
  private async remainingPages(first: Page): Promise<ReleaseList> {
    const pages = [first];
    const limit = pLimit(PAGES_AT_ONCE);
    let failure: string | undefined;
    const fetchPage = async (url: string, number: number, total: number): Promise<Page | null> => {
      if (failure !== undefined) return null;
      this.online.progress(`Listing the releases of ${this.name}: page ${number} of ${total}`);
      try {
        const page = await this.page(url);
        if (!page.releases) failure ??= "It lists no more than that.";
        return page;
      } catch (error) {
        failure ??= rethrowIfUnexpected(error).message;
        return null;
      }
    };
    for (
      let urls = laterPages(first.reply);
      urls.length > 0 && failure === undefined;
      urls = laterPages(pages.at(-1)?.reply ?? first.reply)
    ) {
      const done = pages.length;
      if (done >= limits.pages) failure = `No more than ${limits.pages} pages are read.`;
      const fetched = await Promise.all(
        urls
          .slice(0, limits.pages - done)
          .map((url, index) => limit(fetchPage, url, done + index + 1, done + urls.length)),
      );
      pages.push(...fetched.filter((page) => page !== null));
    }
    const releases = pages.flatMap((page) => page.releases ?? []);
    return failure === undefined
      ? { releases }
      : { releases, cutOff: `Only ${releases.length} releases of ${this.name} came from GitHub. ${failure}` };
  }
}
