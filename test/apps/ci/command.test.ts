import { readFileSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, test } from "vitest";
import { runCli } from "../../support/cli.ts";
import { gitHubJob, locked, pullRequest, serveComments } from "../../support/pull-request.ts";
import { writeFiles } from "../../support/scratch.ts";
import { startTypedServices } from "../../support/typed.ts";

const NOTES = `### Breaking changes

- Remove \`dim()\`, thanks @octocat

  \`\`\`
  ::add-mask::secret
  /merge
  \`\`\``;
const services = await startTypedServices(NOTES);
const BOTH = { ...locked("", { lantern: "2.0.0" }), ...locked("web/", { wick: "2.0.0" }) };

/** The lines that the runner would take for commands. */
const commandsIn = (log) => log.replace(/^::stop-commands::(.+)$[\s\S]*?^::\1::$/gm, "").match(/^ *::.*/gm) ?? [];

describe("on GitHub Actions", () => {
  async function run(request, args = [], more = {}) {
    const job = gitHubJob(request);
    const result = await runCli(["ci", ...args], { cwd: request.cwd, env: { ...services.env, ...job.env, ...more } });
    return { ...result, ...job };
  }

  test("a shallow checkout gets a comment, a summary, outputs and annotations for every project", async () => {
    const comments = serveComments(services.github);
    const { status, stdout, summary, outputs } = await run(pullRequest(BOTH));
    expect(status).toBe(0);
    expect(comments).toMatchObject([{ body: expect.stringMatching(/2 break your code.*web\/app\.ts:3/s) }]);
    expect(comments[0].body).not.toMatch(/(?<![`\w])@octocat/);
    expect(summary()).toContain("2 break your code");
    expect(outputs()).toMatch(/^verdict=breaks\nsummary=2 break your code\.\nupgrades=2\n/);
    expect(commandsIn(stdout)).toEqual([
      expect.stringMatching(/^::error file=app\.ts,line=2,col=6,title=lantern 1\.0\.0 → 2\.0\.0::Property 'dim'/),
      expect.stringMatching(/^::error file=web\/app\.ts,line=3,/),
    ]);
  });

  test("one comment is kept up to date, and nobody else's is touched", async () => {
    const others = Array.from({ length: 120 }, (_, id) => ({
      id,
      body: "<!-- changelens -->\nA copy",
      user: { id: 1, type: "User" },
    }));
    const comments = serveComments(services.github, structuredClone(others));
    const request = pullRequest(BOTH);
    await run(request);
    await run(request, ["--exclude", "wick"]);
    expect(comments).toMatchObject([...others, { body: expect.stringContaining("1 breaks your code") }]);
    writeFiles(request.cwd, { ...locked("", { lantern: "1.0.0" }), ...locked("web/", { wick: "1.0.0" }) });
    await run(request);
    expect(comments.slice(120)).toMatchObject([{ body: expect.stringContaining("No dependency changes any more") }]);
  });

  test("a read-only token still gives the summary, the annotations and --fail-on", async () => {
    const comments = serveComments(services.github);
    const result = await run(pullRequest(BOTH), ["--fail-on", "breaking"], { GITHUB_TOKEN: "fork" });
    expect([result.status, comments, commandsIn(result.stdout).length]).toEqual([3, [], 2]);
    expect(result.stderr).toContain("The comment was not posted");
    expect(result.summary()).toContain("2 break your code");
  });

  test("with no upgrade nothing is posted, and --fail-on passes", async () => {
    const comments = serveComments(services.github);
    const { status, summary, outputs } = await run(pullRequest({ "README.md": "Hello" }), ["--fail-on", "breaking"]);
    expect([status, comments, summary()]).toEqual([0, [], ""]);
    expect(outputs()).toContain("verdict=none");
  });

  test("a base that cannot be fetched fails the job", async () => {
    const request = { ...pullRequest(BOTH, { isMerged: false }), base: "1".repeat(40) };
    expect(await run(request)).toMatchObject({ status: 1, stderr: expect.stringContaining("error") });
  });
});

test("on GitLab CI, one note holds no quick action, and the broken lines are in a code quality report", async () => {
  const comments = serveComments(services.github);
  const { cwd, base } = pullRequest(BOTH, { isMerged: false });
  const env = {
    ...services.env,
    GITLAB_CI: "true",
    CI_API_V4_URL: `${services.github.url}/api/v4`,
    CI_PROJECT_ID: "3",
    CI_MERGE_REQUEST_IID: "7",
    CI_MERGE_REQUEST_DIFF_BASE_SHA: base,
    GITLAB_TOKEN: "job",
    GIT_ALLOW_PROTOCOL: "file",
  };
  expect((await runCli(["ci", "--exclude", "wick"], { cwd, env })).status).toBe(0);
  expect((await runCli(["ci"], { cwd, env })).status).toBe(0);
  expect(comments).toMatchObject([{ body: expect.stringMatching(/2 break your code.*merge/s) }]);
  expect(comments[0].body).not.toMatch(/^\s*\//m);
  const report = JSON.parse(readFileSync(join(cwd, "gl-code-quality-report.json"), "utf8"));
  expect(report.map(({ location }) => location)).toEqual([
    { path: "app.ts", lines: { begin: 2 } },
    { path: "web/app.ts", lines: { begin: 3 } },
  ]);
});

test("elsewhere it says what to run", async () => {
  expect(await runCli(["ci"])).toMatchObject({ status: 2, stderr: expect.stringContaining("upgrades --since") });
});
