import { existsSync } from "node:fs";
import { delimiter, join } from "node:path";

const BROWSERS = ["chromium", "chromium-browser", "google-chrome", "google-chrome-stable", "chrome"];
const USUAL_BROWSERS = [
  "/Applications/Google Chrome.app/Contents/MacOS/Google Chrome",
  "C:\\Program Files\\Google\\Chrome\\Application\\chrome.exe",
];

function onPath(names) {
  const folders = (process.env.PATH ?? "").split(delimiter);
  return names.flatMap((name) => folders.map((folder) => join(folder, name))).find((path) => existsSync(path));
}

/** The programs that some tests and benchmarks need, each undefined if the machine lacks it. */
export const programs = {
  browser: process.env.CHROME_PATH || onPath(BROWSERS) || USUAL_BROWSERS.find((path) => existsSync(path)),
  actionlint: onPath(["actionlint", "actionlint.exe"]),
  redis: onPath(["redis-server", "redis-server.exe"]),
};

/** Starts Chrome so that it can reach loopback and nothing else. */
export async function launchBrowser() {
  const { chromium } = await import("playwright-core");
  const args = [
    "--disable-gpu",
    "--no-proxy-server",
    "--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE 127.0.0.1, EXCLUDE localhost",
  ];
  return chromium.launch({ executablePath: programs.browser, args });
}
