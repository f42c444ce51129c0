import { describe, expect, test } from "vitest";
import { render } from "../../src/core/render/index.ts";
import { locateRemote } from "../../src/history/remote.ts";
import { changeOf, REMOTE, reportOf } from "../support/generate.ts";
import { createRepo } from "../support/git.ts";

describe("subjects", () => {
  test.each([
    ["feat(parser): read tags", "features", "read tags", "parser"],
    ["Fix: keep a | b", "fixes", "keep a | b"],
    ["fix(api): reject negative sizes", "fixes", "reject negative sizes", "api"],
    ["chore(deps): use the new glass", "dependencies", "use the new glass", "deps"],
    ["fix: close CVE-2024-1234", "security", "close CVE-2024-1234"],
    ["docs: explain the BREAKING CHANGE footer", "documentation", "explain the BREAKING CHANGE footer"],
    ["refactor(queue)!: rename the outbox", "breaking", "rename the outbox", "queue"],
    ["✨ Light the wick", "features", "Light the wick"],
    [":bug: (pump): Seal the valve", "fixes", "Seal the valve", "pump"],
    ["⚡️ perf: burn less", "performance", "burn less"],
    ["💥 feat: need a match", "breaking", "need a match"],
    ["🦄 Dream", "other", "🦄 Dream"],
    ["net,http: fix a leak", "fixes", "fix a leak", "net,http"],
    ["PROJ-4: feat: add timers", "features", "PROJ-4: add timers"],
    ["Add timers", "features", "Add timers"],
    ["Drop support for Node 18", "breaking", "Drop support for Node 18"],
    ["Thanks to all", "other", "Thanks to all"],
    ["std::io is used", "other", "std::io is used"],
    ["Bump glass from 1.2.0 to 1.3.0", "dependencies", "Bump glass from 1.2.0 to 1.3.0"],
    ["", "other", "(no message)"],
  ])("%s", (message, category, text, scope) => {
    const change = changeOf(message);
    expect([change.category, change.text, change.scope]).toEqual([category, text, scope]);
  });

  test.each([
    "1.2.3",
    "v2.0.0-rc.1",
    "Release 1.2.3",
    "Release: 5.1.0 (#12)",
    "release: create-app@1.0.0",
    "chore(release): 1.2.3 [skip ci]",
    "chore(main): release 1.2.3 (#9)",
    "chore(release): publish",
    "Bump version to 1.2.3",
    "Bump version: 1.2.2 → 1.2.3",
    "chore: bump version",
    "Version Packages (#40)",
    "Working on v1.2.4",
    "🔖 v1.2.3",
    "[maven-release-plugin] prepare for next development iteration",
  ])("%s only bumps the version", (message) => {
    expect(changeOf(message)).toBeUndefined();
  });

  test.each([
    "Release the lock on exit",
    "fix: update version",
    "openssl: bump to 3.0.1",
    "chore: release notes",
    "Support version 2.0",
  ])("%s does more", (message) => {
    expect(changeOf(message)).toBeDefined();
  });
});

describe("footers", () => {
  test.each([
    ["fix: a\n\nBREAKING CHANGE: in seconds\nnow.\n\nRefs: #31", "a\n\nin seconds\nnow."],
    ["fix: a\nBREAKING-CHANGE: no blank line", "a\n\nno blank line"],
    ["fix: a\n\nBREAKING CHANGES:\n- one <T>\n- two", "a\n\n- one \\<T>\n- two"],
    ["fix: a\n\nBREAKING CHANGE: use\n\n```js\nFixes: a * b\n", "a\n\nuse\n\n```js\nFixes: a * b\n```"],
    ["fix!: same\n\nBREAKING CHANGE: Same.", "same"],
    ["Work (#3)\n\n* feat!: need a login\n\n* fix: typo", "Work\n\nneed a login"],
  ])("%j breaks", (message, text) => {
    expect(changeOf(message)).toMatchObject({ text, breaking: { kind: "marked" } });
  });

  test.each([
    "fix: a\n\nThis is not a BREAKING CHANGE: really.",
    "fix: a\n\nBREAKING CHANGE: none",
    "fix: a\n\n```\nBREAKING CHANGE: quoted\n```",
    "chore(deps): a\n\n<details>\nBREAKING CHANGE: theirs\nFixes #3\n</details>",
  ])("%j does not", (message) => {
    expect(changeOf(message).breaking).toBeNull();
  });

  test("trailers give the pull request, the issues and the co-authors", () => {
    const trailers = [
      `PR-URL: ${REMOTE}/pull/7`,
      `Fixes: ${REMOTE}/issues/1`,
      "Closes #2, #3",
      "Refs: other/project#4",
      "Co-authored-by: Bo <12+bo@users.noreply.github.com>",
    ];
    expect(changeOf(`net: a\n\n${trailers.join("\n")}`).commit).toMatchObject({
      pullRequest: { id: "#7", url: `${REMOTE}/pull/7` },
      issues: [
        ...[1, 2, 3].map((number) => ({ id: `#${number}`, url: `${REMOTE}/issues/${number}`, closes: true })),
        { id: "other/project#4", url: "https://github.com/other/project/issues/4" },
      ],
      authors: [{ name: "Ada" }, { name: "Bo", handle: "bo" }],
    });
  });

  test("tickets are found by a pattern and linked", () => {
    const issueUrl = "https://tracker.example.com/{id}";
    expect(changeOf("fix: a for PROJ-1\n\nCloses: PROJ-2", { issuePattern: /PROJ-\d+/, issueUrl })).toMatchObject({
      text: "a for [PROJ-1](https://tracker.example.com/PROJ-1)",
      commit: { issues: [{ id: "PROJ-1" }, { id: "PROJ-2", closes: true }] },
    });
    expect(changeOf("a\n\nsee ticket 12", { issuePattern: /ticket (\d+)/, issueUrl }).commit.issues).toEqual([
      { id: "12", url: "https://tracker.example.com/12" },
    ]);
    expect(changeOf("a for #5", { issueUrl }).text).toBe("a for [#5](https://tracker.example.com/5)");
  });
});

