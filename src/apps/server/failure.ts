import type { Context } from "hono";
import type { ContentfulStatusCode } from "hono/utils/http-status";
import { ChangelensError } from "../../core/model/errors.ts";
import { withoutUnknownFlags } from "../../core/model/hints.ts";
import { formatList } from "../../core/model/phrases.ts";
import { RateLimitError } from "../../io/rate-limit.ts";
import { AmbiguousPackageError } from "../../sources/packages.ts";
import type { Failure } from "./protocol.ts";

/** Any other code is about something that exists and cannot be used. */
const STATUSES: Partial<Record<Failure["code"], ContentfulStatusCode>> = {
  "bad-option": 400,
  "bad-source": 400,
  "bad-range": 400,
  "reversed-range": 400,
  "ambiguous-package": 400,
  unauthorized: 401,
  forbidden: 403,
  "not-found": 404,
  "no-releases": 404,
  "no-project": 404,
  "unknown-package": 404,
  "unknown-version": 404,
  "rate-limited": 429,
  "too-many-requests": 429,
  internal: 500,
  unreachable: 502,
  "bad-reply": 502,
  integrity: 502,
  offline: 503,
  busy: 503,
  unfinished: 504,
};

/** The server's own refusal, as opposed to a source's failure. */
export class Refusal extends Error {
  readonly failure: Failure;

  constructor(failure: Failure) {
    super(failure.message);
    this.failure = failure;
  }
}

export function fail(c: Context, { code, message, hint }: Failure): Response {
  c.header("cache-control", "no-store");
  return c.json({ error: { code, message, hint } }, STATUSES[code] ?? 422);
}

export function failWith(c: Context, error: Error, log: (message: string) => void): Response {
  if (error instanceof Refusal) return fail(c, error.failure);
  if (error instanceof RateLimitError)
    c.header("retry-after", String(Math.max(1, Math.ceil((error.until - Date.now()) / 1000))));
  if (error instanceof AmbiguousPackageError)
    return fail(c, {
      code: error.code,
      message: error.message,
      hint: `Choose one: ${formatList(error.packages, 40)}.`,
    });
  if (error instanceof ChangelensError) {
    const hint = withoutUnknownFlags(error.hint) || "Check the source and the versions that you entered.";
    return fail(c, { code: error.code, message: error.message, hint });
  }
  log(`${c.req.path} failed: ${error.stack}`);
  return fail(c, {
    code: "internal",
    message: "This is a fault in changelens.",
    hint: "The server's log says where. Please report it.",
  });
}
