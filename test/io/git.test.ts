import { existsSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { Git } from "../../src/io/git.ts";
import { isolatedEnv } from "../support/environment.ts";
import { createRepo } from "../support/git.ts";
import { scratch } from "../support/scratch.ts";

const gitIn = (cwd, env = {}) => new Git({ cwd, env: isolatedEnv(env) });

test("resolves a tag to its commit", async () => {
  const repo = createRepo();
  const hash = repo.commit("First");
  repo.tag("v1.0.0", { message: "One" });
  expect(await gitIn(repo.path).resolve("v1.0.0")).toBe(hash);
  expect(await gitIn(repo.path).root()).toBe(repo.path);
});

test("reads a file as it was, from a subfolder too", async () => {
  const repo = createRepo([
    { commit: "First", tag: "old", files: { "app/a.txt": "one" } },
    { commit: "Second", files: { "app/a.txt": "two", "app/b.txt": "new" } },
  ]);
  const git = gitIn(join(repo.path, "app"));
  expect(String(await git.fileAt("old", "a.txt"))).toBe("one");
  expect(await git.fileAt("old", "b.txt")).toBeNull();
  expect(await git.fileAt("old", "c.txt")).toBeNull();
});

test.each(["nope", "--output=written", "^HEAD", "HEAD\nHEAD", ""])("%j is an unknown ref", async (ref) => {
  const repo = createRepo(["First"]);
  await expect(gitIn(repo.path).resolve(ref)).rejects.toMatchObject({ code: "unknown-ref" });
  expect(existsSync(join(repo.path, "written"))).toBe(false);
});

test("names the cause of a failure", async () => {
  await expect(gitIn(scratch()).resolve("HEAD")).rejects.toMatchObject({ code: "not-a-repository" });
  await expect(gitIn(createRepo().path).resolve("HEAD")).rejects.toMatchObject({ code: "no-commits" });
  await expect(gitIn(createRepo().path).run(["tag", "v1"])).rejects.toThrow(/^git tag failed: .*HEAD/);
  await expect(gitIn(scratch(), { PATH: scratch() }).root()).rejects.toThrow("git could not be started");
});

test("the log is UTF-8 whatever the user has set", async () => {
  const repo = createRepo(["Café"]);
  repo.git("config", "i18n.logOutputEncoding", "ISO-8859-1");
  expect(await gitIn(repo.path).run(["log", "--format=%s"])).toBe("Café\n");
});
