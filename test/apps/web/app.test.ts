import { readFileSync } from "node:fs";
import { beforeAll, beforeEach, describe, expect, test } from "vitest";
import { programs } from "../../../scripts/programs.js";
import { startApp } from "../../support/app.ts";
import { eventually, expectAccessible, openPage } from "../../support/browser.ts";
import { rateLimited, release, startGitHub } from "../../support/github.ts";
import { startNpm } from "../../support/npm.ts";
import { OAUTH_APP, oauthRoutes } from "../../support/oauth.ts";
import { scratch } from "../../support/scratch.ts";

const MAJOR = `### Breaking
- \`light()\` returns a promise (#12) :tada:

  \`\`\`js
  const flame = await light("amber"); // waits
  \`\`\`
### Changed
- Drop Node 16
### Added
- A dimmer
  - [x] by day

  | Level | Lux |
  | --- | --- |
  | 1 | 40 |

  <details><summary>How</summary>Turn it.</details>
### Security
- Seal the tank
### Deprecated
- The candle holder
### Dependencies
- Bump glass from 1.0.0 to 2.0.0`;
const HOSTILE = `- <script>alert(1)</script> <img src=x onerror=alert(2)> <iframe src="javascript:alert(3)"></iframe>
- [one](javascript:alert(4)) <a href="javascript:alert(5)" onclick="alert(6)" id="app" style="position:fixed">two</a>`;

const releases = [
  release("v2.0.0", MAJOR),
  release("v2.0.0-rc.1", "- Try it"),
  release("v1.1.0", "### Fixed\n- The flicker"),
  release("v1.0.1", ""),
  release("v1.0.0"),
];
const REPORT = "/compare?source=acme/lantern&from=1.0.0&to=latest";
const CROWDED = "acme-lighting-company/storm-lantern";
let github, app;

const heading = (page, name) => page.getByRole("heading", { name }).waitFor();
const press = (page, name) => page.getByRole("button", { name }).click();
const box = (page, name) => page.getByRole("combobox", { name, exact: true });
const changesOf = (page) => page.locator(".changelens-note > p:first-child").allInnerTexts();
const queryOf = (page) => new URL(page.url()).search;

async function openReport(options) {
  const page = await openPage(app.url + REPORT, options);
  await heading(page, "Breaking changes");
  return page;
}

