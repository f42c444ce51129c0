import { ChangelensError, rethrowIfUnexpected } from "../core/model/errors.ts";
import type { Cache } from "./cache.ts";
import type { Context } from "./context.ts";
import { systemCode } from "./files.ts";
import type { RateLimitError } from "./rate-limit.ts";
import { defaultTiming, Retries, type Timing } from "./retries.ts";
import { isFresh, pack, type Stored, unpack } from "./stored-reply.ts";
import {
  badReply,
  checkAddress,
  credentialsFor,
  type Exchange,
  nameInSentence,
  type Reply,
  type Service,
  StatusError,
} from "./transport.ts";

export interface Request<Value> {
  service: Service;
  accept?: string;
  /** Gets any 2xx, 404, 410, 422 or 451 reply. If it throws anything but our own error, the reply was nonsense. */
  read(reply: Reply): Value;
  /** Another status that is an answer to this request, and so goes to `read`. */
  expectedStatus?: number | undefined;
  /** JSON to post, for a query that changes nothing. */
  body?: string;
  /** Seconds for which a stored reply is used without asking, if the service itself allows fewer. */
  freshFor?: number;
  /** False for what must be true today: when the service fails, an old copy is no answer. */
  stale?: boolean;
  /** False for a reply that is not worth its room. */
  cache?: boolean;
  onRequest?: Exchange["onRequest"];
}

const JSON_TYPE = "application/json";
const isAnswer = (status: number): boolean => (status >= 200 && status < 300) || [404, 410, 422, 451].includes(status);

function readReply<Value>(reply: Reply, { service, read }: Request<Value>): Value {
  try {
    return read(reply);
  } catch (error) {
    throw error instanceof ChangelensError ? error : badReply(service, "sent a reply that makes no sense", error);
  }
}

export const json = (reply: Reply): unknown => JSON.parse(new TextDecoder().decode(reply.body));

/** An address in a reply's `Link` header. */
export function linkOf({ headers, url }: Reply, relation: string): URL | null {
  const address = new RegExp(`<([^<>]+)>; *rel="${relation}"`).exec(headers.link ?? "")?.[1];
  return address && URL.canParse(address, url) ? new URL(address, url) : null;
}

/** Requests with a cache, ETags, retries and rate limits. When a service fails, a stale copy is used with a warning. */
export class Http {
  private readonly context: Context;
  private readonly cache: Cache;
  private readonly timing: Timing;
  private readonly retries: Retries;
  private readonly work = new Map<string, Promise<unknown>>();
  private readonly warned = new Set<string>();

  constructor(context: Context, cache: Cache, timing: Timing = defaultTiming) {
    this.context = context;
    this.cache = cache;
    this.timing = timing;
    this.retries = new Retries(context, timing);
  }

  async get<Value>(url: string, request: Request<Value>): Promise<Value> {
    const { service, accept = JSON_TYPE, body } = request;
    if (!URL.canParse(url)) throw badReply(service, "has an address that is not HTTP");
    checkAddress(new URL(url), service, this.context);
    // What one token fetched is never given to another. Keys are stored only as their hashes.
    const key = JSON.stringify(["reply", url, accept, credentialsFor(new URL(url), service, this.context), body]);
    let isOwn = false;
    const { reply, value } = await this.share(key, () => {
      isOwn = true;
      return this.obtain(url, key, request);
    });
    return isOwn ? value : readReply(reply, request);
  }

  /** The rate limits that have run out. */
  get exhausted(): RateLimitError[] {
    return this.retries.exhausted;
  }

  /** Work that is done once for all who ask, such as finding a token. */
  once<Value>(key: string, make: () => Promise<Value>): Promise<Value> {
    const work = (this.work.get(key) as Promise<Value> | undefined) ?? make();
    this.work.set(key, work);
    return work;
  }

