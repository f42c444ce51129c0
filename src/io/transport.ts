import { ChangelensError, tooLarge } from "../core/model/errors.ts";
import { limits } from "../core/model/limits.ts";
import type { Context } from "./context.ts";
import { collect, systemCode } from "./files.ts";
import { chooseFetch, type Network } from "./network.ts";
import { paced } from "./pace.ts";

export interface Reply {
  /** After redirects. */
  url: string;
  status: number;
  /** By lower-case name. */
  headers: Record<string, string>;
  body: Uint8Array;
}

export interface Service {
  /** As in "GitHub did not answer". */
  name: string;
  /** Asked again at every redirect, so that a token goes only to the host that it is for. */
  credentials(url: URL): Record<string, string>;
  /** How to be let in, or to get a higher rate limit. */
  accessHint: string;
  /** Where the defaults or the configuration put the service. A stranger's requests go nowhere else. */
  origin?: string | undefined;
  /** True if the client itself hides what is private. Otherwise a stranger's requests carry no credentials. */
  hidesPrivate?: boolean;
  /** Whether a reply refuses only the credentials, so that public data can still be had without them. */
  refusesCredentials?(reply: Reply): boolean;
  /** Set if there is another way to the same data, so that a rate limit is not worth waiting for. */
  hasFallback?: boolean;
  headers?: Record<string, string>;
  network?: Network;
  /** Its policy: the most requests in flight, and the least milliseconds from the start of one to the next. */
  pace?: { atOnce?: number; interval?: number } | undefined;
}

export const nameInSentence = ({ name }: Service): string => name.replace(/^The /, "the ");

export interface Exchange {
  service: Service;
  headers: Record<string, string>;
  /** JSON to send, by POST unless `method` says otherwise. */
  body?: string | undefined;
  method?: string | undefined;
  /** Milliseconds of silence after which to give up. */
  patience: number;
  /** Called before each request, redirects included. It may refuse by throwing. */
  onRequest?: ((url: URL) => void) | undefined;
}

const MAX_REDIRECTS = 5;
const USER_AGENT = "changelens";
const TRY_LATER = "Try again later, and check the service's address if you set one.";

const REASONS: Record<string, string> = {
  ECONNREFUSED: "the connection was refused",
  ECONNRESET: "the connection was cut",
  UND_ERR_SOCKET: "the connection was cut",
  Z_DATA_ERROR: "its reply was damaged",
  ENOTFOUND: "its name was not found",
  EAI_AGAIN: "its name was not found",
};

/** The failure of a connection. A cut one is worth another try; a refused one is not. */
export class ConnectionError extends ChangelensError {
  readonly kind: "timeout" | "cut" | "refused";

  constructor(service: Service, url: URL, cause: unknown, timedOut: boolean) {
    const inner = cause instanceof Error ? cause.cause : undefined;
    const code =
      systemCode(inner) ?? systemCode(cause) ?? (inner instanceof Error ? inner.message : "the request failed");
    super(
      "unreachable",
      `${service.name} at ${url.host} could not be reached: ${timedOut ? "it took too long to answer" : (REASONS[code] ?? code)}.`,
      {
        hint: "Check the network and the proxy settings.",
        cause,
      },
    );
    this.kind = timedOut ? "timeout" : /RESET|SOCKET|EPIPE|LENGTH|Z_|HPE_/.test(code) ? "cut" : "refused";
  }
}

/** A reply whose status is no answer. */
export class StatusError extends ChangelensError {
  readonly status: number;
  /** As in `Service`. */
  readonly origin: string | undefined;

  constructor({ name, origin, accessHint }: Service, status: number) {
    const isRefusal = status === 401 || status === 403;
    super(
      isRefusal ? "unauthorized" : "bad-reply",
      isRefusal ? `${name} refused access (status ${status}).` : `${name} answered with status ${status}.`,
      { hint: isRefusal ? accessHint : TRY_LATER },
    );
    this.status = status;
    this.origin = origin;
  }
}

async function* watched(body: Response["body"], timer: NodeJS.Timeout): AsyncIterable<Uint8Array> {
  for await (const chunk of body ?? []) {
    timer.refresh();
    yield chunk;
  }
}

export function credentialsFor(url: URL, service: Service, { visitor }: Context): Record<string, string> {
  return visitor?.isPublic && !service.hidesPrivate ? {} : service.credentials(url);
}

export function checkAddress(url: URL, service: Service, { visitor }: Context): void {
  if (!visitor?.isPublic || url.origin === service.origin) return;
  throw new ChangelensError("forbidden", `This server does not fetch from ${url.host}.`, {
    hint: "It reads only the forges and registries that it was set up for. Run changelens yourself for any other.",
  });
}

async function send(
  url: URL,
  { service, headers, body: posted, method = "POST", patience }: Exchange,
  context: Context,
): Promise<Reply> {
  const controller = new AbortController();
  const stop = (): void => controller.abort();
  // The second timer ends a reply that drips for ever.
  const timers = [setTimeout(stop, patience), setTimeout(stop, 15 * patience)] as const;
  context.signal?.addEventListener("abort", stop);
  try {
    context.signal?.throwIfAborted();
    const fetcher = await chooseFetch(context.env, service.network);
    const response = await fetcher(url.href, {
      headers: { "user-agent": USER_AGENT, ...service.headers, ...headers, ...credentialsFor(url, service, context) },
      ...(posted !== undefined && { method, body: posted }),
      redirect: "manual",
      signal: controller.signal,
    });
    const [name, hint] = [`The reply of ${nameInSentence(service)}`, "Check the service's address if you set one."];
    if (Number(response.headers.get("content-length")) > limits.reply) throw tooLarge(name, limits.reply, hint);
    const body = await collect(watched(response.body, timers[0]), name, limits.reply, hint);
    return { url: url.href, status: response.status, headers: Object.fromEntries(response.headers), body };
  } catch (error) {
    context.signal?.throwIfAborted();
    throw error instanceof ChangelensError
      ? error
      : new ConnectionError(service, url, error, controller.signal.aborted);
  } finally {
    for (const timer of timers) clearTimeout(timer);
    context.signal?.removeEventListener("abort", stop);
    stop();
  }
}

export function badReply(service: Service, problem: string, cause?: unknown): ChangelensError {
  return new ChangelensError("bad-reply", `${service.name} ${problem}.`, { hint: TRY_LATER, cause });
}

/** One request, with its redirects. */
export async function exchange(address: string, request: Exchange, context: Context): Promise<Reply> {
  let [next, base]: [string, string?] = [address];
  for (let hop = 0; hop <= MAX_REDIRECTS; hop++) {
    const url: URL | null = URL.canParse(next, base) ? new URL(next, base) : null;
    if (!url || !/^https?:$/.test(url.protocol)) throw badReply(request.service, "has an address that is not HTTP");
    [url.username, url.password] = ["", ""];
    checkAddress(url, request.service, context);
    request.onRequest?.(url);
    const reply: Reply = await paced(request.service, context.signal, () => send(url, request, context));
    if (![301, 302, 303, 307, 308].includes(reply.status) || !reply.headers.location) return reply;
    [next, base] = [reply.headers.location, url.href];
  }
  throw badReply(request.service, "redirects without end");
}
