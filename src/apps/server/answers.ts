import { LRUCache } from "lru-cache";
import pLimit from "p-limit";
import { Refusal } from "./failure.ts";
import { Payload } from "./payload.ts";
import type { SharedStore } from "./redis.ts";

const JSON_TYPE = "application/json; charset=utf-8";
const MEMORY = 48 * 1024 * 1024;
const SECONDS = { inMemory: 60, shared: 240 };
const [AT_ONCE, MAX_WAITING] = [16, 200];

export interface Answer {
  value: object;
  /** False for what may differ a moment later: a local file's content, or a result with gaps. */
  lasts: boolean;
}

export interface Prepared {
  payload: Payload;
  lasts: boolean;
}

/** Finished answers of the API. Identical questions share one piece of work, and then its result for some minutes. */
export class Answers {
  private readonly shared: SharedStore | undefined;
  private readonly pending = new Map<string, Promise<Prepared>>();
  private readonly limit = pLimit(AT_ONCE);
  private readonly recent = new LRUCache<string, Payload>({
    max: 5000,
    maxSize: MEMORY,
    sizeCalculation: ({ bytes }) => bytes.length,
    ttl: 1000 * SECONDS.inMemory,
  });

  constructor(shared: SharedStore | undefined) {
    this.shared = shared;
  }

  /** `key` must hold all that the answer depends on, and above all whose token fetched it. */
  async get(key: string, work: () => Promise<Answer>): Promise<Prepared> {
    const payload = this.recent.get(key);
    if (payload) return { payload, lasts: true };
    const pending = this.pending.get(key) ?? this.prepare(key, work).finally(() => this.pending.delete(key));
    this.pending.set(key, pending);
    return pending;
  }

  private async prepare(key: string, work: () => Promise<Answer>): Promise<Prepared> {
    const stored = await this.shared?.get(key);
    if (!stored && this.limit.pendingCount >= MAX_WAITING) {
      throw new Refusal({ code: "busy", message: "The server has too much to do.", hint: "Try again in a moment." });
    }
    const made = stored ? undefined : await this.limit(work);
    const [payload, lasts] = [new Payload(stored ?? JSON.stringify(made?.value), JSON_TYPE), made?.lasts ?? true];
    if (lasts) this.recent.set(key, payload);
    if (made?.lasts) await this.shared?.set(key, payload.bytes, SECONDS.shared);
    return { payload, lasts };
  }
}
