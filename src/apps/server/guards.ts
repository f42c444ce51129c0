import { isIPv6 } from "node:net";
import { getConnInfo } from "@hono/node-server/conninfo";
import type { Context, MiddlewareHandler } from "hono";
import { secureHeaders } from "hono/secure-headers";
import { LRUCache } from "lru-cache";
import { fail } from "./failure.ts";
import type { SharedStore } from "./redis.ts";
import { isLoopback, type Settings } from "./settings.ts";

const MINUTE = 60;

export const securityHeaders = (): MiddlewareHandler =>
  secureHeaders({
    contentSecurityPolicy: {
      defaultSrc: ["'none'"],
      scriptSrc: ["'self'"],
      styleSrc: ["'self'"],
      connectSrc: ["'self'"],
      // Notes show pictures from anywhere.
      imgSrc: ["'self'", "https:"],
      formAction: ["'self'"],
      baseUri: ["'none'"],
      frameAncestors: ["'none'"],
    },
    xFrameOptions: "DENY",
    // Whoever ends TLS knows whether the domain is ready for this.
    strictTransportSecurity: false,
  });

/** Whether another site's page made the browser send this. */
export const isCrossSite = (c: Context): boolean => /^(?:cross|same)-site$/.test(c.req.header("sec-fetch-site") ?? "");

/** Keeps a local server from other sites, which could point their own name at loopback or call its API blind. */
export function localOnly(): MiddlewareHandler {
  return async (c, next) => {
    const isOwnName = isLoopback(c.req.header("host")?.replace(/:\d+$/, "") ?? "");
    if (isOwnName && !(isCrossSite(c) && c.req.path.startsWith("/api/"))) return next();
    const hint = "Open it at localhost, or start it with --public to serve others.";
    return fail(c, { code: "forbidden", message: "This server answers only its own pages on this machine.", hint });
  };
}

/** One subscriber holds a whole /64 of IPv6. */
function network(address: string): string {
  if (!isIPv6(address) || address.includes(".")) return address.replace(/^::ffff:/, "");
  const [head = [], tail = []] = address.split("::").map((part) => part.split(":").filter(Boolean));
  const groups = [...head, ...Array<string>(8 - head.length - tail.length).fill("0"), ...tail];
  return groups
    .slice(0, 4)
    .map((group) => Number.parseInt(group, 16))
    .join(":");
}

/** Only the addresses that our own proxies appended can be believed. */
function clientOf(c: Context, proxies: number): string {
  const forwarded = proxies > 0 ? c.req.header("x-forwarded-for")?.split(",").at(-proxies)?.trim() : undefined;
  return network(forwarded || getConnInfo(c).remote.address || "");
}

/** Counts each client's requests by the minute: in Redis, and here as well for when Redis is away. */
export function rateLimit({ rateLimit: most, proxies }: Settings, shared: SharedStore | undefined): MiddlewareHandler {
  const counts = new LRUCache<string, number>({ max: 100_000 });
  return async (c, next) => {
    const now = Date.now() / 1000;
    const key = `requests ${Math.floor(now / MINUTE)} ${clientOf(c, proxies)}`;
    const here = (counts.get(key) ?? 0) + 1;
    counts.set(key, here);
    if (here <= most && ((await shared?.count(key, MINUTE)) ?? 0) <= most) return next();
    const seconds = Math.ceil(MINUTE - (now % MINUTE));
    c.header("retry-after", String(seconds));
    const message = `You have made more than ${most} requests in a minute.`;
    return fail(c, { code: "too-many-requests", message, hint: `Try again in ${seconds} s.` });
  };
}
