import { cpSync, readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { build as bundle } from "esbuild";
import fc from "fast-check";
import { build, createServer, preview } from "vite";
import { describe, expect, onTestFinished, test } from "vitest";
import { programs } from "../../../scripts/programs.js";
import { eventually, expectAccessible, openPage } from "../../support/browser.ts";
import { consumer, ROOT, runNode } from "../../support/consumer.ts";
import { writeFiles } from "../../support/scratch.ts";
import { textFrom } from "../../support/seeded.ts";
import { startServer } from "../../support/server.ts";

function example() {
  const root = consumer({}, ["react", "react-dom"]);
  cpSync(join(ROOT, "examples/whats-new"), root, { recursive: true, filter: (path) => !path.endsWith("node_modules") });
  const address = { host: "127.0.0.1", port: 0 };
  return { root, logLevel: "silent", server: address, preview: address };
}

describe.skipIf(!programs.browser)("the example app", () => {
  test("pages through its changelog, and ships no changelog parser", async () => {
    const config = example();
    await build(config);
    const assets = join(config.root, "dist/assets");
    const scripts = readdirSync(assets).map((name) => readFileSync(join(assets, name), "utf8"));
    expect(scripts.filter((script) => /noteworthy|conventional-bang/.test(script))).toEqual([]);

    const server = await preview(config);
    onTestFinished(() => server.close());
    const page = await openPage(server.resolvedUrls.local[0]);
    await page.locator(".hljs-keyword").first().waitFor();
    await expectAccessible(page);
    const next = page.getByRole("button", { name: "Next" });
    await next.press("Enter");
    await eventually(() => page.getByRole("heading", { level: 2 }).allTextContents()).toEqual([
      expect.stringMatching(/^1\.1\.0/),
    ]);
    expect(await next.evaluate((button) => [button === document.activeElement, button.ariaDisabled])).toEqual([
      true,
      "true",
    ]);
  });

  test("reloads when the changelog changes", async () => {
    const config = example();
    const server = await (await createServer(config)).listen();
    onTestFinished(() => server.close());
    const page = await openPage(server.resolvedUrls.local[0]);
    await page.getByText("A dimmer").waitFor();
    writeFiles(config.root, { "CHANGELOG.md": "## 3.0.0\n- A beacon\n" });
    await page.getByText("A beacon").waitFor();
  });
});

const TAGS = [
  "p",
  "div",
  "b",
  "a href=https://example.com",
  "ul",
  "li",
  "dl",
  "dd",
  "table",
  "tbody",
  "tr",
  "td",
  "pre",
  "code",
  "details",
  "summary",
  "h2",
];
const PIECES = [
  ...TAGS.flatMap((tag) => [`<${tag}>`, `</${tag.split(" ")[0]}>`]),
  " word ",
  " ",
  "\n  ",
  "\n\n  ",
  "<script>alert(1)</script>",
  "<img src=x onerror=alert(1)>",
];
const TANGLED = fc.sample(textFrom(PIECES, 14), { seed: 1, numRuns: 300 }).map((text) => `- Note ${text}\n`);

describe.skipIf(!programs.browser)("server rendering", () => {
  test.each([
    ["18", { react: "react-18", "react-dom": "react-dom-18" }],
    ["19", {}],
  ])("hydrates without a warning in React %s, however tangled the notes", async (major, alias) => {
    const root = consumer({
      "app.js": `import { Changelog, Report } from "changelens/react";
        import { parseChangelog } from "changelens/core";
        import { createElement as h, useEffect, version } from "react";
        const text = ${JSON.stringify(`## 3.0.0\n${TANGLED.join("")}## 2.0.0\n- Drop Node 16\n## 1.0.0\n- First\n`)};
        const report = { schema: 1, source: { name: "lantern" }, range: {}, warnings: [], ...parseChangelog(text) };
        function App() {
          useEffect(() => void (document.title = version));
          return h("div", {}, h(Changelog, { changelog: text, entriesPerPage: 2 }), h(Report, { report }));
        }
        export default h(App);`,
      "server.js": `import app from "./app.js"; import { renderToString } from "react-dom/server";
        console.log(JSON.stringify(renderToString(app)));`,
      "client.js": `import app from "./app.js"; import { hydrateRoot } from "react-dom/client";
        hydrateRoot(document.querySelector("main"), app);`,
    });
    const options = { absWorkingDir: root, nodePaths: [join(ROOT, "node_modules")], bundle: true, alias };
    await bundle({ ...options, entryPoints: ["server.js"], outfile: "server.cjs", platform: "node" });
    const { outputFiles } = await bundle({ ...options, entryPoints: ["client.js"], write: false });
    const html = `<!doctype html><meta charset="utf-8"><main>${await runNode(root, "server.cjs")}</main><script src="/client.js"></script>`;
    const server = await startServer(({ url }) => ({ body: url.pathname === "/" ? html : outputFiles[0].text }));
    const page = await openPage(server.url);
    await eventually(() => page.title()).toMatch(new RegExp(`^${major}\\.`));
  });
});
