import { createCipheriv, createDecipheriv, hkdfSync, randomBytes } from "node:crypto";
import type { Context } from "hono";
import { deleteCookie, getCookie, setCookie } from "hono/cookie";

const [NONCE, TAG] = [12, 16];

/** A value that the browser keeps and can neither read nor alter, so that the server needs no sessions of its own. */
export class SealedCookie<Value> {
  private readonly name: string;
  private readonly key: Buffer;
  private readonly seconds: number;

  constructor(name: string, secret: string, seconds: number) {
    this.name = name;
    // With a key of its own, one cookie cannot be passed off as another.
    this.key = Buffer.from(hkdfSync("sha256", secret, "changelens", name, 32));
    this.seconds = seconds;
  }

  /** Undefined if it is missing, altered or too old. */
  read(c: Context): Value | undefined {
    const written = getCookie(c, this.name);
    if (!written) return undefined;
    try {
      const sealed = Buffer.from(written, "base64url");
      const decipher = createDecipheriv("aes-256-gcm", this.key, sealed.subarray(0, NONCE), { authTagLength: TAG });
      decipher.setAuthTag(sealed.subarray(-TAG));
      const { value, until } = JSON.parse(
        String(Buffer.concat([decipher.update(sealed.subarray(NONCE, -TAG)), decipher.final()])),
      );
      return until > Date.now() ? value : undefined;
    } catch {
      return undefined;
    }
  }

  write(c: Context, value: Value, secure: boolean): void {
    const nonce = randomBytes(NONCE);
    const cipher = createCipheriv("aes-256-gcm", this.key, nonce);
    const content = JSON.stringify({ value, until: Date.now() + 1000 * this.seconds });
    const sealed = Buffer.concat([nonce, cipher.update(content), cipher.final(), cipher.getAuthTag()]);
    setCookie(c, this.name, sealed.toString("base64url"), {
      httpOnly: true,
      sameSite: "Lax",
      secure,
      maxAge: this.seconds,
    });
  }

  remove(c: Context): void {
    deleteCookie(c, this.name);
  }
}
