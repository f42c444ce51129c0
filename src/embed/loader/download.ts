import { ChangelensError, tooLarge } from "../../core/model/errors.ts";
import { limits } from "../../core/model/limits.ts";
import { createContext } from "../../io/context.ts";
import { Http } from "../../io/http.ts";
import type { Service } from "../../io/transport.ts";

const SERVER: Service = {
  name: "The server",
  credentials: () => ({}),
  accessHint: "Only public addresses can be read, since no credentials are sent.",
};

/** A file from the web, with the timeouts, retries and proxies of every other request. Nothing is cached. */
export function download(url: URL): Promise<Uint8Array> {
  // The query may hold a token.
  const name = url.origin + url.pathname;
  const http = new Http(createContext({}, []), { get: async () => undefined, set: async () => {} });
  return http.get(url.href, {
    service: SERVER,
    accept: "*/*",
    cache: false,
    read({ status, body }) {
      if (status >= 300)
        throw new ChangelensError("not-found", `There is no file at ${name}: status ${status}.`, {
          hint: "Check the address.",
        });
      if (body.length > limits.file) throw tooLarge(name, limits.file);
      return body;
    },
  });
}
