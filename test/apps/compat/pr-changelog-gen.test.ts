import { existsSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, test } from "vitest";
import { runCli } from "../../support/cli.ts";
import { consumer, runNode } from "../../support/consumer.ts";
import { createRepo } from "../../support/git.ts";
import { startGitHub } from "../../support/github.ts";
import { scratch } from "../../support/scratch.ts";

const URL = "https://github.com/acme/lantern";
const manifest = (settings) => ({ repository: { type: "git", url: `git+${URL}.git` }, "pr-changelog-gen": settings });

function pull(number, title, { day = number, labels = [], base = "master", ...more } = {}) {
  const time = new Date(Date.UTC(2024, 0, day, 18)).toISOString();
  const named = labels.map((name) => ({ name }));
  return { number, title, body: null, labels: named, base: { ref: base }, merged_at: time, updated_at: time, ...more };
}

function startWith(pulls, readers) {
  const list = ({ url: { searchParams } }) => {
    const start = (Number(searchParams.get("page")) - 1) * 100;
    const chosen = pulls.filter(({ base }) => base.ref === searchParams.get("base"));
    return { body: chosen.sort((a, b) => b.updated_at.localeCompare(a.updated_at)).slice(start, start + 100) };
  };
  return startGitHub({ "acme/lantern": { readers, routes: { "/pulls": list } } });
}

const github = await startWith([
  pull(1, "feat: light"),
  pull(3, "fix(wick): stop the smoke", { body: "It smoked.\r\n\r\nNow it \x1b[1mdoes not.", labels: ["bug"] }),
  pull(4, "Feature/shade"),
  pull(5, "Drop the candle", { labels: ["enhancement", "breaking"] }),
  pull(6, "docs: explain the wick", { labels: ["core"] }),
  pull(7, "feat: never merged", { merged_at: null }),
  pull(8, "feat: for another branch", { base: "next" }),
  pull(9, "feat: add a handle"),
]);

/** v1.10.0 is of 2 January. The remote is a folder, and git may use no other protocol. */
function createProject({ branch = "master", files = {} } = {}) {
  const repo = createRepo(
    [
      { commit: "Start", tag: "v1.9.0" },
      { commit: "Light", tag: "v1.10.0" },
      "Work",
      { commit: "More", tag: ["v2.0.0-rc.1", "nightly"] },
    ],
    { remote: `${URL}.git`, files: { "package.json": manifest(), ...files } },
  );
  repo.git("branch", "--move", branch);
  const remote = scratch();
  repo.git("clone", "--quiet", "--bare", ".", remote);
  repo.git("config", `url.${remote}.insteadOf`, `${URL}.git`);
  return repo;
}

const run = ({ path }, args, env = github.env) =>
  runCli(["as", "pr-changelog-gen", ...args], { cwd: path, env: { GIT_ALLOW_PROTOCOL: "file", ...env } });
const read = ({ path }, name = "CHANGELOG.md") => readFileSync(join(path, name), "utf8");
const item = (title, number) => `- #### ${title} ([#${number}](${URL}/pull/${number}))\n`;

const shared = createProject();

