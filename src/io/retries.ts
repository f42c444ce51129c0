import { setTimeout as sleep } from "node:timers/promises";
import type { Context } from "./context.ts";
import { limitedUntil, RateLimitError } from "./rate-limit.ts";
import { ConnectionError, type Exchange, exchange, type Reply } from "./transport.ts";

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

/** After this many a service is taken to be down, lest each of a hundred packages wait for it in turn. */
const MAX_SILENCES = 8;

/** Asks again after a passing fault, waits out short rate limits, and stops asking a service that is down. */
export class Retries {
  private readonly context: Context;
  private readonly timing: Timing;
  /** By service: asking again before the reset only lengthens a ban. */
  private readonly limits = new Map<string, RateLimitError>();
  /** By service: the requests in a row that got no answer. */
  private readonly silences = new Map<string, ConnectionError[]>();

  constructor(context: Context, timing: Timing) {
    this.context = context;
    this.timing = timing;
  }

  /** The rate limits that have run out. */
  get exhausted(): RateLimitError[] {
    return [...this.limits.values()].filter(({ hasFallback }) => !hasFallback);
  }

  /** `hasCopy` says that a stale copy is at hand, so that little is worth waiting for. */
  async ask(
    url: string,
    { service, onRequest, body, headers }: Omit<Exchange, "patience">,
    hasCopy: boolean,
  ): Promise<Reply> {
    const { patience, pauses, longestWait } = this.timing;
    const host = `${service.name} ${new URL(url).origin}`;
    for (let attempt = 0, waited = 0; ; attempt++) {
      const [limit, silences = []] = [this.limits.get(host), this.silences.get(host)];
      if (limit && limit.until > Date.now()) throw limit;
      if (silences.length >= MAX_SILENCES) throw silences[0];
      let pause = pauses[attempt];
      try {
        const reply = await exchange(url, { service, headers, body, patience, onRequest }, this.context);
        this.silences.delete(host);
        const until = limitedUntil(reply, Date.now());
        if (until !== null) {
          const wait = Math.max(0, until - Date.now());
          waited += wait;
          if (
            pause === undefined ||
            service.hasFallback ||
            waited > (hasCopy ? Math.min(2000, longestWait) : longestWait)
          ) {
            this.limits.set(host, new RateLimitError(service, until));
            throw this.limits.get(host);
          }
          pause = Math.max(pause, wait);
          this.context.progress(`Waiting ${Math.ceil(pause / 1000)} s for the rate limit of ${service.name}`);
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
