import { expect, test } from "vitest";
import { diskCache } from "../../src/io/cache.ts";
import { createContext } from "../../src/io/context.ts";
import { Http, json } from "../../src/io/http.ts";
import { scratch } from "../support/scratch.ts";
import { startServer } from "../support/server.ts";

const service = { name: "The service", accessHint: "Ask.", credentials: () => ({}) };
const httpWith = (patience) =>
  new Http(createContext({ env: {} }, []), diskCache(scratch()), { patience, pauses: [], longestWait: 0 });

test("requests in flight are shared, and each caller reads the reply its own way", async () => {
  const [server, http] = [await startServer(() => ({ body: { lit: true } })), httpWith(30_000)];
  const values = await Promise.all(
    [json, ({ status }) => status].map((read) => http.get(server.url, { service, read })),
  );
  expect([values, server.requests.length]).toEqual([[{ lit: true }, 200], 1]);
});

test("a service that stays silent is not waited for again and again", async () => {
  const [server, http] = [await startServer(() => {}), httpWith(50)];
  let sent = 0;
  for (let index = 0; index < 20; index++) {
    const request = http.get(`${server.url}/${index}`, { service, read: json, onRequest: () => sent++ });
    await expect(request).rejects.toMatchObject({ code: "unreachable" });
  }
  expect(sent).toBe(8);
});
