import axe from "axe-core";
import { afterAll, expect, onTestFinished } from "vitest";
import { launchBrowser } from "../../scripts/programs.js";

let launched;
afterAll(async () => (await launched)?.close());

/** A page in a browser profile of its own. An error in its scripts, or a breach of its policy, fails the test. */
export async function openPage(url, options = {}) {
  launched ??= launchBrowser();
  const context = await (await launched).newContext({ permissions: ["clipboard-read", "clipboard-write"], ...options });
  context.setDefaultTimeout(20_000);
  const page = await context.newPage();
  const faults = [];
  page.on("pageerror", (error) => faults.push(error.message));
  page.on("dialog", (dialog) => faults.push(`A script ran: ${dialog.message()}`) && dialog.dismiss());
  page.on("console", (message) => {
    if (/error|warning/.test(message.type()) && !message.text().startsWith("Failed to load"))
      faults.push(message.text());
  });
  onTestFinished(async () => {
    await context.close();
    expect(faults).toEqual([]);
  });
  if (url) await page.goto(url);
  return page;
}

/** Waits for what a function reads from the page to be as expected. */
export const eventually = (read) => expect.poll(read, { timeout: 20_000 });

export async function expectAccessible(page) {
  await page.evaluate(axe.source);
  for (const colorScheme of ["light", "dark"]) {
    await page.emulateMedia({ colorScheme });
    const { violations } = await page.evaluate("axe.run({ preload: false })");
    const found = violations.flatMap(({ id, nodes }) =>
      nodes.map((node) => `${colorScheme} ${id}: ${node.html} ${node.failureSummary}`),
    );
    expect(found).toEqual([]);
  }
}
