import { ChangelensError } from "../core/model/errors.ts";
import { pluralize } from "../core/model/phrases.ts";
import type { Reply, Service } from "./transport.ts";

const MINUTE = 60_000;

/** When a service that refused for the rate of requests will answer again, or null for any other reply. */
export function limitedUntil({ status, headers, body }: Reply, now: number): number | null {
  if (status !== 403 && status !== 429) return null;
  const retryAfter = headers["retry-after"];
  if (retryAfter)
    return /^\d{1,9}$/.test(retryAfter) ? now + 1000 * Number(retryAfter) : Date.parse(retryAfter) || now + MINUTE;
  const reset = headers["x-ratelimit-reset"] ?? "";
  if (headers["x-ratelimit-remaining"] === "0")
    return /^\d{1,11}$/.test(reset) ? Math.max(now, 1000 * Number(reset)) : now + 60 * MINUTE;
  // A 403 that names no limit is a plain lack of permission.
  return status === 429 || /rate limit|abuse/i.test(new TextDecoder().decode(body.subarray(0, 2000)))
    ? now + MINUTE
    : null;
}

export class RateLimitError extends ChangelensError {
  readonly until: number;
  readonly hasFallback: boolean;

  constructor(service: Service, until: number) {
    const minutes = Math.max(1, Math.ceil((until - Date.now()) / MINUTE));
    const time = `${new Date(until).toISOString().slice(11, 16)} UTC`;
    super(
      "rate-limited",
      `The rate limit of ${service.name} is used up; it resets at ${time}, in ${pluralize(minutes, "minute")}.`,
      { hint: service.accessHint },
    );
    this.until = until;
    this.hasFallback = service.hasFallback === true;
  }
}