describe("links", () => {
  test.each([
    ["https://user:p@ss@github.com/o/r.git", "github", "https://github.com/o/r"],
    ["git@github.com:o/r.git", "github", "https://github.com/o/r"],
    ["git@github.com-work:o/r", "github", "https://github.com/o/r"],
    ["ssh://git@ssh.github.com:443/o/r.git", "github", "https://github.com/o/r"],
    ["ssh://git@code.example.com:2222/g/sub/r.git", "gitlab", "https://code.example.com/g/sub/r"],
    [
      "https://oauth2:secret@gitlab.example.com:8443/g/r.git?token=secret",
      "gitlab",
      "https://gitlab.example.com:8443/g/r",
    ],
    ["git@ssh.dev.azure.com:v3/org/project/r", "azure", "https://dev.azure.com/org/project/_git/r"],
    ["https://org@dev.azure.com/org/project/_git/r", "azure", "https://dev.azure.com/org/project/_git/r"],
  ])("%s", (remote, forge, url) => {
    expect(locateRemote(remote, undefined, {})).toMatchObject({ forge, url });
  });

  test.each(["../other", "mirrors/r", "/srv/git/r.git", "C:\\git\\r", "file:///srv/o/r", "box:o/r"])(
    "%s has no pages",
    (remote) => {
      expect(locateRemote(remote, undefined, {})).toBeNull();
    },
  );

  const repo = createRepo([
    { commit: "one", tag: "v1.0.0" },
    { commit: "Merged PR 7: two\n\nFixes #3", tag: "v1.1.0" },
  ]);
  test.each([
    [REMOTE, "/compare/v1.0.0...v1.1.0", "/pull/7", "/issues/3", "/commit/"],
    ["https://gitlab.com/g/s/r", "/-/compare/v1.0.0...v1.1.0", "/-/merge_requests/7", "/-/issues/3", "/-/commit/"],
    ["https://codeberg.org/o/r", "/compare/v1.0.0...v1.1.0", "/pulls/7", "/issues/3", "/commit/"],
    ["https://bitbucket.org/o/r", "/branches/compare/v1.1.0%0Dv1.0.0", "/pull-requests/7", "/issues/3", "/commits/"],
    [
      "https://dev.azure.com/o/p/_git/r",
      "/branchCompare?baseVersion=GTv1.0.0&targetVersion=GTv1.1.0",
      "/pullrequest/7",
      "https://dev.azure.com/o/p/_workitems/edit/3",
      "/commit/",
    ],
  ])("pages of %s", async (remote, ...pages) => {
    const markdown = render(await reportOf(repo, { remote, latest: true }));
    const addresses = [...markdown.matchAll(/\]\(([^)]+)\)/g)].map(([, url]) =>
      url.replace(remote, "").replace(/\w{40}$/, ""),
    );
    expect(addresses).toEqual(pages);
  });

  test("on GitLab, a number after # is an issue", () => {
    const change = changeOf("a (#12)", { repository: { forge: "gitlab", url: "https://gitlab.com/g/r" } });
    expect([change.text, change.commit.pullRequest]).toEqual(["a (#12)", undefined]);
  });
});

test("a runtime dropped under ci stays maintenance", () => {
  expect(changeOf("ci: drop Node 16")).toMatchObject({ category: "other", heading: "Maintenance" });
  expect(changeOf("chore: drop Node 16").category).toBe("breaking");
});
