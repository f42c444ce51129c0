import { chmodSync, readFileSync } from "node:fs";
import { delimiter, join } from "node:path";
import { describe, expect, test } from "vitest";
import { readStats } from "../../src/history/commits.ts";
import { localGit, readHistory } from "../../src/history/read.ts";
import { isolatedEnv } from "../support/environment.ts";
import { contentsOf, importCommits, REMOTE, reportOf } from "../support/generate.ts";
import { createRepo } from "../support/git.ts";
import { scratch } from "../support/scratch.ts";

const tagged = (commit, tag) => ({ commit, tag });

describe("releases", () => {
  test("a commit belongs to the release that merged it, whenever it was written", async () => {
    const repo = createRepo(["base"]);
    repo.switch("side", "main");
    repo.commit("early");
    repo.switch("main");
    repo.commit("first", { tag: "v1.0.0" });
    repo.merge("side");
    repo.tag("v1.1.0");
    expect(await contentsOf(repo)).toEqual([
      ["1.1.0", "early"],
      ["1.0.0", "first", "base"],
    ]);
  });

  test("a maintenance branch has its own releases, and keeps them once merged", async () => {
    const repo = createRepo([tagged("base", "v1.0.0"), tagged("next", "v2.0.0")], { remote: REMOTE });
    repo.switch("1.x", "v1.0.0");
    repo.commit("backport", { tag: "v1.0.1" });
    expect(await contentsOf(repo)).toEqual([
      ["1.0.1", "backport"],
      ["1.0.0", "base"],
    ]);
    repo.switch("main");
    repo.merge("1.x");
    expect(await contentsOf(repo)).toEqual([
      ["2.0.0", "next"],
      ["1.0.1", "backport"],
      ["1.0.0", "base"],
    ]);
    expect((await reportOf(repo)).releases[0].url).toBe(`${REMOTE}/compare/v1.0.0...v2.0.0`);
  });

  test("a lower version that is tagged later takes nothing from the one before it", async () => {
    const repo = createRepo([tagged("one", "v9.0.0"), tagged("two", "v1.0.0")]);
    expect(await contentsOf(repo)).toEqual([
      ["9.0.0", "one"],
      ["1.0.0", "two"],
    ]);
  });

  test("other spellings, moving tags and tags that are no versions make no release", async () => {
    const repo = createRepo([
      tagged("one", ["v1.2.3", "1.2.3", "v1", "v1.2", "stable"]),
      tagged("two", ["sprint/12", "2024-03-09", "1.x"]),
    ]);
    repo.git("tag", "v3.0.0", "HEAD^{tree}");
    expect(await contentsOf(repo)).toEqual([
      ["unreleased", "two"],
      ["1.2.3", "one"],
    ]);
  });

  test("two versions on one commit are two releases, or one when rolled up", async () => {
    const repo = createRepo([
      tagged("one", "v1.0.0-rc.1"),
      tagged("two", ["v1.0.0-rc.2", "v1.0.0"]),
      tagged("three", "v1.1.0-rc.1"),
    ]);
    expect(await contentsOf(repo)).toEqual([
      ["1.1.0-rc.1", "three"],
      ["1.0.0"],
      ["1.0.0-rc.2", "two"],
      ["1.0.0-rc.1", "one"],
    ]);
    expect(await contentsOf(repo, { range: "v1.0.0-rc.2..v1.0.0" })).toEqual([["1.0.0"]]);
    expect(await contentsOf(repo, { rollUp: true })).toEqual([
      ["1.1.0-rc.1", "three"],
      ["1.0.0", "two", "one"],
    ]);
    expect(await contentsOf(repo, { rollUp: true, unreleased: true, release: "auto" })).toEqual([["1.1.0", "three"]]);
  });

  test("a release has its tag's date, or its committer's, in their own time zone", async () => {
    const repo = createRepo(["one"]);
    repo.tag("inner", { message: "Inner" });
    repo.git("-c", "advice.nestedTag=false", "tag", "--annotate", "--message=Outer", "v0.9.0", "inner");
    repo.commit("two");
    repo.tag("v1.0.0", { message: "One", date: "2024-08-06T23:30:00-08:00" });
    repo.commit("three", { date: "2024-09-10T00:20:00+13:00", tag: "v1.1.0" });
    const { releases } = await reportOf(repo, { env: { TZ: "Asia/Tokyo" } });
    expect(releases.map(({ date }) => date)).toEqual(["2024-09-10", "2024-08-06", "2024-01-01"]);
  });
});

