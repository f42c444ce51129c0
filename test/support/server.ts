import { once } from "node:events";
import { createServer } from "node:http";
import { text } from "node:stream/consumers";
import { afterAll } from "vitest";

const running = [];
afterAll(() => Promise.all(running.splice(0).map((server) => server.close())));

/**
 * A real HTTP server on loopback. `answer` gets `{ url, method, headers, body }` and the raw response, and gives
 * `{ status, headers, body }`, or nothing if it deals with the response itself. A body that is not text or bytes is
 * sent as JSON. Setting `intercept` puts a fault in front of `answer`: it may give a reply, or nothing to pass.
 */
export async function startServer(answer) {
  const http = createServer(async (incoming, response) => {
    const { method, headers } = incoming;
    const request = { url: new URL(incoming.url, server.url), method, headers, body: await text(incoming) };
    server.requests.push(request);
    const reply = (await server.intercept?.(request, response)) ?? (await answer(request, response));
    if (!reply || response.headersSent || response.destroyed) return;
    const { status = 200, body = "" } = reply;
    const isRaw = typeof body === "string" || body instanceof Uint8Array;
    response.writeHead(status, { ...(!isRaw && { "content-type": "application/json" }), ...reply.headers });
    response.end(isRaw ? body : JSON.stringify(body));
  });
  await once(http.listen(0, "127.0.0.1"), "listening");
  const server = {
    url: `http://127.0.0.1:${http.address().port}`,
    requests: [],
    intercept: undefined,
    paths: () => server.requests.map(({ url }) => url.pathname + url.search),
    close() {
      http.closeAllConnections();
      return new Promise((resolve) => http.close(resolve));
    },
  };
  running.push(server);
  return server;
}
