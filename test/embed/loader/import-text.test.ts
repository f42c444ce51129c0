import { once } from "node:events";
import { createServer } from "node:http";
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import { expect, onTestFinished, test, vi } from "vitest";
import { limits } from "../../../src/core/model/limits.ts";
import { importText } from "../../../src/embed/loader/import-text.ts";
import { scratch } from "../../support/scratch.ts";

test("an absolute address needs no parent, and a relative one does", async () => {
  const path = join(scratch({ "a.md": "\ufeffNotes" }), "a.md");
  for (const address of [path, pathToFileURL(path), pathToFileURL(path).href])
    expect(await importText(address)).toBe("Notes");
  await expect(importText("./a.md")).rejects.toMatchObject({ code: "not-found" });
});

test("reads from the web, within the limit of a file", async () => {
  const bodies = { "/a.md": "Notes", "/large.md": Buffer.alloc(limits.file + 1) };
  const server = createServer(({ url }, response) => response.writeHead(bodies[url] ? 200 : 404).end(bodies[url]));
  await once(server.listen(0, "127.0.0.1"), "listening");
  vi.stubEnv("no_proxy", "127.0.0.1");
  onTestFinished(() => {
    vi.unstubAllEnvs();
    server.close().closeAllConnections();
  });
  const origin = `http://127.0.0.1:${server.address().port}`;
  expect([await importText(`${origin}/a.md`), await importText("./a.md", `${origin}/main.js`)]).toEqual([
    "Notes",
    "Notes",
  ]);
  await expect(importText(`${origin}/b.md`)).rejects.toMatchObject({ code: "not-found" });
  await expect(importText(`${origin}/large.md`)).rejects.toMatchObject({ code: "too-large" });
});