describe("selecting", () => {
  const repo = createRepo([
    tagged("one", "v1.0.0"),
    "two",
    tagged("three", "v1.1.0"),
    tagged("four", "v2.0.0"),
    "five",
  ]);

  test.each([
    [{ range: "v1.0.0..v1.1.0" }, [["1.1.0", "three", "two"]]],
    [{ range: "1..2" }, [["2.0.0", "four"]]],
    [
      { range: "1.1.0.." },
      [
        ["unreleased", "five"],
        ["2.0.0", "four"],
      ],
    ],
    [{ range: "..1.0.0" }, [["1.0.0", "one"]]],
    [{ range: "1.1.0" }, [["1.1.0", "three", "two"]]],
    [{ range: "latest" }, [["2.0.0", "four"]]],
    [{ range: "HEAD~3..HEAD~2" }, [["1.1.0", "three"]]],
    [{ range: "v1.0.0..main~3" }, [["unreleased", "two"]]],
    [{ latest: true }, [["2.0.0", "four"]]],
    [{ unreleased: true }, [["unreleased", "five"]]],
    [{ unreleased: true, release: "v2.5.0" }, [["2.5.0", "five"]]],
    [{ range: "1.1.0", ignore: ["^tw"] }, [["1.1.0", "three"]]],
  ])("%j", async (options, expected) => {
    expect(await contentsOf(repo, options)).toEqual(expected);
  });

  test.each([
    [{ range: "v2.0.0..v1.0.0" }, "reversed-range", "Swap them: v1.0.0..v2.0.0."],
    [{ range: "1.0.5.." }, "unknown-ref", "The nearest releases are v1.0.0 and v1.1.0."],
    [{ range: "--all" }, "unknown-ref", "git tag"],
    [{ range: "a..b..c" }, "bad-range", "Write a range"],
    [{ release: "2.0.0" }, "bad-option", "no tag yet"],
    [{ release: "soon" }, "bad-option", "auto"],
    [{ release: "3.0.0", date: "2024-02-30" }, "bad-option", "Write it as"],
    [{ ignore: ["("] }, "bad-option", "Put \\"],
    [{ latest: true, unreleased: true }, "bad-option", "--unreleased"],
  ])("refuses %j", async (options, code, hint) => {
    await expect(reportOf(repo, options)).rejects.toMatchObject({ code, hint: expect.stringContaining(hint) });
  });

  test.each([
    [{ path: ["nowhere"] }, "path-unused"],
    [{ tagPrefix: "api-" }, "tags-skipped"],
    [{ range: "HEAD..HEAD" }, "range-empty"],
  ])("warns that %j finds nothing", async (options, code) => {
    expect((await reportOf(repo, options)).warnings).toMatchObject([{ code }]);
  });

  test.each([
    ["v1.4.2", "fix: a", "1.4.3"],
    ["v1.4.2", "feat: a", "1.5.0"],
    ["v1.4.2", "Drop support for Node 18", "1.5.0"],
    ["v1.4.2", "fix!: a", "2.0.0"],
    ["v2.0.0-rc.1", "feat!: a", "2.0.0"],
    ["v1.5.0-rc.1", "feat!: a", "2.0.0"],
    ["api@1.4", "fix: a", "1.4.1"],
    [[], "feat: a", "0.1.0"],
  ])("after %s, %s makes %s", async (tag, subject, version) => {
    const { releases } = await reportOf(createRepo([tagged("one", tag), subject]), {
      release: "auto",
      date: "2025-03-09",
    });
    expect(releases[0]).toMatchObject({
      version,
      date: "2025-03-09",
      tag: `${tag === "api@1.4" ? "api@" : "v"}${version}`,
    });
  });

  test("takes one package of a monorepo", async () => {
    const monorepo = createRepo([
      { commit: "api one", files: { "api/a": "1" }, tag: ["@x/api@1.0.0", "web-v3.0.0"] },
      { commit: "api two", files: { "api/a": "2" } },
      { commit: "api docs", files: { "api-docs/a": "1" }, tag: ["@x/api@1.1.0", "build-7"] },
    ]);
    const api = [
      ["1.1.0", "api two"],
      ["1.0.0", "api one"],
    ];
    await expect(reportOf(monorepo)).rejects.toMatchObject({
      hint: "They are @x/api and web. Choose one with --package.",
    });
    expect(await contentsOf(monorepo, { package: "@x/api", path: ["api"] })).toEqual(api);
    expect(await contentsOf(monorepo, { tagPrefix: "@x/api@", path: ["."], cwd: join(monorepo.path, "api") })).toEqual(
      api,
    );
    expect(await contentsOf(monorepo, { range: "@x/api@1.0.0..", path: ["api"] })).toEqual([api[0]]);
    expect(await contentsOf(monorepo, { tagPattern: "^build-\\d+$", path: ["api"] })).toEqual([
      ["build-7", "api two", "api one"],
    ]);
  });
});

