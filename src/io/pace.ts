import { setTimeout as sleep } from "node:timers/promises";
import pLimit, { type LimitFunction } from "p-limit";

/** A service with a rate policy: how many requests may run at once, and the milliseconds between their starts. */
export interface PacedService {
  name: string;
  origin?: string | undefined;
  pace?: { atOnce?: number; interval?: number } | undefined;
}

interface Queue {
  limit: LimitFunction;
  /** Settles when the next request may start. */
  turn: Promise<unknown>;
  last: number;
}

// A policy binds the whole process, however many runs or visitors it serves.
const queues = new Map<string, Queue>();

/** Makes a request as soon as the service's policy allows. */
export function paced<Result>(
  service: PacedService,
  signal: AbortSignal | undefined,
  send: () => Promise<Result>,
): Promise<Result> {
  if (!service.pace) return send();
  const { atOnce = Infinity, interval = 0 } = service.pace;
  const key = `${service.name} ${service.origin}`;
  const queue = queues.get(key) ?? { limit: pLimit(atOnce), turn: Promise.resolve(), last: -Infinity };
  queues.set(key, queue);
  return queue.limit(async () => {
    const turn = queue.turn.then(async () => {
      const wait = queue.last + interval - performance.now();
      if (wait > 0) await sleep(Math.ceil(wait), undefined, { signal });
      queue.last = performance.now();
    });
    queue.turn = turn.catch(() => {});
    await turn;
    return send();
  });
}
