import { describe, expect, test } from "vitest";
import { runCli } from "../../support/cli.ts";
import { createRepo } from "../../support/git.ts";
import { scratch } from "../../support/scratch.ts";
import { startServer } from "../../support/server.ts";

const WEB = "https://github.com/example/lantern";
const PROJECT = ["example", "lantern"];

const lantern = createRepo([
  "First light",
  { commit: "1.0.0", tag: "v1.0.0" },
  "wick: trim it",
  { commit: "2024-01-04, Version 1.1.0 'Amber' (LTS)", tag: "v1.1.0" },
  "Working on v1.1.1",
  `wick: add \`trim_all()\` for *tall* posts\n\nPR-URL: ${WEB}/pull/1\nPRs are welcome`,
  "doc: explain soot (#2)\n\n* an earlier try (#9)",
  'Revert "pump: prime twice"\n\nPR-URL: https://github.com/example/pump/pull/3\nCVE-ID: CVE-2024-1234',
  "Dust",
]);
const [dust, revert, doc, wick] = lantern.git("log", "--format=%H").split("\n");
const short = (hash) => hash.slice(0, 10);

const LABELS = { 1: ["wick", "semver-minor"], 4: ["semver-major"] };
const labelsOf = (number) => (LABELS[number] ?? []).map((name) => ({ name }));
const gitHub = await startServer(({ url, body }) => {
  const merged = "2024-02-01T00:00:00Z";
  if (url.pathname.endsWith("/pulls")) {
    return { body: [{ number: 1, title: "", labels: labelsOf(1), merged_at: merged, updated_at: merged }] };
  }
  const pull = (number) => ({ number, title: "", mergedAt: merged, labels: { nodes: labelsOf(number) } });
  const fields = [
    ...JSON.parse(body).query.matchAll(/(\w+): (?:pullRequest\(number: (\d+)|object\(expression: "(\w+))/g),
  ];
  const answers = fields.map(([, alias, number, hash]) => [
    alias,
    hash ? { associatedPullRequests: { nodes: hash === dust ? [pull(4)] : [] } } : pull(Number(number)),
  ]);
  return { body: { data: { repository: Object.fromEntries(answers) } } };
});

const run = (args, { repo = lantern, env } = {}) =>
  runCli(["as", "changelog-maker", ...args], {
    cwd: repo.path,
    env: { GITHUB_API_URL: gitHub.url, GITHUB_TOKEN: "secret", ...env },
  });
async function print(args, options) {
  const { status, stdout, stderr } = await run(args, options);
  expect(status, stderr).toBe(0);
  return stdout.split("\n").slice(0, -1);
}
const summaries = async (args, options) =>
  (await print(args, options)).map((line) => /\] - (.*) \(Test Author\)/.exec(line)[1]);

describe("formats", () => {
  const start = (hash) => `* \\[[\`${short(hash)}\`](${WEB}/commit/${short(hash)})] -`;
  const PUMP = "https://github.com/example/pump/pull/3";
  const FORMATS = {
    simple: [
      `* [${short(dust)}] - Dust (Test Author)`,
      `* [${short(revert)}] - Revert "pump: prime twice" (Test Author) ${PUMP}`,
      `* [${short(doc)}] - doc: explain soot (Test Author) ${WEB}/pull/2`,
      `* [${short(wick)}] - (SEMVER-MINOR) wick: add \`trim_all()\` for *tall* posts (Test Author) ${WEB}/pull/1`,
    ],
    markdown: [
      `${start(dust)} Dust (Test Author)`,
      `${start(revert)} **(CVE-2024-1234)** _**Revert**_ "**pump**: prime twice" (Test Author) [example/pump#3](${PUMP})`,
      `${start(doc)} **doc**: explain soot (Test Author) [#2](${WEB}/pull/2)`,
      `${start(wick)} **(SEMVER-MINOR)** **wick**: add \`trim_all()\` for \\*tall\\* posts (Test Author) [#1](${WEB}/pull/1)`,
    ],
    plaintext: [
      "",
      "  * Dust (Test Author)",
      "doc:",
      `  * explain soot (Test Author) ${WEB}/pull/2`,
      "pump:",
      `  * (CVE-2024-1234) Revert "pump: prime twice" (Test Author) ${PUMP}`,
      "wick:",
      `  * (SEMVER-MINOR) add \`trim_all()\` for *tall* posts (Test Author) ${WEB}/pull/1`,
    ],
    messageonly: [
      ...["", "  * Dust", "doc:", "  * explain soot", "pump:", "  * (CVE-2024-1234) prime twice"],
      ...["wick:", "  * add `trim_all()` for *tall* posts"],
    ],
    sha: [dust, revert, doc, wick].map(short),
  };
  const ALIASES = { markdown: ["--md"], plaintext: ["-p"], messageonly: ["--mo"], simple: ["--sha=false"], sha: [] };

  test.each(Object.keys(FORMATS))("%s", async (format) => {
    for (const flag of [`--format=${format}`, `--${format}`, ...ALIASES[format]]) {
      expect(await print([flag, ...PROJECT]), flag).toEqual(FORMATS[format]);
    }
  });

  test("--group and --reverse", async () => {
    expect(await print(["--sha", "--group"])).toEqual([dust, doc, revert, wick].map(short));
    expect(await print(["--sha", "-g", "true", "--reverse"])).toEqual([wick, revert, doc, dust].map(short));
    expect(await print(["--sha", "--reverse"])).toEqual([wick, doc, revert, dust].map(short));
    expect((await print(["--mo", "--reverse"])).slice(0, 2)).toEqual(FORMATS.messageonly.slice(-2));
    const { stdout, stderr } = await run(["-p", "--reverse", ...PROJECT]);
    expect([stdout, stderr]).toEqual([`${FORMATS.plaintext.join("\n")}\n`, expect.stringContaining("does not apply")]);
  });

  test("semver changes are bold green and docs grey, in colour", async () => {
    const [plain, , grey, green] = FORMATS.simple;
    const painted = [plain, FORMATS.simple[1], `\x1b[90m${grey}\x1b[39m`, `\x1b[32m\x1b[1m${green}\x1b[22m\x1b[39m`];
    const forced = { env: { FORCE_COLOR: "1" } };
    expect(await print(PROJECT, forced)).toEqual(painted);
    expect(await print([...PROJECT, "--color"])).toEqual(painted);
    expect(await print([...PROJECT, "--no-color"], forced)).toEqual(FORMATS.simple);
    expect(await print([...PROJECT, "--md"], forced)).toEqual(FORMATS.markdown);
  });

  test("--commit-url and --quiet", async () => {
    const [line] = await print([...PROJECT, "--md", "--commit-url=https://example.com/{ghUser}/{ghRepo}/{ref}"]);
    expect(line).toContain(`(https://example.com/example/lantern/${short(dust)})`);
    expect([await print(["-q"]), await print(["--quiet"])]).toEqual([[], []]);
  });

  test("any subject is safe, and names follow .mailmap", async () => {
    const files = { ".mailmap": "Lamplighter <author@example.com>\n" };
    const repo = createRepo(["constructor: \x1b[31mred\x07\r\nmore", "PR template", ""], { files });
    expect(await print(["-a", "-p"], { repo })).toEqual([
      ...["", "  * (Lamplighter)", "  * PR template (Lamplighter)"],
      ...["constructor:", "  * red (Lamplighter)"],
    ]);
  });
});

describe("the range", () => {
  const RELEASE = "2024-01-04, Version 1.1.0 'Amber' (LTS)";
  test.each([
    [
      ["--start-ref=v1.0.0", "--end-ref", "v1.1.0"],
      [RELEASE, "wick: trim it", "1.0.0"],
    ],
    [
      ["--all", "--end-ref=HEAD~4"],
      ["Working on v1.1.1", RELEASE, "wick: trim it", "1.0.0", "First light"],
    ],
    [
      ["-a", "--end-ref=HEAD~4", "--filter-release"],
      ["wick: trim it", "First light"],
    ],
  ])("%j", async (args, expected) => {
    expect(await summaries(args)).toEqual(expected);
  });

  test("has older work that was merged after the release", async () => {
    const repo = createRepo(["First"]);
    repo.switch("topic", "main");
    repo.commit("Slow work");
    repo.switch("main");
    repo.commit("1.0.0", { tag: "1.0.0" });
    repo.merge("topic");
    expect(await summaries([], { repo })).toEqual(["Merge branch 'topic'", "Slow work"]);
  });

  test("starts at the time of a tag on another branch, and is HEAD alone without one", async () => {
    const repo = createRepo(["First", "Before"]);
    expect(await summaries([], { repo })).toEqual(["Before"]);
    repo.switch("stable", "main~1");
    repo.commit("Release", { tag: "v1.0.0" });
    repo.switch("main");
    repo.commit("After");
    expect(await summaries([], { repo })).toEqual(["After"]);
  });
});

describe("the repository", () => {
  const repo = createRepo(["Dust\n\nPR-URL: #5"]);
  test.each([
    [{}, [], "nodejs/node"],
    [{ name: "@lamps/js", repository: { url: "git@github.com:example/wick.git" } }, [], "example/wick"],
    [{ repository: "example/wick", author: "A Person" }, ["fork"], "fork/wick"],
    [{ bugs: { url: "https://github.com/example/pump/issues" } }, [], "example/pump"],
    [{ name: "@lamps/shade", homepage: "https://example.github.io" }, [], "example/shade"],
  ])("comes from %j and %j", async (manifest, args, path) => {
    repo.write({ "package.json": manifest });
    expect((await print(args, { repo }))[0]).toContain(` https://github.com/${path}/pull/5`);
  });
});

describe("GitHub", () => {
  async function requestsOf(args, options) {
    gitHub.requests.length = 0;
    await print(args, options);
    return gitHub.requests;
  }

  test.each(["--find-matching-prs", "--find-matching-prs=true"])("%s", async (flag) => {
    const [line] = await print([flag, ...PROJECT]);
    expect(line).toBe(`* [${short(dust)}] - (SEMVER-MAJOR) Dust (Test Author) ${WEB}/pull/4`);
  });

  test("is asked once for each repository, and only if the format shows the answer", async () => {
    expect(await requestsOf(PROJECT)).toHaveLength(2);
    expect(await requestsOf(["--sha"])).toEqual([]);
  });

  test("is the only host that a trailer can name", async () => {
    const other = await startServer(() => ({ body: [] }));
    const repo = createRepo([`Dust\n\nPR-URL: ${other.url}/a/b/pull/1`]);
    expect([await requestsOf([], { repo }), other.requests]).toEqual([[], []]);
  });

  test("needs no token", async () => {
    expect((await summaries(PROJECT, { env: { GITHUB_TOKEN: "" } })).at(-1)).toMatch(/^\(SEMVER-MINOR\)/);
  });

  test("gets the tool's saved token, unless it is an Enterprise server", async () => {
    const saved = { user: "example", token: "saved" };
    const home = scratch({
      "changelog-maker/config.json": saved,
      "Library/Application Support/changelog-maker/config.json": saved,
    });
    const env = { GITHUB_TOKEN: "", HOME: home, XDG_CONFIG_HOME: home, APPDATA: home };
    const tokenWith = async (more) =>
      (await requestsOf(PROJECT, { env: { ...env, ...more } }))[0].headers.authorization;
    expect(await tokenWith({})).toBe("Bearer saved");
    expect(await tokenWith({ GH_TOKEN: "own" })).toBe("Bearer own");
    expect(await tokenWith({ GITHUB_API_URL: `${gitHub.url}/api/v3` })).toBeUndefined();
  });

  test("failing costs only the labels, with a warning", async () => {
    const refusing = await startServer(() => ({ status: 401, body: { message: "Bad credentials" } }));
    const { status, stdout, stderr } = await run(PROJECT, { env: { GITHUB_API_URL: refusing.url } });
    expect([status, stdout.split("\n").length]).toEqual([0, 5]);
    expect(stderr).toContain("semver labels may be missing");
    expect(stderr).not.toContain("secret");
  });
});

test.each([
  [["--nonsense"], 2, "unknown option"],
  [["--format=html"], 2, "Allowed choices are simple"],
  [["a", "b", "c"], 2, "too many arguments"],
  [["--start-ref=$(echo HEAD)"], 1, "no tag, branch or commit"],
])("%j is refused", async (args, status, message) => {
  expect(await run(args)).toMatchObject({ status, stdout: "", stderr: expect.stringContaining(message) });
});

test("--help", async () => {
  expect(await print(["-h"])).toContain("Example:");
});
