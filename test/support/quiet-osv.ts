import { once } from "node:events";
import { createServer } from "node:http";
import { json } from "node:stream/consumers";

/** An OSV that knows no advisories, for the whole run, so that tests of other things get no warning about it. */
export async function setup({ provide }) {
  const server = createServer(async (request, response) => {
    const { queries } = await json(request);
    response.setHeader("content-type", "application/json");
    response.end(JSON.stringify({ results: queries.map(() => ({})) }));
  });
  await once(server.listen(0, "127.0.0.1"), "listening");
  provide("osvUrl", `http://127.0.0.1:${server.address().port}`);
  return () => {
    server.closeAllConnections();
    server.close();
  };
}
