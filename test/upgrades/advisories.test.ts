import { describe, expect, test } from "vitest";
import { render, renderReview, upgrades } from "../../src/index.ts";
import { runCli } from "../support/cli.ts";
import { CLOSED, isolatedEnv } from "../support/environment.ts";
import { advisory, startOsv } from "../support/osv.ts";
import { codesOf, userWith } from "../support/reports.ts";
import { scratch } from "../support/scratch.ts";
import { SHOP, startShopServices } from "../support/shop.ts";

const CRITICAL = [{ type: "CVSS_V3", score: "CVSS:3.1/AV:N/AC:L/PR:N/UI:N/S:U/C:H/I:H/A:H" }];
const RECORDS = [
  advisory("GHSA-old1", "npm lantern 1.0.0", { aliases: ["CVE-2024-1"] }),
  advisory("OSV-2024-9", "npm lantern 1.0.0", { aliases: ["CVE-2024-1"], database_specific: undefined }),
  advisory("OSV-2024-7", "npm lantern 1.0.0 2.0.0", { severity: CRITICAL, database_specific: undefined }),
  advisory("GHSA-gone", "npm lantern 2.0.0", { withdrawn: "2025-01-01T00:00:00Z" }),
  advisory("GHSA-new1", "npm oil 1.0.1"),
  advisory("MAL-2025-1", "npm silent 1.1.0", { severity: undefined, database_specific: {} }),
];

const shop = await startShopServices();
const osv = await startOsv(RECORDS, { pageSize: 2 });
const env = { ...shop.env, ...osv.env };
const cwd = scratch(SHOP);
const review = await upgrades({ cwd, env: isolatedEnv(env) });
const run = (args, more) => runCli(["upgrades", ...args.split(" ")], { cwd, env: { ...env, ...more } });

test("an upgrade tells what it fixes and what remains, once for each flaw", () => {
  expect(review.upgrades.find(({ name }) => name === "lantern").advisories).toMatchObject([
    { id: "OSV-2024-7", severity: "critical", status: "remains" },
    {
      id: "GHSA-old1",
      aliases: ["CVE-2024-1", "OSV-2024-9"],
      summary: "Open redirect in lantern",
      severity: "moderate",
      url: "https://osv.dev/vulnerability/GHSA-old1",
      status: "fixed",
    },
  ]);
});

test("a malicious version stands above one with a new advisory, and both above breaking changes", () => {
  expect(review.upgrades.map(({ name, verdict }) => `${name} ${verdict}`)).toEqual([
    "silent vulnerable",
    "oil vulnerable",
    "lantern review",
    "wick review",
  ]);
});

test.each(["terminal", "markdown", "html"])("the verdict leads in %s", (format) => {
  const output = renderReview(review, format, { width: 120 });
  expect(output).toMatch(/2 are vulnerable, 2 need reading.*malicious.*MAL-2025-1.*GHSA-new1.*GHSA-old1/s);
});

test("compare shows the same for a registry's package", async () => {
  const report = await userWith(env).compare("npm:lantern", "1.0.0..2.0.0");
  expect(report.advisories).toEqual(review.upgrades[2].advisories);
  expect(render(report, "markdown")).toContain("GHSA-old1");
});

test("both versions of every upgrade go in one batch, and a second run asks nothing", async () => {
  const own = await startOsv(RECORDS);
  const options = { cwd, env: isolatedEnv({ ...shop.env, ...own.env }) };
  await upgrades(options);
  expect(own.paths().filter((path) => path.includes("querybatch"))).toHaveLength(1);
  expect(own.asked()).toEqual(expect.arrayContaining(["npm oil 1.0.0", "npm oil 1.0.1"]));
  own.requests.length = 0;
  await upgrades(options);
  expect(own.requests).toEqual([]);
});

describe("no name is sent", () => {
  test("with --no-advisories", async () => {
    osv.requests.length = 0;
    const { upgrades: found } = JSON.parse((await run("--no-advisories --format json")).stdout);
    expect([found[0].advisories, osv.requests]).toEqual([null, []]);
  });

  test("of a package from a scope's own registry", async () => {
    const own = await startOsv();
    const files = {
      ".npmrc": `@acme:registry=${CLOSED}`,
      "package-lock.json": JSON.stringify(SHOP["package-lock.json"]).replaceAll("wick", "@acme/wick"),
    };
    await upgrades({ cwd: scratch(files), env: isolatedEnv({ ...shop.env, ...own.env }) });
    expect(own.asked()).toContain("npm oil 1.0.0");
    expect(own.asked().join()).not.toContain("wick");
  });

  test("when the default registry is not the public one, and OSV_API_URL is not set", async () => {
    // Should a name be sent after all, the proxy keeps it on this machine.
    const unset = { ...shop.env, OSV_API_URL: "", HTTPS_PROXY: CLOSED };
    const result = await upgrades({ cwd, env: isolatedEnv(unset) });
    expect(result.warnings).toEqual([{ code: "advisories-skipped", message: expect.stringContaining("OSV_API_URL") }]);
  });
});

test.each([
  ["oil --fail-on vulnerable", 3],
  ["lantern --fail-on vulnerable", 0],
  ["lantern --fail-on security", 3],
  ["wick --fail-on security", 0],
])("%s exits with %i", async (args, status) => expect((await run(args)).status).toBe(status));

test("without OSV the review goes on with a warning, and only --fail-on vulnerable fails", async () => {
  const down = { OSV_API_URL: CLOSED };
  const passed = await run("oil --fail-on breaking --format json", down);
  expect([passed.status, codesOf(JSON.parse(passed.stdout))]).toEqual([0, ["advisories-unavailable"]]);
  expect((await run("oil --fail-on vulnerable", down)).status).toBe(1);
});
