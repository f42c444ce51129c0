import { randomBytes } from "node:crypto";
import { once } from "node:events";
import { readdirSync, readFileSync, utimesSync, writeFileSync } from "node:fs";
import { createServer } from "node:http";
import { connect, createServer as createTcpServer } from "node:net";
import { join } from "node:path";
import { inspect } from "node:util";
import { gunzipSync } from "node:zlib";
import { describe, expect, onTestFinished, test } from "vitest";
import { digest, diskCache } from "../../src/io/cache.ts";
import { Http, json } from "../../src/io/http.ts";
import { jsonOf } from "../support/cli.ts";
import { release, startGitHub } from "../support/github.ts";
import { versionsOf } from "../support/reports.ts";
import { scratch } from "../support/scratch.ts";
import { startServer } from "../support/server.ts";

const GOOD = { headers: { etag: '"one"' }, body: { lit: true } };
const timing = { patience: 800, pauses: [1, 1], longestWait: 1500 };

/** A server that gives these replies in turn, and the last one from then on. */
async function setUp(...replies) {
  const server = await startServer((_, response) => {
    const reply = replies.length > 1 ? replies.shift() : replies[0];
    return typeof reply === "function" ? void reply(response) : reply;
  });
  const [folder, warnings] = [join(scratch(), "cache"), []];
  const service = {
    name: "The service",
    origin: server.url,
    accessHint: "Ask.",
    credentials: () => ({ authorization: "secret" }),
  };
  function get(settings = {}) {
    const context = { env: {}, offline: false, progress() {}, warn: ({ code }) => warnings.push(code), ...settings };
    return new Http(context, diskCache(settings.folder ?? folder), timing).get(server.url, { service, read: json });
  }
  return { server, folder, warnings, get };
}

const stall = () => {};
const reset = (response) => response.destroy();
const cutShort = (response) => response.writeHead(200, { "content-length": 100 }).write("{", () => response.destroy());

describe("faults", () => {
  test.each([
    ["a server error", { status: 503 }],
    ["a reset", reset],
    ["a reply cut short", cutShort],
    ["a stall", stall],
    ["a short secondary limit", { status: 403, headers: { "retry-after": "1" } }],
  ])("%s is tried again", async (_, fault) => {
    expect(await (await setUp(fault, GOOD)).get()).toEqual(GOOD.body);
  });

  test.each([
    ["server errors", { status: 500 }, "bad-reply"],
    ["nonsense", { body: "<html>" }, "bad-reply"],
    ["resets", reset, "unreachable"],
    ["stalls", stall, "unreachable"],
    ["a long limit", { status: 429, headers: { "retry-after": "600" } }, "rate-limited"],
    [
      "a secondary limit with no time",
      { status: 403, body: "You have exceeded a secondary rate limit" },
      "rate-limited",
    ],
    ["endless redirects", { status: 302, headers: { location: "/again" } }, "bad-reply"],
  ])("with %s there is a clear error, or a stale copy with a warning", async (_, fault, code) => {
    await expect((await setUp(fault)).get()).rejects.toMatchObject({ code });
    const { get, warnings } = await setUp(GOOD, fault);
    await get();
    expect(await get()).toEqual(GOOD.body);
    expect(warnings).toEqual(["stale-cache"]);
  });

  test("a reply past the limit is refused before it is read", async () => {
    const { get } = await setUp((response) => response.writeHead(200, { "content-length": 2 ** 30 }).write("{"));
    await expect(get()).rejects.toMatchObject({ code: "too-large" });
  });

  test("the caller can cancel", async () => {
    await expect((await setUp(stall)).get({ signal: AbortSignal.timeout(20) })).rejects.toMatchObject({
      name: "TimeoutError",
    });
  });
});

describe("the cache", () => {
  test("asks with the ETag", async () => {
    const { server, get } = await setUp(GOOD, { status: 304 });
    await get();
    expect(await get()).toEqual(GOOD.body);
    expect(server.requests[1].headers["if-none-match"]).toBe('"one"');
  });

  test("does not ask while a reply is fresh", async () => {
    const { server, get } = await setUp({ ...GOOD, headers: { "cache-control": "max-age=60" } });
    await get();
    await get();
    expect(server.requests).toHaveLength(1);
  });

  test("is all that an offline run has", async () => {
    const { server, get } = await setUp(GOOD);
    await expect(get({ offline: true })).rejects.toMatchObject({ code: "offline" });
    await get();
    expect(await get({ offline: true })).toEqual(GOOD.body);
    expect(server.requests).toHaveLength(1);
  });

  test("takes a damaged entry for a miss", async () => {
    const { server, folder, get } = await setUp(GOOD);
    await get();
    const entry = join(folder, readdirSync(folder)[0]);
    writeFileSync(entry, readFileSync(entry).subarray(0, -9));
    expect(await get()).toEqual(GOOD.body);
    expect(server.requests[1].headers["if-none-match"]).toBeUndefined();
  });

  test("survives concurrent runs, and holds no token", async () => {
    const { folder, get } = await setUp(GOOD);
    expect(await Promise.all(Array.from({ length: 20 }, () => get()))).toEqual(Array(20).fill(GOOD.body));
    expect(readdirSync(folder)).toHaveLength(1);
    expect(String(gunzipSync(readFileSync(join(folder, readdirSync(folder)[0]))))).not.toContain("secret");
  });

  test("drops old entries, and looks for them only once", async () => {
    const [first, second] = ["a", "b"].map((digit) => `${digit.repeat(64)}.gz`);
    const folder = scratch();
    for (const name of [first, second]) {
      writeFileSync(join(folder, name), "");
      utimesSync(join(folder, name), 0, 0);
      await diskCache(folder).set("key", new Uint8Array(1));
    }
    expect([first, second].map((name) => readdirSync(folder).includes(name))).toEqual([false, true]);
  });

  test("drops the oldest entries when it outgrows its room", async () => {
    const folder = scratch();
    const cache = diskCache(folder, 35_000);
    const keys = ["a", "b", "c", "d", "e"];
    for (const key of keys) {
      await cache.set(key, randomBytes(10_000));
      const time = Date.now() / 1000 - 100 + keys.indexOf(key);
      utimesSync(join(folder, `${digest(key)}.gz`), time, time);
    }
    const kept = await Promise.all(keys.map(async (key) => (await cache.get(key)) !== undefined));
    expect(kept).toEqual([false, false, true, true, true]);
  });

  test("that cannot be written costs only a warning", async () => {
    const { get, warnings } = await setUp(GOOD);
    expect(await get({ folder: join(scratch({ file: "" }), "file", "cache") })).toEqual(GOOD.body);
    expect(warnings).toEqual(["cache-unwritable"]);
  });
});

