import { cacheFolder, diskCache } from "../io/cache.ts";
import type { Context } from "../io/context.ts";
import { Http } from "../io/http.ts";
import { defaultTiming } from "../io/retries.ts";
import type { OnlineContext } from "./source.ts";

/** A page should say that it is rate-limited, and not hang for a minute. */
const VISITOR_WAIT = 3000;

/** Adds an HTTP client to a context. A cached reply is used for at least `freshFor` seconds. */
export function withHttp(context: Context, freshFor = 0): OnlineContext {
  const timing = { ...defaultTiming, freshFor, ...(context.visitor && { longestWait: VISITOR_WAIT }) };
  return { ...context, http: new Http(context, context.cache ?? diskCache(cacheFolder(context.env)), timing) };
}
