import { createHash } from "node:crypto";
import { promisify } from "node:util";
import { brotliCompress, constants, gzip } from "node:zlib";
import type { Context } from "hono";

type Bytes = Uint8Array<ArrayBuffer>;

const SMALLEST_COMPRESSED = 1024;

function encodingFor(accepted = ""): "br" | "gzip" | undefined {
  const names = accepted.split(",").filter((part) => !/;\s*q=0(?:\.0*)?\s*$/.test(part));
  return (["br", "gzip"] as const).find((name) => names.some((part) => part.split(";")[0]?.trim() === name));
}

/** A body that is hashed once and compressed once, however often it is sent. */
export class Payload {
  readonly bytes: Bytes;
  private readonly type: string;
  private readonly quality: number;
  private readonly etag: string;
  private readonly encoded: Partial<Record<"br" | "gzip", Promise<Bytes>>> = {};

  /** `quality` is Brotli's, from 0 to 11. */
  constructor(content: string | Uint8Array, type: string, quality = 4) {
    this.bytes = Buffer.from(content);
    this.type = type;
    this.quality = quality;
    this.etag = `W/"${createHash("sha1").update(this.bytes).digest("base64url")}"`;
  }

  async send(c: Context, cacheControl: string, status: 200 | 404 = 200): Promise<Response> {
    const headers = {
      "content-type": this.type,
      "cache-control": cacheControl,
      etag: this.etag,
      vary: "Accept-Encoding, Cookie",
    };
    if (status === 200 && c.req.header("if-none-match")?.includes(this.etag)) return c.body(null, 304, headers);
    const encoding = this.bytes.length >= SMALLEST_COMPRESSED && encodingFor(c.req.header("accept-encoding"));
    if (!encoding) return c.body(this.bytes, status, headers);
    this.encoded[encoding] ??=
      encoding === "gzip"
        ? promisify(gzip)(this.bytes)
        : promisify(brotliCompress)(this.bytes, { params: { [constants.BROTLI_PARAM_QUALITY]: this.quality } });
    return c.body(await this.encoded[encoding], status, { ...headers, "content-encoding": encoding });
  }
}