describe("for a stranger", () => {
  const visitor = { isPublic: true };

  test("the server's credentials are not sent", async () => {
    const { server, get } = await setUp(GOOD);
    await get({ visitor });
    expect(server.requests[0].headers.authorization).toBeUndefined();
  });

  test("a redirect away from the service is not followed", async () => {
    const elsewhere = await startServer(() => GOOD);
    const { get } = await setUp({ status: 302, headers: { location: elsewhere.url } });
    await expect(get({ visitor })).rejects.toMatchObject({ code: "forbidden" });
    expect(elsewhere.requests).toEqual([]);
  });
});

test.each(["http://", ""])("the built command goes through %sHOST:PORT, unless NO_PROXY is set", async (scheme) => {
  const github = await startGitHub({ "acme/lantern": { releases: [release("v1.0.0")] } });
  let tunnels = 0;
  const proxy = createServer().on("connect", (_, client) => {
    tunnels++;
    const upstream = connect(Number(new URL(github.url).port), "127.0.0.1", () =>
      client.write("HTTP/1.1 200 OK\r\n\r\n"),
    );
    client
      .on("error", () => {})
      .pipe(upstream)
      .pipe(client);
  });
  await new Promise((resolve) => proxy.listen(0, "127.0.0.1", resolve));
  onTestFinished(() => void proxy.close());
  const env = { ...github.env, HTTP_PROXY: `${scheme}127.0.0.1:${proxy.address().port}` };

  await jsonOf(["compare", "acme/lantern"], { env: { ...env, NO_PROXY: "127.0.0.1" } });
  expect(tunnels).toBe(0);
  expect(versionsOf(await jsonOf(["compare", "acme/lantern"], { env }))).toEqual(["1.0.0"]);
  expect(tunnels).toBeGreaterThan(0);
});

test("a proxy's address that is not valid is named, and not shown", async () => {
  const failure = await (await setUp(GOOD)).get({ env: { HTTP_PROXY: "http://me:secret@" } }).catch((error) => error);
  expect([failure.code, inspect(failure)]).toEqual(["bad-option", expect.not.stringContaining("secret")]);
});

test("a SOCKS5 proxy is used, and is given the host's name to resolve", async () => {
  const github = await startGitHub({ "acme/lantern": { releases: [release("v1.0.0")] } });
  const { port } = new URL(github.url);
  const hosts = [];
  const proxy = createTcpServer(async (client) => {
    await once(
      client.on("error", () => {}),
      "data",
    );
    client.write(Uint8Array.of(5, 0));
    const [request] = await once(client, "data");
    hosts.push(request.subarray(5, -2).toString());
    client.write(Uint8Array.of(5, 0, 0, 1, 0, 0, 0, 0, 0, 0));
    client.pipe(connect(Number(port), "127.0.0.1")).pipe(client);
  });
  await once(proxy.listen(0, "127.0.0.1"), "listening");
  onTestFinished(() => void proxy.close());
  const env = { GITHUB_API_URL: `http://localhost:${port}`, ALL_PROXY: `socks5h://127.0.0.1:${proxy.address().port}` };
  expect(versionsOf(await jsonOf(["compare", "acme/lantern"], { env }))).toEqual(["1.0.0"]);
  expect(hosts[0]).toBe("localhost");
});

test.each(["socks5h", "socks4"])("a %s proxy does not concern the hosts in NO_PROXY", async (scheme) => {
  const github = await startGitHub({ "acme/lantern": { releases: [release("v1.0.0")] } });
  const env = { ...github.env, ALL_PROXY: `${scheme}://127.0.0.1:2`, NO_PROXY: "127.0.0.1" };
  expect(versionsOf(await jsonOf(["compare", "acme/lantern"], { env }))).toEqual(["1.0.0"]);
});

test("a proxy of a kind that cannot be used is named", async () => {
  const failing = (await setUp(GOOD)).get({ env: { ALL_PROXY: "socks4://127.0.0.1:2" } });
  await expect(failing).rejects.toThrow("a socks4:// proxy is not supported");
});