  /** Work that is shared by all who ask while it lasts. Later ones find its replies in the cache. */
  share<Value>(key: string, make: () => Promise<Value>): Promise<Value> {
    return this.once(key, () => make().finally(() => this.work.delete(key)));
  }

  private async obtain<Value>(
    url: string,
    key: string,
    request: Request<Value>,
  ): Promise<{ reply: Reply; value: Value }> {
    const { service, accept = JSON_TYPE, body } = request;
    const answered = (reply: Reply): { reply: Reply; value: Value } => ({ reply, value: readReply(reply, request) });
    const freshFor = Math.max(request.freshFor ?? 0, this.timing.freshFor ?? 0);
    const stored = request.cache === false ? undefined : unpack(await this.cache.get(key));
    if (stored && (this.context.offline || isFresh(stored, freshFor))) {
      if (Date.now() - stored.at > 24 * 3600_000) this.warnOfStale(service, stored, "Working offline.");
      return answered(stored.reply);
    }
    if (this.context.offline) {
      throw new ChangelensError("offline", `The cache holds no answer from ${nameInSentence(service)} for this.`, {
        hint: this.context.visitor
          ? "This server was started to use only its cache."
          : "Run it once without --offline.",
      });
    }

    try {
      const etag = stored?.reply.headers.etag;
      const headers = { accept, ...(body && { "content-type": JSON_TYPE }), ...(etag && { "if-none-match": etag }) };
      const hasCopy = stored !== undefined && request.stale !== false;
      const answer = await this.ask(url, { ...request, headers }, hasCopy);
      const reply =
        answer.status === 304 && stored
          ? { ...stored.reply, headers: { ...stored.reply.headers, ...answer.headers } }
          : answer;
      if (!isAnswer(reply.status) && reply.status !== request.expectedStatus)
        throw new StatusError(service, reply.status);
      // Nonsense is not stored, but "not found" is an answer even to a reader that throws on it.
      const result = reply.status < 300 ? answered(reply) : undefined;
      if (request.cache !== false) await this.store(key, pack({ reply, at: Date.now() }));
      return result ?? answered(reply);
    } catch (error) {
      const { code, message } = rethrowIfUnexpected(error);
      if (!stored || request.stale === false || !["unreachable", "rate-limited", "bad-reply"].includes(code))
        throw error;
      this.warnOfStale(service, stored, message);
      return answered(stored.reply);
    }
  }

  private async ask(url: string, request: Omit<Exchange, "patience">, hasCopy: boolean): Promise<Reply> {
    const { service } = request;
    const reply = await this.retries.ask(url, request, hasCopy);
    if (!service.refusesCredentials?.(reply)) return reply;
    // Under another name, since it has a rate limit of its own.
    const anonymous = { ...service, name: `${service.name} without the token`, credentials: () => ({}) };
    return this.retries.ask(url, { ...request, service: anonymous }, hasCopy);
  }

  /** For what never changes under its key. */
  async remember(key: string, make: () => Promise<Uint8Array>): Promise<Uint8Array> {
    const known = await this.cache.get(key);
    if (known) return known;
    const value = await make();
    await this.store(key, value);
    return value;
  }

  private async store(key: string, value: Uint8Array): Promise<void> {
    try {
      await this.cache.set(key, value);
    } catch (error) {
      if (this.warned.has("cache")) return;
      this.warned.add("cache");
      this.context.warn({
        code: "cache-unwritable",
        message: `The cache could not be written (${systemCode(error) ?? "unknown error"}), so the next run will fetch everything again.`,
      });
    }
  }

  private warnOfStale(service: Service, { at }: Stored, reason: string): void {
    if (this.warned.has(service.name)) return;
    this.warned.add(service.name);
    const time = new Date(at).toISOString().slice(0, 16).replace("T", " ");
    this.context.warn({
      code: "stale-cache",
      message: `${reason} A copy from ${time} UTC was used, so newer releases may be missing.`,
    });
  }
}