/** The headings and numbers that are printed. */
async function outline(args, settings, { repo = shared, env } = {}) {
  repo.write({ "package.json": manifest(settings) });
  const { status, stdout, stderr } = await run(repo, ["-v", "2.0.0", "-s", "-u", ...args], env);
  expect(status, stderr).toBe(0);
  return [...stdout.matchAll(/^### (.*)|\[#(\d+)\]/gm)].map(([, heading, number]) => heading ?? number).join(" ");
}

describe("the changelog", () => {
  test("is made with the pull requests since the last stable version", async () => {
    const repo = createProject();
    expect(await run(repo, ["--target-version", "2.0.0"])).toEqual({ status: 0, stdout: "", stderr: "" });
    const [heading, ...rest] = read(repo).split("\n");
    expect(heading).toMatch(/^## 2\.0\.0 \([A-Z][a-z]+ \d\d?, \d{4}\)$/);
    expect(rest.join("\n")).toBe(
      [
        "\n### Features\n",
        item("feat: add a handle", 9),
        item("Feature/shade", 4),
        "### Bug Fixes\n",
        item("fix(wick): stop the smoke", 3),
        "  It smoked.\n  \n  Now it [1mdoes not.\n",
        "### Other\n",
        item("Drop the candle", 5),
      ].join("\n"),
    );
  });

  test.each([
    [["-o", "NEWS.md", "-d", "'some day'"], {}],
    [["--output-file=NEWS.md", "--date-format", "'some day'"], { outputFile: "other.md", dateFormat: "y" }],
    [[], { outputFile: "NEWS.md", dateFormat: "'some day'" }],
  ])("is prepended to in its own style, with %j and %j", async (args, settings) => {
    shared.write({ "NEWS.md": "\ufeff## 1.10.0\r\n", "package.json": manifest({ sloppy: true, ...settings }) });
    await run(shared, ["-v", "2.0.0", "-p", "handle", "-l", "", ...args]);
    const text = `\ufeff## 2.0.0 (some day)\n\n${item("feat: add a handle", 9)}\n## 1.10.0\n`;
    expect(read(shared, "NEWS.md")).toBe(text.replaceAll("\n", "\r\n"));
  });

  test.each([
    [["-q"], {}, ""],
    [["--no-output", "--output-to-stdout"], {}, ""],
    [[], { noOutput: true }, ""],
    [[], { outputToStdout: true }, expect.stringContaining("## 2.0.0")],
    [["-x", "."], {}, expect.stringContaining("No valid pull requests found")],
  ])("is left alone with %j and %j", async (args, settings, output) => {
    shared.write({ "package.json": manifest(settings) });
    const { status, stdout, stderr } = await run(shared, ["-v", "2.0.0", "--sloppy", ...args]);
    expect([status, stdout + stderr, existsSync(join(shared.path, "CHANGELOG.md"))]).toEqual([0, output, false]);
  });

  test.each([
    [["-n", "false"], {}, false],
    [["--include-pr-description=false"], {}, false],
    [[], { includePrBody: false }, false],
    [["-n"], { includePrBody: false }, true],
  ])("follows %j and %j on descriptions", async (args, settings, hasBody) => {
    shared.write({ "package.json": manifest(settings) });
    const { stdout } = await run(shared, ["-v", "2.0.0", "-su", ...args]);
    expect([stdout.includes("stop the smoke"), stdout.includes("It smoked.")]).toEqual([true, hasBody]);
  });
});

describe("choosing and grouping", () => {
  const docs = { label: "Docs", regexp: "^DOCS:", flags: "giu" };
  test.each([
    [[], { prTitleMatcher: "^(feat|docs):", validLabels: [] }, "9 6"],
    [[], { prTitleMatcher: ["^feat:", "^docs:"] }, "9 6 5 3"],
    [[], { prTitleMatcher: docs }, "Docs 6 Other 5 3"],
    [
      [],
      { prTitleMatcher: [docs, { regexp: "shade" }, { label: "New", regexp: "^feat" }] },
      "Docs 6 New 9 Other 5 4 3",
    ],
    [["--pr-title-matcher", "shade"], { prTitleMatcher: docs }, "5 4 3"],
    [["-gl"], {}, "Breaking 5 Bug 3 Features 9 4"],
    [
      ["--group-by-labels", "--valid-labels", "core, enhancement", "-gm", "false"],
      {},
      "Core 6 Enhancement 5 Other 9 4 3",
    ],
    [[], { groupByLabels: true, prTitleMatcher: [], validLabels: ["core", "bug"] }, "Core 6 Bug 3"],
    [[], { groupByMatchers: false }, "9 5 4 3"],
    [["--group-by-matchers"], { groupByMatchers: false }, "Features 9 4 Bug Fixes 3 Other 5"],
    [["-e", "9,5"], { excludePrs: [3] }, "Features 4 Bug Fixes 3"],
    [["--exclude-prs", "3", "--exclude-pattern", "^Drop"], {}, "Features 9 4"],
    [[], { excludePrs: [3, "4"], excludePatterns: ["candle", { regexp: "^NOTHING", flags: "i" }] }, "Features 9"],
    [["-c", "2024-01-05"], {}, "Features 9 Other 5"],
    [["--only-since", "2024-01-05T20:00:00+01:00"], {}, "Features 9"],
    [["-c", "1704067200"], {}, "Features 9 4 1 Bug Fixes 3 Other 5"],
    [[], { onlySince: "1704412800000" }, "Features 9 Other 5"],
  ])("%j with %j gives %s", async (args, settings, expected) => expect(await outline(args, settings)).toBe(expected));

  test("git, and not the clock, says what the last release held", async () => {
    const [tagged, later] = ["v1.10.0", "HEAD"].map((ref) => shared.git("rev-parse", ref));
    const { env } = await startWith([
      pull(1, "feat: merged before the tag was made elsewhere", { merge_commit_sha: later }),
      pull(2, "feat: the tagged merge itself", { merge_commit_sha: tagged }),
    ]);
    expect(await outline([], {}, { env })).toBe("Features 1");
  });

  test("reads past the first page, and no further than the release", async () => {
    const server = await startWith(
      Array.from({ length: 450 }, (_, at) => pull(at + 1, "fix: it", { day: at < 300 ? -9 : 9 })),
    );
    expect((await outline([], {}, server)).match(/\d+/g)).toHaveLength(150);
    expect(server.requests).toHaveLength(2);
  });

  test("takes them all if there is no version tag, and sends GH_TOKEN", async () => {
    const repo = createRepo(["Start"]);
    const { env } = await startWith([pull(1, "feat: old", { day: -400, base: "main" })], ["secret"]);
    expect(await outline([], {}, { repo, env: { ...env, GH_TOKEN: "secret", GITHUB_TOKEN: "other" } })).toBe(
      "Features 1",
    );
    expect((await run(repo, ["-v", "1.0.0", "-s"], env)).stderr).toContain("GitHub has no repository acme/lantern");
  });
});

describe("the checks", () => {
  const moveBack = (repo) => repo.git("reset", "--quiet", "--hard", "HEAD~2");
  test.each([
    ["Local copy is not clean", (repo) => repo.write({ "new.txt": "" })],
    ["Not on master branch", (repo) => repo.switch("topic", "master")],
    ["Local git master branch is 0 commits ahead and 2 commits behind of origin/master", moveBack],
    ["is 1 commits ahead and 0 commits behind", (repo) => repo.commit("Unpushed")],
    [`has no remote pointing to ${URL}`, (repo) => repo.git("remote", "remove", "origin")],
  ])("refuse with: %s", async (message, spoil) => {
    const repo = createProject();
    spoil(repo);
    expect(await run(repo, ["-v", "2.0.0"])).toMatchObject({ status: 1, stderr: expect.stringContaining(message) });
    expect(existsSync(join(repo.path, "CHANGELOG.md"))).toBe(false);
    expect((await run(repo, ["-v", "2.0.0", "--sloppy"])).status).toBe(0);
    expect(read(repo)).toContain("add a handle");
  });

  test("take main where there is no master", async () => {
    const { env } = await startWith([pull(9, "feat: on main", { base: "main" })]);
    expect((await run(createProject({ branch: "main" }), ["-v", "2.0.0", "-u"], env)).stdout).toContain("on main");
  });

  test.each([
    [[], manifest(), 2, "version-number not specified"],
    [["-v", "soon"], manifest(), 2, "version-number is invalid"],
    [["-v", "1.0.0", "--fancy"], manifest(), 2, "unknown option '--fancy'"],
    [["-v", "1.0.0", "-e", "1,x"], manifest(), 2, '"x" is not the number of a pull request'],
    [["-v", "1.0.0", "-c", "lately"], manifest(), 2, "Invalid date: lately"],
    [["-v", "1.0.0", "-d", "jj"], manifest(), 2, 'The date format "jj" cannot be used'],
    [["-v", "1.0.0", "-p", "("], manifest(), 2, "is not a regular expression"],
    [["-v", "1.0.0"], manifest({ sloppy: "yes" }), 1, 'needs true or false for "sloppy"'],
    [["-v", "1.0.0"], manifest({ prTitleMatcher: [{ label: "x" }] }), 1, 'for "prTitleMatcher"'],
    [["-v", "1.0.0"], manifest({ slopy: true }), 1, 'unknown key "slopy"'],
    [["-v", "1.0.0"], {}, 1, "No repository url specified in package.json"],
    [["-v", "1.0.0"], { repository: "gitlab:acme/lantern" }, 1, "not an address on GitHub"],
  ])("refuse %j with %j", async (args, content, status, message) => {
    const path = scratch({ "package.json": content });
    expect(await run({ path }, args)).toEqual({ status, stdout: "", stderr: expect.stringContaining(message) });
  });

  test.each([
    ["-t", true],
    ["--trace", true],
    ["-s", false],
  ])("%s shows the stack: %s", async (flag, isShown) => {
    expect(/^ {4}at /m.test((await run(shared, [flag])).stderr)).toBe(isShown);
  });
});

test("changelens/pr-changelog-gen gives the section, by either of its forms", async () => {
  const repo = createProject();
  const code = `import { MainAction, arg, argument, prChangelogGen } from "changelens/pr-changelog-gen";
    process.env.GITHUB_API_URL = "${github.url}";
    const cwd = ${JSON.stringify(repo.path)};
    const plain = await prChangelogGen({ cwd, targetVersion: "2.0.0", sloppy: true, noOutput: true, excludePrs: [3, 4, 5] });
    process.chdir(cwd);
    const action = MainAction.init(arg("targetVersion", "2.0.0"), arg("-s", true), arg("trace", true), argument("--exclude-prs", "3,4,5"));
    console.log(JSON.stringify([plain, await action.run()]));`;
  const [plain, fromAction] = await runNode(consumer({}), "--input-type=module", "-e", code);
  expect(plain).toContain(`)\n\n### Features\n\n${item("feat: add a handle", 9)}`);
  expect([fromAction, read(repo)]).toEqual([plain, plain]);
});
