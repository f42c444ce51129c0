import { setMaxListeners } from "node:events";
import { ChangelensError } from "../core/model/errors.ts";
import type { ContextOptions } from "./context.ts";

/** In milliseconds. Longer than a silent service takes to time out, with all its retries. */
const STALL_TIMEOUT = 10 * 60_000;

/** Oldest first. */
const pending: (() => void)[] = [];

/** The newest is the innermost, whose error says most. Those around it then fail with that error. */
function failNewest(): void {
  pending.at(-1)?.();
  // Node emits `beforeExit` again only if the event loop has had more to do.
  setImmediate(() => {});
}

const unfinished = (message: string): ChangelensError =>
  new ChangelensError("unfinished", message, {
    hint: "There is no result. Try again, and if it happens again, please report it as a bug in changelens.",
  });

/** Node exits with 0 when its event loop is empty, even if a promise is still pending. This rejects it first. */
export function rejectIfAbandoned<Result>(
  work: Promise<Result>,
  error: ChangelensError = unfinished("The work stopped before it had finished."),
): Promise<Result> {
  let fail = (): void => {};
  const abandoned = new Promise<never>((_, reject) => {
    fail = () => reject(error);
  });
  if (pending.push(fail) === 1) process.on("beforeExit", failNewest);
  return Promise.race([work, abandoned]).finally(() => {
    pending.splice(pending.indexOf(fail), 1);
    if (pending.length === 0) process.off("beforeExit", failNewest);
  });
}

/**
 * Runs a library call or a server request so that it always settles: it rejects when it is aborted, when nothing is
 * left that could finish it, and when it reports no progress for too long.
 */
export async function withWatchdog<Options extends Pick<ContextOptions, "signal" | "onProgress">, Result>(
  options: Options,
  work: (options: Options) => Promise<Result>,
  timeout: number = STALL_TIMEOUT,
): Promise<Result> {
  options.signal?.throwIfAborted();
  const controller = new AbortController();
  const { signal } = controller;
  const stalled = (): void => controller.abort(unfinished(`The work made no progress for ${timeout / 1000} seconds.`));
  const timer = setTimeout(stalled, timeout).unref();
  const forwardAbort = (): void => controller.abort(options.signal?.reason);
  const onProgress = (message: string): void => {
    timer.refresh();
    options.onProgress?.(message);
  };
  const aborted = new Promise<never>((_, reject) => signal.addEventListener("abort", () => reject(signal.reason)));
  // Every request in flight listens to it.
  setMaxListeners(0, signal);
  options.signal?.addEventListener("abort", forwardAbort);
  try {
    return await rejectIfAbandoned(Promise.race([work({ ...options, signal, onProgress }), aborted]));
  } finally {
    clearTimeout(timer);
    options.signal?.removeEventListener("abort", forwardAbort);
  }
}
