import { expect, test } from "vitest";
import { programs } from "../../../scripts/programs.js";
import { startApp } from "../../support/app.ts";
import { eventually, expectAccessible, openPage } from "../../support/browser.ts";
import { advisory, startOsv } from "../../support/osv.ts";
import { scratch } from "../../support/scratch.ts";
import { npmLock } from "../../support/shop.ts";
import { startTypedServices } from "../../support/typed.ts";

test.skipIf(!programs.browser)("a review shows verdicts, advisories and broken lines, and filters them", async () => {
  const { env } = await startTypedServices();
  const osv = await startOsv([advisory("GHSA-old1", "npm lantern 1.0.0"), advisory("GHSA-new1", "npm wick 2.0.0")]);
  const cwd = scratch({
    "package-lock.json": npmLock({ lantern: "1.0.0", wick: "1.0.0", plain: "1.0.0" }),
    "src/app.ts": 'import * as lamp from "lantern";\nlamp.dim();\nlamp.flicker();\nlamp.open().size;\n',
  });
  const app = await startApp([], { cwd, env: { ...env, ...osv.env } });
  const page = await openPage(`${app.url}/upgrades`);
  const shown = () => page.locator("main").innerText();
  await eventually(shown).toMatch(/1 is vulnerable, 1 breaks your code, 1 needs reading.*wick.*lantern.*plain/s);

  await page.getByRole("button", { name: "1 break your code" }).click();
  await eventually(shown).not.toContain("wick");
  await page.getByRole("button", { name: "lantern" }).click();
  await eventually(shown).toMatch(/src\/app\.ts:2.*lamp\.dim\(\);.*Remove dim\(\).*Not mentioned.*GHSA-old1/s);
  await expectAccessible(page);
  expect(page.url()).toContain("verdict=breaks");
});
