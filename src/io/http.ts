import { setTimeout as sleep } from "node:timers/promises";
import { ChangelensError, foreseen } from "../model/errors.ts";
import type { Cache } from "./cache.ts";
import type { Context } from "./context.ts";
import { systemCode } from "./files.ts";
import { limitedUntil, RateLimitError } from "./rate-limit.ts";
import {
  badReply,
  ConnectionError,
  checkAddress,
  credentialsFor,
  type Exchange,
  exchange,
  type Reply,
  type Service,
} from "./transport.ts";

export interface Request<Value> {
  service: Service;
  accept?: string;
  /** Gets any 2xx, 404, 410, 422 or 451 reply. If it throws anything but our own error, the reply was nonsense. */
  read(reply: Reply): Value;
  /** JSON to post, for a query that changes nothing. */
  body?: string;
  /** Seconds for which a stored reply is used without asking, if the service itself allows fewer. */
  freshFor?: number;
  /** False for a reply that is not worth its room. */
  cache?: boolean;
  onRequest?: Exchange["onRequest"];
}

/** In milliseconds. */
export interface Timing {
  /** Silence after which a request is given up. */
  patience: number;
  /** The pauses before further tries. */
  pauses: readonly number[];
  /** The longest that a rate limit is waited out. */
  longestWait: number;
  /** Seconds for which any stored reply is used without asking. */
  freshFor?: number;
}

export const defaultTiming: Timing = { patience: 15_000, pauses: [200, 800], longestWait: 61_000 };

interface Stored {
  reply: Reply;
  at: number;
}

/** After this many a service is taken to be down, lest each of a hundred packages wait for it in turn. */
const MOST_SILENCES = 8;
const JSON_TYPE = "application/json";
const KEPT_HEADERS = ["etag", "link", "cache-control", "x-next-page"];
const isAnswer = (status: number): boolean => (status >= 200 && status < 300) || [404, 410, 422, 451].includes(status);

function isFresh({ reply, at }: Stored, least = 0): boolean {
  const allowed = Number(/\bmax-age=(\d+)/.exec(reply.headers["cache-control"] ?? "")?.[1] ?? 0);
  return Date.now() - at < 1000 * Math.max(least, Math.min(3600, allowed));
}

function pack({ reply: { body, headers, ...rest }, at }: Stored): Uint8Array {
  const kept = Object.entries(headers).filter(([name]) => KEPT_HEADERS.includes(name));
  return Buffer.concat([Buffer.from(`${JSON.stringify({ ...rest, headers: Object.fromEntries(kept), at })}\n`), body]);
}

function unpack(bytes: Uint8Array | undefined): Stored | undefined {
  if (!bytes) return undefined;
  try {
    const end = bytes.indexOf(0x0a);
    const { at, url, status, headers } = JSON.parse(new TextDecoder().decode(bytes.subarray(0, end)));
    return typeof at === "number" && headers
      ? { at, reply: { url, status, headers, body: bytes.subarray(end + 1) } }
      : undefined;
  } catch {
    return undefined;
  }
}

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
  /** By service: asking again before the reset only lengthens a ban. */
  private readonly limits = new Map<string, RateLimitError>();
  /** By service: the requests in a row that got no answer. */
  private readonly silences = new Map<string, ConnectionError[]>();
  private readonly work = new Map<string, Promise<unknown>>();
  private readonly warned = new Set<string>();

  constructor(context: Context, cache: Cache, timing: Timing = defaultTiming) {
    this.context = context;
    this.cache = cache;
    this.timing = timing;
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
    return [...this.limits.values()];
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
      throw new ChangelensError("offline", `The cache holds no answer from ${service.name} for this.`, {
        hint: "Run it once without --offline.",
      });
    }

    try {
      const etag = stored?.reply.headers.etag;
      const answer = await this.ask(
        url,
        request,
        { accept, ...(body && { "content-type": "application/json" }), ...(etag && { "if-none-match": etag }) },
        stored !== undefined,
      );
      const reply =
        answer.status === 304 && stored
          ? { ...stored.reply, headers: { ...stored.reply.headers, ...answer.headers } }
          : answer;
      if (!isAnswer(reply.status)) throw badReply(service, `answered with status ${reply.status}`);
      // Nonsense is not stored, but "not found" is an answer even to a reader that throws on it.
      const result = reply.status < 300 ? answered(reply) : undefined;
      if (request.cache !== false) await this.store(key, pack({ reply, at: Date.now() }));
      return result ?? answered(reply);
    } catch (error) {
      const { code, message } = foreseen(error);
      if (!stored || !["unreachable", "rate-limited", "bad-reply"].includes(code)) throw error;
      this.warnOfStale(service, stored, message);
      return answered(stored.reply);
    }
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

  private async ask(
    url: string,
    { service, onRequest, body }: Request<unknown>,
    headers: Record<string, string>,
    hasCopy: boolean,
  ): Promise<Reply> {
    const { patience, pauses, longestWait } = this.timing;
    const host = `${service.name} ${new URL(url).origin}`;
    for (let attempt = 0, waited = 0; ; attempt++) {
      const [limit, silences = []] = [this.limits.get(host), this.silences.get(host)];
      if (limit && limit.until > Date.now()) throw limit;
      if (silences.length >= MOST_SILENCES) throw silences[0];
      let pause = pauses[attempt];
      try {
        const reply = await exchange(url, { service, headers, body, patience, onRequest }, this.context);
        this.silences.delete(host);
        const until = limitedUntil(reply, Date.now());
        if (until !== null) {
          const wait = Math.max(0, until - Date.now());
          waited += wait;
          if (pause === undefined || waited > (hasCopy ? Math.min(2000, longestWait) : longestWait)) {
            this.limits.set(host, new RateLimitError(service, until));
            throw this.limits.get(host);
          }
          pause = Math.max(pause, wait);
          this.context.progress(`Waiting ${Math.ceil(pause / 1000)} s for the rate limit of ${service.name}`);
        } else if (reply.status === 401 || reply.status === 403) {
          throw new ChangelensError("unauthorized", `${service.name} refused access (status ${reply.status}).`, {
            hint: service.accessHint,
          });
        } else if (reply.status < 500 || pause === undefined) return reply;
      } catch (error) {
        if (error instanceof ConnectionError && error.kind === "timeout")
          this.silences.set(host, [...(this.silences.get(host) ?? []), error]);
        const isPassing =
          error instanceof ConnectionError &&
          (error.kind === "cut" || (error.kind === "timeout" && attempt === 0 && !hasCopy));
        if (!isPassing || pause === undefined) throw error;
      }
      await sleep(pause, undefined, { signal: this.context.signal });
    }
  }
}
