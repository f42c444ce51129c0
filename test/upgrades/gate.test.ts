import { describe, expect, test } from "vitest";
import { upgrades } from "../../src/upgrades/index.ts";
import { renderReview } from "../../src/upgrades/render/index.ts";
import { runCli } from "../support/cli.ts";
import { createClipboard } from "../support/clipboard.ts";
import { isolatedEnv } from "../support/environment.ts";
import { createRepo } from "../support/git.ts";
import { scratch } from "../support/scratch.ts";

const GATE = ["upgrades", "--fail-on", "breaking"];
const MANIFEST = { "package.json": { dependencies: { other: "1" } } };

describe("--fail-on does not pass blind", () => {
  test.concurrent.each([
    [{ "requirements.txt": "other>=1.0\n" }, "not checked (other)"],
    [{ "requirements.txt": "git+https://me:secret@x.example/me/other.git@v1\n" }, "not checked (other)"],
    [{ "requirements.txt": "other @ https://x.example/other.zip\n" }, "not checked (other)"],
    [{ "requirements.txt": "" }, "Nothing was checked"],
    [{ "yarn.lock": "", ...MANIFEST }, "not checked (other)"],
  ])("on %j", async (files, reason) => {
    const { status, stdout, stderr } = await runCli(GATE, { cwd: scratch(files) });
    expect([status, stderr]).toEqual([1, expect.stringContaining(reason)]);
    expect(stdout).toContain("Nothing was checked.");
  });

  test.concurrent.each(["<html>Not found</html>", "404: Not Found", '{"error":"a/b"}'])(
    "on the text %s",
    async (text) => {
      const { status, stderr } = await runCli(GATE, { cwd: scratch({ "requirements.txt": text }) });
      expect([status, stderr]).toEqual([1, expect.stringContaining("requirements.txt is malformed")]);
    },
  );

  test.concurrent.each([
    { "requirements.txt": "pinned==1.0\nother>=1.0\n" },
    { "requirements.txt": "pinned==1.0\n", ...MANIFEST },
  ])("on a part of %j, unless that is excluded", async (files) => {
    const cwd = createRepo(["chore: start"], { files }).path;
    const args = [...GATE, "--since", "HEAD"];
    expect(await runCli(args, { cwd })).toMatchObject({
      status: 1,
      stdout: expect.stringContaining("1 package has no locked release"),
    });
    expect((await runCli([...args, "--exclude", "other"], { cwd })).status).toBe(0);
  });
});

const cwd = scratch({ "requirements.txt": "" });

test.skipIf(process.platform !== "linux")("--copy", async () => {
  const { env, read } = createClipboard();
  const { stdout } = await runCli(["upgrades", "--copy"], { cwd, env });
  expect(read()).toBe(stdout);
});

test("the library refuses wrong options", async () => {
  const options = { cwd, env: isolatedEnv() };
  for (const wrong of [{ names: "a" }, { exclude: [1] }, { all: "no" }, { since: 1 }, { cwd: 1 }, { name: ["a"] }])
    await expect(upgrades({ ...options, ...wrong })).rejects.toMatchObject({ code: "bad-option" });
  const review = await upgrades(options);
  for (const args of [[{}], [review, {}], [review, "html", null], [review, "terminal", { width: "wide" }]])
    expect(() => renderReview(...args)).toThrow(expect.objectContaining({ code: "bad-option" }));
});
