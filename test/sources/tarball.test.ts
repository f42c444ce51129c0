import { gunzipSync, gzipSync } from "node:zlib";
import { describe, expect, test } from "vitest";
import { runCli } from "../support/cli.ts";
import { packInstalled, startNpm, tarballOf } from "../support/npm.ts";
import { textsOf, userWith } from "../support/reports.ts";
import { scratch } from "../support/scratch.ts";

const CHANGELOG = "## 900.0.0\n\n- **Breaking:** Remove the wick\n\n## 1.0.0\n\n- First light\n";

describe.each(["date-fns", "highlight.js", "undici", "yaml"])("what npm packs of %s", (name) => {
  test("is read to its end, and fails the gate", async () => {
    const { tarball, entryCount } = await packInstalled(name, { "CHANGELOG.md": CHANGELOG });
    expect(entryCount).toBeGreaterThan(150);
    const { env } = await startNpm({ [name]: { versions: { "1.0.0": {}, "900.0.0": { tarball } } } });
    const cwd = scratch({
      "package.json": { dependencies: { [name]: "1" } },
      [`node_modules/${name}/package.json`]: { name, version: "1.0.0" },
    });
    const { status, stdout } = await runCli(["upgrades", "--fail-on", "breaking"], { cwd, env });
    expect(stdout).toContain("Remove the wick");
    expect(status).toBe(3);
  });
});

describe("a damaged tarball", async () => {
  const whole = await tarballOf({ "CHANGELOG.md": CHANGELOG });
  const tar = gunzipSync(whole);
  const read = async (tarball) =>
    userWith((await startNpm({ lantern: { versions: { "900.0.0": { tarball } } } })).env).compare("lantern");

  test.each([
    ["cut inside the compressed stream", whole.subarray(0, whole.length / 2)],
    ["cut inside a file before the changelog", gzipSync(tar.subarray(0, 30_000))],
    ["cut inside the changelog", gzipSync(tar.subarray(0, tar.indexOf("## 1.0.0")))],
    ["not compressed", tar],
  ])("%s is an error", async (_, tarball) => {
    await expect(read(tarball)).rejects.toMatchObject({ code: "bad-reply" });
  });

  test("differs from a whole one", async () => {
    expect(textsOf(await read(whole))).toEqual(["**Breaking:** Remove the wick"]);
  });
});
