// Named here so that the bundle holds only these, in a chunk that loads when a proxy or a certificate is set.
export { EnvHttpProxyAgent, fetch, Pool } from "undici";
