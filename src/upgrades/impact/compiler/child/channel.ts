// The compiler asks for files through synchronous callbacks, so this process talks to its parent synchronously too.
import { readSync, writeSync } from "node:fs";
import type { Request } from "../protocol.ts";

const NEWLINE = 10;

function retrying(transfer: () => number): number {
  for (;;) {
    try {
      return transfer();
    } catch (error) {
      if ((error as NodeJS.ErrnoException).code !== "EAGAIN") throw error;
      Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, 1);
    }
  }
}

export function send(request: Request): void {
  const bytes = Buffer.from(`${JSON.stringify(request)}\n`);
  for (let sent = 0; sent < bytes.length; ) sent += retrying(() => writeSync(1, bytes, sent));
}

/** The parent writes one line, and then waits to be asked again. */
export function receive<Value>(): Value {
  const chunks: Buffer[] = [];
  while (chunks.at(-1)?.at(-1) !== NEWLINE) {
    const chunk = Buffer.allocUnsafe(1 << 16);
    const size = retrying(() => readSync(0, chunk));
    if (size === 0) process.exit(1);
    chunks.push(chunk.subarray(0, size));
  }
  return JSON.parse(Buffer.concat(chunks).toString());
}
