import { promisify } from "node:util";
import { gunzip, gzip } from "node:zlib";
import { createClient, RESP_TYPES } from "@redis/client";
import { ChangelensError } from "../../core/model/errors.ts";
import { type Cache, digest } from "../../io/cache.ts";

/** What the servers share. Nothing here throws: while Redis is away, each answer is undefined. */
export interface SharedStore extends Cache {
  set(key: string, value: Uint8Array, seconds?: number): Promise<void>;
  /** Adds one to a counter that lives for so many seconds, and gives its value. */
  count(key: string, seconds: number): Promise<number | undefined>;
  close(): void;
}

const PATIENCE = 1000;
/** After a command hangs, Redis is left alone for this long, lest every request wait for it. */
const REST = 5000;
const WEEK = 7 * 24 * 60 * 60;

const nameOf = (key: string): string => `changelens:${digest(key)}`;

function clientFor(url: string): ReturnType<typeof createClient> {
  try {
    const socket = { connectTimeout: 2 * PATIENCE, reconnectStrategy: (tries: number) => Math.min(100 * tries, 2000) };
    return createClient({ url, socket, disableOfflineQueue: true });
  } catch {
    // The cause would show the password.
    throw new ChangelensError("bad-option", "CHANGELENS_REDIS_URL is not the address of a Redis server.", {
      hint: "Set it to one like redis://localhost:6379.",
    });
  }
}

export async function connectRedis(url: string, log: (message: string) => void): Promise<SharedStore> {
  const client = clientFor(url);
  const binary = client.withTypeMapping({ [RESP_TYPES.BLOB_STRING]: Buffer });
  let [isAway, restsUntil] = [false, 0];
  const note = (away: boolean): void => {
    if (away !== isAway) log(away ? "Redis cannot be reached; answering without it." : "Redis is back.");
    isAway = away;
  };
  client.on("error", () => note(true)).on("ready", () => note(false));

  async function patiently<Value>(command: Promise<Value>): Promise<Value | undefined> {
    let timer: NodeJS.Timeout | undefined;
    const timeout = new Promise<undefined>((resolve) => {
      timer = setTimeout(() => {
        if (client.isReady) restsUntil = Date.now() + REST;
        resolve(undefined);
      }, PATIENCE);
    });
    return Promise.race([command.catch(() => undefined), timeout]).finally(() => clearTimeout(timer));
  }
  const attempt = async <Value>(command: () => Promise<Value>): Promise<Value | undefined> =>
    client.isReady && Date.now() >= restsUntil ? patiently(command()) : undefined;

  await patiently(client.connect());
  return {
    async get(key) {
      const stored = await attempt(() => binary.get(nameOf(key)));
      return stored ? promisify(gunzip)(stored).catch(() => undefined) : undefined;
    },
    async set(key, value, seconds = WEEK) {
      const packed = await promisify(gzip)(value, { level: 1 });
      await attempt(() => client.setEx(nameOf(key), seconds, packed));
    },
    async count(key, seconds) {
      const replies = await attempt(() => client.multi().incr(nameOf(key)).expire(nameOf(key), seconds).exec());
      return replies && Number(replies[0]);
    },
    close: () => void (client.isOpen && client.destroy()),
  };
}