describe("pull requests and reverts", () => {
  function merged(subjects, message) {
    const repo = createRepo([tagged("base", "v1.0.0")]);
    repo.switch("topic", "main");
    for (const [index, subject] of subjects.entries())
      repo.commit(subject, { author: "Ada <ada@example.com>", files: { [`topic/${index}`]: "x" } });
    repo.switch("main");
    repo.merge("topic", message);
    return repo;
  }
  const pending = async (repo, options) => (await reportOf(repo, { unreleased: true, ...options })).changes;

  test.each([
    ["Merge pull request #12 from ada/topic\n\nShare albums", "#12"],
    ["Share albums (#12)", "#12"],
    ["Merge branch 'topic' into 'main'\n\nShare albums\n\nSee merge request group/app!12", "!12"],
    ["Merge pull request 'Share albums' (#12) from topic into main", "#12"],
    ["Merged in topic (pull request #12)\n\nShare albums\n\nApproved-by: Bo", "#12"],
    ["Merged PR 12: Share albums", "#12"],
  ])("%j is one entry, by those who wrote it", async (message, id) => {
    const repo = merged(["feat: start", "wip"], message);
    const expected = [
      { text: "Share albums", category: "features", commit: { pullRequest: { id }, authors: [{ name: "Ada" }] } },
    ];
    expect(await pending(repo)).toMatchObject(expected);
    expect(await pending(repo, { path: ["topic/1"] })).toMatchObject([{ text: "Share albums" }]);
    expect(await pending(repo, { firstParent: true, path: ["topic"] })).toMatchObject([{ text: "Share albums" }]);
  });

  test("a break inside a pull request is not lost", async () => {
    const repo = merged(["feat!: need a login", "wip"], "Merge pull request #12 from ada/topic\n\nShare albums");
    expect(await pending(repo)).toMatchObject([{ category: "breaking", text: "Share albums\n\nneed a login" }]);
  });

  test.each([
    "Merge branch 'topic'",
    "Merge pull request #9 from x/develop\n\nRelease 1.1.0",
    "Merge pull request #9 from x/topic",
  ])("%j leaves its commits to speak", async (message) => {
    expect((await pending(merged(["one", "two"], message))).map(({ text }) => text)).toEqual(["two", "one"]);
  });

  test("a pull request inside another is an entry too", async () => {
    const repo = merged(["inner (#5)", "wip"], "Merge pull request #9 from x/topic\n\nouter");
    expect((await pending(repo)).map(({ text }) => text)).toEqual(["outer", "inner"]);
  });

  test("a reverted pull request cancels with the one that reverts it", async () => {
    const repo = merged(["feat!: start"], "Merge pull request #12 from ada/topic\n\nShare albums");
    repo.switch("undo", "main");
    repo.git("revert", "--no-edit", "--mainline=1", "HEAD");
    repo.switch("main");
    repo.merge("undo", 'Merge pull request #13 from ada/undo\n\nRevert "Share albums"');
    expect(await pending(repo)).toEqual([]);
  });

  test("a revert cancels within a release only, and can itself be reverted", async () => {
    const repo = createRepo([
      { commit: "old", files: { old: "1" }, tag: "v1.0.0" },
      { commit: "fresh", files: { new: "1" } },
    ]);
    for (const target of ["HEAD", "HEAD", "v1.0.0"]) repo.git("revert", "--no-edit", target);
    repo.commit("feat: squashed (#7)");
    repo.commit('Revert "feat: squashed" (#8)\n\nReverts example/lantern#7');
    repo.commit("fixup! fresh");
    expect((await pending(repo)).map(({ text }) => text)).toEqual(['Revert "old"', "fresh"]);
  });
});