describe.skipIf(!programs.browser)("the web app", () => {
  beforeAll(async () => {
    github = await startGitHub(
      {
        "acme/lantern": { releases, description: "It shines", files: { "UPGRADING.md": "Steps" } },
        "acme/hostile": { releases: [release("v1.0.0", HOSTILE, { html_url: "javascript:alert(7)" })] },
        "acme/parts": { releases: [release("wick@1.0.0"), release("oil@3.0.0")] },
        "acme/secret": { releases, readers: ["token-of-keeper"] },
        "acme/slow": { releases },
        "acme/busy": { releases },
        "acme/long": {
          releases: [release("v1.0.0", Array.from({ length: 60 }, (_, index) => `- Fix fault ${index}`).join("\n"))],
        },
        "acme/silent": {},
        [CROWDED]: {
          releases: [release("v2.1.0", "- `trim()` now returns `null`\n- Document the lid\n- Speed up"), ...releases],
          files: { "UPGRADING.md": "Steps" },
        },
      },
      { routes: oauthRoutes() },
    );
    const npm = await startNpm({ torch: { repository: "acme/lantern", versions: { "1.1.0": {}, "2.0.0": {} } } });
    const cwd = scratch({
      "package.json": { name: "shed", dependencies: { torch: "1" } },
      "node_modules/torch/package.json": { name: "torch", version: "1.1.0" },
      "index.js": 'import { light } from "torch";\nlight();',
    });
    app = await startApp([], { cwd, env: { ...github.env, ...npm.env, ...OAUTH_APP, GITHUB_SERVER_URL: github.url } });
  });
  beforeEach(() => {
    github.intercept = undefined;
  });

  test("leads from a search to a link to share, by keyboard alone", async () => {
    const page = await openPage(app.url);
    await box(page, "Repository or package").pressSequentially("lant");
    await page.getByRole("option", { name: /acme\/lantern.*It shines/ }).waitFor();
    await expectAccessible(page);
    for (const key of ["ArrowDown", "Enter"]) await page.keyboard.press(key);
    await heading(page, "acme/lantern 2.0.0-rc.1 → 2.0.0");

    for (const key of ["Tab", "Tab", "ArrowDown"]) await page.keyboard.press(key);
    await page.getByRole("option", { name: "2.0.0-rc.1 prerelease 2024-05-06" }).waitFor();
    await expectAccessible(page);
    await page.keyboard.type("1.0");
    await eventually(() => page.getByRole("option").locator("b").allInnerTexts()).toEqual(["1.0.1", "1.0.0", "1.1.0"]);
    for (const key of ["ArrowDown", "ArrowDown", "Enter", "Tab"]) await page.keyboard.press(key);
    await page.keyboard.type("latest\n");
    await heading(page, "acme/lantern 1.0.0 → 2.0.0");

    await page.getByRole("button", { name: "Copy link" }).press("Enter");
    await eventually(() => page.evaluate("navigator.clipboard.readText()")).toBe(app.url + REPORT);
    expect(await page.title()).toBe("acme/lantern 1.0.0 → latest · changelens");
    await page.goBack();
    await eventually(() => box(page, "To").inputValue()).toBe("2.0.0");
  });

  test("shows the summary, the warnings and every kind of note", async () => {
    const page = await openReport();
    expect((await changesOf(page)).slice(0, 2)).toEqual([
      "light() returns a promise (#12) 🎉",
      "Drop Node 16 Implied: drops a runtime",
    ]);
    await page.getByRole("img", { name: /Breaking changes are in 2\.0\.0 \(2\)/ }).waitFor();
    for (const text of ["1.0.1 was published without notes.", "UPGRADING.md", "☑ by day"])
      await page.getByText(text).waitFor();
    for (const part of [
      "pre .hljs-keyword",
      "td",
      "details summary",
      'a[href$="/issues/12"]',
      'a.changelens-version[href$="/tag/v2.0.0"]',
    ])
      await page.locator(part).first().waitFor();
    expect(await page.getByText("Bump glass").count()).toBe(0);
    await press(page, "Dependencies 1");
    await page.getByText("Bump glass").waitFor();
    await expectAccessible(page);
  });

  test.each([
    [1280, 720],
    [375, 667],
  ])("has the first breaking change on the first screen at %i×%i, and the range on one line", async (width, height) => {
    const page = await openPage(`${app.url}/compare?source=${CROWDED}&from=0.9.0&to=2.1.0`, {
      viewport: { width, height },
    });
    await heading(page, "Breaking changes");
    for (const part of [".changelens-warning", ".changelens-notice a"]) await page.locator(part).first().waitFor();
    const first = await page.locator(".changelens-breaking .changelens-note > p").first().boundingBox();
    expect(first.y + first.height).toBeLessThan(height);
    const linesOfRange = await page.locator(".changelens-range").evaluate((range) => {
      return Math.round(range.getBoundingClientRect().height / Number.parseFloat(getComputedStyle(range).lineHeight));
    });
    expect(linesOfRange).toBe(1);
    await expectAccessible(page);
  });

  test("lists what is worth a look after the breaking changes, and tags it in its category", async () => {
    const page = await openPage(`${app.url}/compare?source=${CROWDED}&from=1.1.0&to=2.1.0`);
    await heading(page, "Worth a look");
    expect((await page.getByRole("heading", { level: 2 }).allInnerTexts()).slice(0, 2)).toEqual([
      expect.stringContaining("Breaking changes"),
      expect.stringContaining("Worth a look"),
    ]);
    expect(await page.locator(".changelens-findings li").allInnerTexts()).toEqual(["2.1.0 trim() now returns null"]);
    expect(await changesOf(page)).toContain("trim() now returns null Worth a look");
    await expectAccessible(page);
  });

  test("keeps its filters and grouping in the address", async () => {
    const page = await openReport();
    await press(page, "2 breaking");
    await press(page, "By release");
    await page.getByRole("searchbox").fill("NODE");
    await eventually(() => queryOf(page)).toMatch(/&only=breaking&by=release&q=NODE$/);
    await page.reload();
    await heading(page, "2.0.0 2024-05-06");
    expect(await changesOf(page)).toEqual([expect.stringContaining("Drop Node 16")]);
    await expectAccessible(page);
    await page.getByRole("searchbox").fill("no such thing");
    await page.getByText("No change matches the filter.").waitFor();
  });

  test("remembers what was handled, in any range", async () => {
    const page = await openReport();
    await page.getByRole("checkbox", { name: "Drop Node 16" }).check();
    await page.goto(`${app.url}/compare?repo=acme/lantern&from=v1.1.0&to=latest`);
    await page.getByText("1 of 2 handled").waitFor();
    expect(await page.getByRole("checkbox", { name: "Drop Node 16" }).isChecked()).toBe(true);
    expect(await page.evaluate("localStorage['changelens:handled:acme/lantern']")).toMatchInlineSnapshot(
      `"["2.0.0 1bbltan"]"`,
    );
    await expectAccessible(page);
  });

  test("copies and downloads the report as Markdown", async () => {
    const page = await openReport();
    await press(page, "Copy as Markdown");
    const [download] = await Promise.all([page.waitForEvent("download"), press(page, "Download")]);
    const markdown = readFileSync(await download.path(), "utf8");
    expect([download.suggestedFilename(), markdown.split("\n")[0]]).toEqual([
      "acme-lantern-1.0.0-2.0.0.md",
      "# acme/lantern 1.0.0 → 2.0.0",
    ]);
    expect(await page.evaluate("navigator.clipboard.readText()")).toBe(markdown);
  });

  test("shows the rest of a long list on request", async () => {
    const page = await openPage(`${app.url}/compare?source=acme/long`);
    await press(page, "Show the other 35 changes");
    await eventually(() => changesOf(page)).toHaveLength(60);
  });

  test("fits a phone, keeps the chosen theme, and asks no one else for anything", async () => {
    const page = await openPage(null, { viewport: { width: 320, height: 700 } });
    const origins = new Set();
    page.on("request", (request) => origins.add(new URL(request.url()).origin));
    await page.goto(app.url + REPORT);
    await press(page, "Switch to the dark theme");
    await page.reload();
    await heading(page, "Breaking changes");
    expect(await page.evaluate("getComputedStyle(document.body).colorScheme")).toBe("dark");
    expect(await page.evaluate("document.documentElement.scrollWidth")).toBeLessThanOrEqual(320);
    expect([...origins]).toEqual([app.url]);
  });

  test("leaves hostile notes inert, even without its policy", async () => {
    const page = await openPage(`${app.url}/compare?source=acme/hostile`, { bypassCSP: true });
    await page.getByText("<script>alert(1)</script>").click();
    await page.getByText("two").click();
    expect(
      await page
        .locator("main :is(script, iframe, #app, [onerror], [onclick], [href^=javascript], .changelens-note [style])")
        .count(),
    ).toBe(0);
  });

  test("asks which package of a monorepo", async () => {
    const page = await openPage(`${app.url}/compare?source=acme/parts`);
    await heading(page, "Choose a package");
    await expectAccessible(page);
    await box(page, "Package").click();
    await page.getByRole("option", { name: "oil" }).click();
    await heading(page, "oil 3.0.0");
  });

  test("lists the project's dependencies, each from its installed version", async () => {
    const page = await openPage(app.url);
    await page.getByRole("link", { name: "torch 1.1.0" }).click();
    await heading(page, "torch 1.1.0 → 2.0.0");
  });

  test("reviews all of the project's upgrades, and shows where they touch its code", async () => {
    const page = await openPage(app.url);
    await page.getByRole("link", { name: "Review all upgrades" }).click();
    await press(page, "torch");
    await heading(page, "Breaking changes mentioned in your code");
    await page.getByText("index.js:2").waitFor();
    await expectAccessible(page);
    await press(page, "Latest patch");
    await page.getByText("No newer versions were found.").waitFor();
  });

  test("takes a pasted address of a comparison", async () => {
    const page = await openPage(app.url);
    await box(page, "Repository or package").fill("https://github.com/acme/lantern/compare/v1.0.1...v1.1.0");
    await page.keyboard.press("Enter");
    await heading(page, "acme/lantern 1.0.1 → 1.1.0");
  });

  test("reads a pasted changelog in the browser", async () => {
    const page = await openPage(app.url);
    await page.route("**/api/**", (route) => route.abort());
    await page.getByLabel("Paste or drop a changelog").fill("## 2.0.0\n- Drop Node 16\n## 1.0.0\n- First light");
    await press(page, "Read it");
    await box(page, "From").click();
    await page.getByRole("option", { name: "1.0.0" }).click();
    await page.reload();
    await heading(page, "Pasted changelog 1.0.0 → 2.0.0");
  });

  test("reads a dropped file however it was saved, and refuses one that is no text", async () => {
    const page = await openPage(app.url);
    async function drop(bytes) {
      const dataTransfer = await page.evaluateHandle(
        (content) => {
          const transfer = new DataTransfer();
          transfer.items.add(new File([new Uint8Array(content)], "NEWS.md"));
          return transfer;
        },
        [...bytes],
      );
      await page.getByRole("textbox").dispatchEvent("drop", { dataTransfer });
    }
    await drop([1, 2, 3, 0, 0, 0, 4, 5]);
    await page.getByText("NEWS.md is not a text file.").waitFor();
    await drop(Buffer.from("## 1.0.0\r\n- Café\r\n", "latin1"));
    await eventually(() => changesOf(page)).toEqual(["Café"]);
  });

  test("says when a chosen file's code page is a guess", async () => {
    const page = await openPage(app.url);
    const buffer = Buffer.from([...Buffer.from("## 1.0.0\n- "), 0xcf, 0xf0, 0xe8, 0xe2, 0xe5, 0xf2]);
    await page.getByLabel("Choose a file").setInputFiles({ name: "NEWS.md", mimeType: "text/plain", buffer });
    expect(await page.getByText("NEWS.md is not UTF-8").textContent()).not.toContain("--");
  });

  test("signs in for a private repository, and out again", async () => {
    const page = await openPage(`${app.url}/compare?source=acme/secret`);
    await page.getByRole("link", { name: "Sign in to see private repositories" }).click();
    await heading(page, "Breaking changes");
    await page.getByText("keeper").waitFor();
    expect(await page.evaluate("document.cookie")).toBe("");
    await page.setViewportSize({ width: 320, height: 700 });
    expect(await page.evaluate("document.documentElement.scrollWidth")).toBeLessThanOrEqual(320);
    await press(page, "Sign out");
    await heading(page, "Not found");
  });

  test.each([
    ["/compare?source=acme/absent", "Not found"],
    ["/compare?source=acme/silent", "No release notes found"],
    ["/compare?source=acme/lantern&from=2.0.0&to=latest", "Nothing to compare"],
    ["/compare?source=acme/lantern&from=2.0.0&to=1.0.0", "The versions are the wrong way round"],
    ["/paste", "The pasted changelog is not here"],
    ["/nowhere", "There is no such page"],
  ])("at %s says: %s", async (path, title) => {
    const page = await openPage(app.url + path);
    await heading(page, title);
    await expectAccessible(page);
  });

  test("says when a search finds nothing", async () => {
    const page = await openPage(app.url);
    await box(page, "Repository or package").fill("zzzz");
    await page.getByText("Nothing was found.").waitFor();
    await expectAccessible(page);
  });

  test("shows that it is loading", async () => {
    let letGo;
    const held = new Promise((resolve) => {
      letGo = resolve;
    });
    github.intercept = () => held;
    const page = await openPage(`${app.url}/compare?source=acme/slow`);
    await page.getByText("Reading the release notes").waitFor();
    await expectAccessible(page);
    letGo();
    await heading(page, "Breaking changes");
  });

  test("says when it is offline, and recovers by itself", async () => {
    const page = await openReport();
    await page.context().setOffline(true);
    await box(page, "From").fill("1.1.0");
    await page.keyboard.press("Enter");
    await heading(page, "You are offline");
    await expectAccessible(page);
    await page.context().setOffline(false);
    await heading(page, "acme/lantern 1.1.0 → 2.0.0");
  });

  test("says when a rate limit resets, and offers to sign in", async () => {
    github.intercept = ({ url, headers }) =>
      url.pathname.includes("busy") && !headers.authorization ? rateLimited(20) : undefined;
    const page = await openPage(`${app.url}/compare?source=acme/busy`);
    await page.getByText("in 20 minutes").waitFor();
    await expectAccessible(page);
    await page.getByRole("link", { name: "Sign in for a higher limit" }).click();
    await heading(page, "Breaking changes");
  });
});
