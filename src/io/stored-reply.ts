import type { Reply } from "./transport.ts";

/** A reply as the cache holds it: a line of JSON, then the body. */
export interface Stored {
  reply: Reply;
  at: number;
}

const KEPT_HEADERS = ["etag", "link", "cache-control", "x-next-page"];

export function isFresh({ reply, at }: Stored, least = 0): boolean {
  const allowed = Number(/\bmax-age=(\d+)/.exec(reply.headers["cache-control"] ?? "")?.[1] ?? 0);
  return Date.now() - at < 1000 * Math.max(least, Math.min(3600, allowed));
}

export function pack({ reply: { body, headers, ...rest }, at }: Stored): Uint8Array {
  const kept = Object.entries(headers).filter(([name]) => KEPT_HEADERS.includes(name));
  return Buffer.concat([Buffer.from(`${JSON.stringify({ ...rest, headers: Object.fromEntries(kept), at })}\n`), body]);
}

export function unpack(bytes: Uint8Array | undefined): Stored | undefined {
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
