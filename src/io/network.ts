import { badOption } from "../model/errors.ts";
import type { Environment } from "./context.ts";

/** Settings of a connection that Node's own `fetch` cannot take. */
export interface Network {
  proxy?: string | undefined;
  noProxy?: string | undefined;
  ca?: string | string[] | undefined;
  /** False to accept any certificate. */
  strictSsl?: boolean | undefined;
}

const fetchers = new Map<string, Promise<typeof fetch>>();

async function fetchThrough(
  settings: Record<"httpProxy" | "httpsProxy" | "noProxy", string>,
  { ca, strictSsl }: Network,
): Promise<typeof fetch> {
  const undici = await import("./undici.ts");
  const tls = { ...(ca && { ca }), rejectUnauthorized: strictSsl !== false };
  const dispatcher = new undici.EnvHttpProxyAgent({ ...settings, connect: tls, requestTls: tls });
  return ((url: string, init: object) => undici.fetch(url, { ...init, dispatcher })) as unknown as typeof fetch;
}

/** As curl does, this takes "proxy:8080" for an HTTP address. */
function proxyAddress(written: string): string {
  const address = !written || written.includes("://") ? written : `http://${written}`;
  if (!address || URL.canParse(address)) return address;
  // The address may hold a password, and is not shown.
  throw badOption("The proxy's address is not valid.", "Check HTTP_PROXY, HTTPS_PROXY, ALL_PROXY and npm's `proxy`.");
}

/** Node's own `fetch`, unless a proxy or a certificate calls for one that takes longer to load. */
export async function chooseFetch(env: Environment, network: Network = {}): Promise<typeof fetch> {
  const variable = (name: string): string => env[name] || env[name.toUpperCase()] || "";
  const httpProxy = network.proxy || variable("http_proxy") || variable("all_proxy");
  const settings = {
    httpProxy: proxyAddress(httpProxy),
    httpsProxy: proxyAddress(network.proxy || variable("https_proxy") || httpProxy),
    noProxy: network.noProxy || variable("no_proxy"),
  };
  if (!settings.httpsProxy && !network.ca && network.strictSsl !== false) return fetch;
  const key = JSON.stringify([settings, network]);
  const fetcher = fetchers.get(key) ?? fetchThrough(settings, network);
  fetchers.set(key, fetcher);
  return fetcher;
}
