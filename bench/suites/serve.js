import { spawn } from "node:child_process";
import { once } from "node:events";
import { readFileSync } from "node:fs";
import { createServer } from "node:http";
import { connect } from "node:net";
import { createInterface } from "node:readline";
import { gzipSync } from "node:zlib";
import { launchBrowser, programs } from "../../scripts/programs.js";
import { savedReleases } from "../inputs.js";
import { CLI, median, print } from "../measure.js";

const SOURCE = "acme/lantern";

async function startForge(releases) {
  const forge = createServer((request, response) => {
    const url = new URL(request.url, `http://${request.headers.host}`);
    if (!url.pathname.endsWith("/releases")) return response.writeHead(404).end("{}");
    const page = Number(url.searchParams.get("page") ?? 1);
    url.searchParams.set("page", page + 1);
    response.writeHead(200, page * 100 < releases.length ? { link: `<${url}>; rel="next"` } : {});
    response.end(JSON.stringify(releases.slice(page * 100 - 100, page * 100)));
  });
  await once(forge.listen(0, "127.0.0.1"), "listening");
  return forge;
}

/** Replies a second on bare sockets, since a full HTTP client would be slower than the server. */
async function rate(port, path) {
  const request = `GET ${path} HTTP/1.1\r\nHost: localhost\r\nAccept-Encoding: gzip, br\r\n\r\n`;
  const until = performance.now() + 1000;
  let replies = 0;
  async function client() {
    const socket = connect(port, "127.0.0.1");
    let left = 0;
    socket.write(request);
    for await (const chunk of socket) {
      if (left === 0) {
        const head = chunk.toString("latin1", 0, chunk.indexOf("\r\n\r\n") + 4);
        if (!head.startsWith("HTTP/1.1 200")) throw new Error(`${path} gave ${head}`);
        left = head.length + Number(/content-length: (\d+)/i.exec(head)[1]);
      }
      left -= chunk.length;
      if (left > 0) continue;
      replies++;
      if (performance.now() > until) break;
      socket.write(request);
    }
  }
  await Promise.all(Array.from({ length: 16 }, client));
  return replies;
}

async function measureRate(url, versions) {
  const paths = [`/api/compare?source=${SOURCE}&from=${versions[20].version}&to=${versions[0].version}`, "/healthz"];
  const rounds = [];
  for (let round = 0; round < 5; round++)
    rounds.push([await rate(new URL(url).port, paths[0]), await rate(new URL(url).port, paths[1])]);
  const [compare, health] = [0, 1].map((index) => median(rounds.map((round) => round[index])));
  print(
    "A cached comparison of 20 releases, against /healthz",
    compare / health,
    "×",
    { least: 0.25 },
    `${compare} against ${health} a second`,
  );
}

/** Runs in the page: notes when the first change has been painted, and every task of over 50 ms. */
function watch() {
  window.tasks = [];
  new PerformanceObserver((list) => window.tasks.push(...list.getEntries().map(({ duration }) => duration))).observe({
    type: "longtask",
  });
  const observer = new MutationObserver(() => {
    if (!document.querySelector(".changelens-change")) return;
    observer.disconnect();
    requestAnimationFrame(() =>
      setTimeout(() => {
        const reply = performance.getEntriesByType("resource").find(({ name }) => name.includes("/api/compare"));
        window.shownAfter = performance.now() - reply.responseEnd;
      }),
    );
  });
  observer.observe(document, { childList: true, subtree: true });
}

async function visit(browser, address) {
  const page = await browser.newPage();
  const scripts = [];
  page.on("response", (response) => response.url().endsWith(".js") && scripts.push(response));
  await page.addInitScript(watch);
  await page.goto(address);
  const shownAfter = await (await page.waitForFunction(() => window.shownAfter)).jsonValue();
  // The grammars for code come after the changes are on screen, and only if there is code.
  const first = scripts.filter((script) => !script.url().includes("/highlight-"));
  const sizes = await Promise.all(first.map(async (script) => gzipSync(await script.body()).length));

  await page.waitForTimeout(500);
  await page.evaluate("tasks.length = 0");
  await page.locator("input[type=search]").focus();
  for (const text of ["update de", "fix"]) {
    await page.keyboard.type(text, { delay: 80 });
    for (const _ of text) await page.keyboard.press("Backspace", { delay: 40 });
    for (const button of ["li.changelens-fixes > button", "li.changelens-fixes > button", ".switch :last-child"]) {
      await page.locator(button).click();
      await page.waitForTimeout(300);
    }
  }
  const longest = Math.max(50, ...(await page.evaluate("tasks")));
  await page.close();
  return { shownAfter, longest, size: sizes.reduce((sum, size) => sum + size) / 1000 };
}

async function measurePage(url, versions) {
  const browser = await launchBrowser();
  try {
    const visits = [];
    for (let round = 0; round < 5; round++)
      visits.push(await visit(browser, `${url}/compare?source=${SOURCE}&to=${versions[0].version}`));
    const all = (name) => visits.map((result) => result[name]);
    print(`First changes of ${versions.length} releases on screen, after the reply`, median(all("shownAfter")), " ms", {
      most: 1000,
    });
    print(
      "Longest task while filtering",
      Math.max(...all("longest")),
      " ms",
      { most: 100 },
      "50 stands for none longer",
    );
    print("JavaScript of the first load, gzipped", median(all("size")), " KB", { most: 170 });
  } finally {
    await browser.close();
  }
}

export async function measure(scratch, paths) {
  const saved = paths.find((path) => path.endsWith(".json"));
  const forge = await startForge(saved ? JSON.parse(readFileSync(saved, "utf8")) : savedReleases(1200));
  const env = { CHANGELENS_CACHE_DIR: scratch, GITHUB_API_URL: `http://127.0.0.1:${forge.address().port}` };
  const app = spawn(process.execPath, [CLI, "serve", "--port", "0"], { cwd: scratch, env });
  try {
    const url = /http:\S+/.exec(await once(createInterface(app.stdout), "line"))[0];
    const { versions } = await (await fetch(`${url}/api/versions?source=${SOURCE}`)).json();
    await measureRate(url, versions);
    if (programs.browser) await measurePage(url, versions);
    else console.log("The page was not measured: no Chrome or Chromium is on PATH or in CHROME_PATH.");
  } finally {
    app.kill();
    forge.close();
  }
}