describe("repositories", () => {
  const steps = [tagged("feat: café", "v1.0.0"), "fix: two"];
  const expected = [
    ["unreleased", "two"],
    ["1.0.0", "café"],
  ];

  test("SHA-256", async () => {
    const repo = createRepo([...steps, { commit: "three", files: { a: "1" } }], { objectFormat: "sha256" });
    repo.git("revert", "--no-edit", "HEAD");
    expect(await contentsOf(repo)).toEqual(expected);
  });

  test("a worktree, a bare clone and a file named HEAD", async () => {
    const [repo, folder] = [createRepo(steps, { files: { HEAD: "" } }), scratch()];
    repo.git("worktree", "add", "--detach", join(folder, "tree"));
    repo.git("clone", "--bare", ".", join(folder, "bare"));
    for (const name of ["tree", "bare"]) expect(await contentsOf({ path: join(folder, name) })).toEqual(expected);
  });

  test("the user's settings for the log change nothing", async () => {
    const repo = createRepo(steps);
    const before = await reportOf(repo);
    repo.git("notes", "add", "--message=BREAKING CHANGE: only a note");
    const settings = `format.pretty=oneline log.decorate=full log.showSignature=true log.date=relative log.abbrevCommit=true
      color.ui=always i18n.logOutputEncoding=UTF-16 log.follow=true log.mailmap=false column.ui=always tag.sort=-refname`;
    for (const setting of settings.split(/\s+/)) repo.git("config", ...setting.split("="));
    expect(await reportOf(repo)).toEqual(before);
  });

  test(".mailmap names authors and co-authors", async () => {
    const repo = createRepo([], { files: { ".mailmap": "Ada Right <ada@example.com>\nBo Right <bo@example.com>\n" } });
    repo.commit("one\n\nCo-authored-by: bo <bo@example.com>\nCo-authored-by: ada <ada@example.com>", {
      author: "ada <ada@example.com>",
    });
    expect((await reportOf(repo)).changes[0].commit.authors).toEqual([{ name: "Ada Right" }, { name: "Bo Right" }]);
  });

  test("a shallow clone is warned of, with the cure", async () => {
    const path = join(scratch(), "shallow");
    createRepo(steps).git("clone", "--no-local", "--depth=1", ".", path);
    expect((await reportOf({ path })).warnings).toEqual([
      { code: "shallow-clone", message: expect.stringContaining("--unshallow") },
    ]);
  });

  test("no repository, no commits and no release are said plainly", async () => {
    await expect(reportOf({ path: scratch() })).rejects.toMatchObject({ code: "not-a-repository" });
    await expect(reportOf(createRepo())).rejects.toMatchObject({ code: "no-commits" });
    await expect(reportOf(createRepo(["one"]), { latest: true })).rejects.toMatchObject({ code: "no-releases" });
  });

  test("raw commits come whole, however long, with their sizes on request", async () => {
    const body = "é long line\n".repeat(30_000).trim();
    const repo = createRepo([{ commit: `A subject\r\nthat wraps\r\n\r\n${body}`, files: { a: "1\n2\n" } }]);
    const git = localGit({ cwd: repo.path, env: isolatedEnv() });
    const [commit] = (await readHistory(git)).releases[0].commits;
    expect(commit).toMatchObject({
      subject: "A subject that wraps",
      body,
      parents: [],
      author: { name: "Test Author" },
    });
    expect([...(await readStats(git, [commit.hash]))]).toEqual([
      [commit.hash, { files: 1, insertions: 2, deletions: 0 }],
    ]);
  });

  test.skipIf(process.platform === "win32")("more tags take no more git processes", async () => {
    async function processes(amount) {
      const commits = Array.from({ length: amount }, (_, index) => ({
        message: `step ${index}`,
        tags: [`v1.${index}.0`],
      }));
      const folder = scratch({ git: `#!/bin/sh\necho >> "$0.log"\nPATH="$REAL_PATH" exec git "$@"\n` });
      chmodSync(join(folder, "git"), 0o755);
      const env = { PATH: folder + delimiter + process.env.PATH, REAL_PATH: process.env.PATH };
      expect((await reportOf(importCommits(createRepo(), commits), { env })).releases).toHaveLength(amount);
      return readFileSync(join(folder, "git.log")).length;
    }
    expect(await processes(200)).toBe(await processes(2));
  });
});
