import { badOption } from "../core/model/errors.ts";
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
  // A proxy that we cannot use fails only the requests that would go through it, and not those in NO_PROXY.
  const clientFactory = (proxy: URL, options: object): InstanceType<typeof undici.Pool> => {
    if (/^https?:$/.test(proxy.protocol)) return new undici.Pool(proxy, options);
    const error = new Error(`a ${proxy.protocol}// proxy is not supported, only HTTP and SOCKS5`);
    return new undici.Pool(`http://${proxy.host}`, { connect: (_, callback) => callback(error, null) });
  };
  const dispatcher = new undici.EnvHttpProxyAgent({ ...settings, clientFactory, connect: tls, requestTls: tls });
  return ((url: string, init: object) => undici.fetch(url, { ...init, dispatcher })) as unknown as typeof fetch;
}

/** As curl does, this takes "proxy:8080" for an HTTP address. */
function proxyAddress(written: string): string {
  const address = !written || written.includes("://") ? written : `http://${written}`;
  // The "h" asks the proxy to resolve names, which undici always does.
  if (!address || URL.canParse(address)) return address.replace(/^socks5h:/i, "socks5:");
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
