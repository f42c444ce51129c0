import { describe, expect, test } from "vitest";
import { compare } from "../../../src/compare/index.ts";
import { render } from "../../../src/core/render/index.ts";
import { jsonOf } from "../../support/cli.ts";
import { isolatedEnv } from "../../support/environment.ts";
import { importCommits, REMOTE, reportOf } from "../../support/generate.ts";
import { createRepo } from "../../support/git.ts";
import { release, startGitHub } from "../../support/github.ts";
import { scratch } from "../../support/scratch.ts";
import { startServer } from "../../support/server.ts";

const MERGED = "2024-01-05T00:00:00Z";
const summary = ({ changes }) => changes.map(({ category, text }) => `${category}: ${text}`);

/** Answers GraphQL and the REST list from the same pull requests. */
function gitHubWith(pulls) {
  const node = ({ number, title, body = "", labels = [], login = "ada" }) => ({
    number,
    title,
    body,
    mergedAt: MERGED,
    author: { __typename: "User", login },
    labels: { nodes: labels.map((name) => ({ name })) },
  });
  function graphql({ body }) {
    const [repository, errors] = [{}, []];
    for (const [, alias, number, hash] of JSON.parse(body).query.matchAll(
      /(\w+): (?:pullRequest\(number: (\d+)|object\(expression: "(\w+))/g,
    )) {
      const nodes = pulls.filter((pull) => (hash ? pull.hash === hash : pull.number === Number(number))).map(node);
      repository[alias] = hash ? { associatedPullRequests: { nodes } } : (nodes[0] ?? null);
      if (!repository[alias]) errors.push({ type: "NOT_FOUND", message: "Could not resolve to a PullRequest" });
    }
    return { body: { data: { repository }, ...(errors.length > 0 && { errors }) } };
  }
  function list({ url }) {
    const start = 100 * (url.searchParams.get("page") - 1);
    const rest = ({ hash, login = "ada", labels = [], ...pull }) => ({
      ...pull,
      user: { login, type: "User" },
      labels: labels.map((name) => ({ name })),
      merged_at: MERGED,
      updated_at: MERGED,
      merge_commit_sha: hash,
    });
    return { body: pulls.slice(start, start + 100).map(rest) };
  }
  return startGitHub({ "example/lantern": { routes: { "/pulls": list } } }, { routes: { "/graphql": graphql } });
}

describe("--pull-requests", () => {
  const repo = createRepo(
    ["wip (#1)", `net: close sooner\n\nPR-URL: ${REMOTE}/pull/2`, "tidy (#3)", "units (#4)", "an issue (#99)"],
    { remote: REMOTE },
  );
  const pulls = [
    { number: 1, title: "Seal the valve", labels: ["type: bug"] },
    { number: 2, title: "Sockets", labels: ["semver-major"], login: "bo" },
    { number: 3, title: "Tidy", labels: ["Skip"] },
    { number: 4, title: "Units", body: "Why.\r\n\r\nBREAKING CHANGE: litres." },
    { number: 5, title: "Timers", labels: ["shiny"], hash: repo.commit("rebased") },
  ];
  const options = { pullRequests: true, excludeLabel: ["skip"], labels: { shiny: "features" } };

  test.each([
    ["with", { GITHUB_TOKEN: "secret" }],
    ["without", {}],
  ])("titles, labels, bodies and handles come in one request %s a token", async (_, token) => {
    const gitHub = await gitHubWith(pulls);
    const env = { ...gitHub.env, ...token, CHANGELENS_CACHE_DIR: scratch() };
    const report = await reportOf(repo, { ...options, env });
    expect(summary(report)).toEqual([
      "breaking: Units\n\nlitres.",
      "breaking: close sooner",
      "features: Timers",
      "fixes: Seal the valve",
      "other: an issue",
      "credits: @ada, @bo",
    ]);
    expect(render(report)).toContain(`([#2](${REMOTE}/pull/2) by [@bo](https://github.com/bo), `);
    expect(await reportOf(repo, { ...options, env })).toEqual(report);
    expect(await reportOf(repo, { ...options, env, offline: true })).toEqual(report);
    await reportOf(repo, { env: { ...gitHub.env, ...token } });
    expect(gitHub.requests).toHaveLength(1);
  });

  test("the command takes it with --exclude-label", async () => {
    const env = { ...(await gitHubWith(pulls)).env, GITHUB_TOKEN: "secret" };
    const args = ["generate", "--pull-requests", "--exclude-label", "semver-major", "--only", "breaking"];
    expect(summary(await jsonOf(args, { cwd: repo.path, env }))).toEqual(["breaking: Units\n\nlitres."]);
  });

  test("a failure half way keeps what came, and is warned of", async () => {
    const many = Array.from({ length: 120 }, (_, index) => ({
      number: index + 1,
      title: "Told",
      message: `untold (#${index + 1})`,
    }));
    const gitHub = await gitHubWith(many);
    gitHub.intercept = () =>
      gitHub.requests.length > 2 ? { body: { errors: [{ type: "RATE_LIMITED", message: "Slow down." }] } } : undefined;
    const env = { ...gitHub.env, GITHUB_TOKEN: "secret" };
    const report = await reportOf(importCommits(createRepo([], { remote: REMOTE }), many), { pullRequests: true, env });
    expect(report.changes.filter(({ text }) => text === "Told")).toHaveLength(100);
    expect(report.warnings).toEqual([
      { code: "pull-requests-unavailable", message: expect.stringMatching(/20 changes.*Slow down/) },
    ]);
  });

  test("a commit cannot send a request to another host", async () => {
    const [gitHub, other] = [await gitHubWith([]), await startServer(() => ({ body: [] }))];
    await reportOf(createRepo([`a\n\nPR-URL: ${other.url}/o/r/pull/1`], { remote: REMOTE }), {
      pullRequests: true,
      env: gitHub.env,
    });
    expect(other.requests).toEqual([]);
  });

  test("GitLab", async () => {
    const project = createRepo([], { remote: "git@gitlab.com:group/sub/app.git" });
    const hash = project.commit("squashed");
    const request = {
      iid: 8,
      title: "Need a login",
      labels: ["breaking"],
      author: { username: "ada.l" },
      merged_at: MERGED,
      squash_commit_sha: hash,
    };
    const gitLab = await startServer(() => ({ body: [request] }));
    const report = await reportOf(project, {
      pullRequests: true,
      env: { GITLAB_API_URL: `${gitLab.url}/api/v4`, GITLAB_TOKEN: "secret" },
    });
    expect(summary(report)).toEqual(["breaking: Need a login", "credits: @ada.l"]);
    expect(report.changes[0].commit.pullRequest).toMatchObject({
      id: "!8",
      url: "https://gitlab.com/group/sub/app/-/merge_requests/8",
    });
    expect(gitLab.requests).toMatchObject([
      {
        url: { pathname: "/api/v4/projects/group%2Fsub%2Fapp/merge_requests" },
        headers: { "private-token": "secret" },
      },
    ]);
  });
});

describe("compare, without notes", () => {
  const steps = [
    { commit: "feat: one", tag: "v1.0.0" },
    { commit: "fix: two (#2)", tag: "v1.0.1" },
    { commit: "feat!: three", tag: "v2.0.0" },
    "fix: four",
  ];

  test("a local repository is compared from its history", async () => {
    const repo = createRepo(steps, { remote: REMOTE, files: { "node_modules/other/index.js": "" } });
    const options = { cwd: repo.path, env: isolatedEnv() };
    const report = await compare(".", "1.0.0..", options);
    expect(summary(report)).toEqual(["breaking: three", "fixes: two"]);
    expect(report.warnings).toMatchObject([{ code: "from-history" }]);
    expect(render(report)).toContain(`two ([#2](${REMOTE}/pull/2), `);
    await expect(compare("node_modules/other", "1.0.0..", options)).rejects.toMatchObject({ code: "no-releases" });
  });

  const commits = Array.from({ length: 131 }, (_, index) => ({
    sha: String(index).padStart(40, "a"),
    parents: [
      {
        sha: String(index - 1)
          .replace("-", "")
          .padStart(40, "a"),
      },
    ],
    commit: {
      message: `fix: step ${index}`,
      author: { name: "Ada", date: MERGED },
      committer: { name: "Ada", date: MERGED },
    },
  }));
  const tags = { "v1.0.0": 0, "v1.1.0": 10, "v2.0.0": 130 };
  const routes = {
    "/tags": () => ({
      body: Object.entries(tags).map(([name, index]) => ({ name, commit: { sha: commits[index].sha } })),
    }),
    "/compare/": ({ url }) => {
      const [base, head] = url.pathname.split("/").at(-1).split("...");
      const start = 100 * (url.searchParams.get("page") - 1);
      return { body: { commits: commits.slice(tags[base] + 1, tags[head] + 1).slice(start, start + 100) } };
    },
  };

  test.each([
    ["no releases", [], "1.0.0..2.0.0", { "2.0.0": 120, "1.1.0": 10 }],
    ["empty releases", Object.keys(tags).map((tag) => release(tag, "")), "1.1.0", { "1.1.0": 10 }],
    [
      "a release that is only a link",
      [release("v1.1.0", "**Full Changelog**: https://example.com/a...b")],
      "1.1.0",
      { "1.1.0": 10 },
    ],
    ["no range", [], undefined, { "2.0.0": 120 }],
  ])("a GitHub repository with %s is compared from the commits between its tags", async (_, releases, range, sizes) => {
    const gitHub = await startGitHub({ "example/lantern": { releases, routes } });
    const report = await compare("example/lantern", range, { cwd: scratch(), env: isolatedEnv(gitHub.env) });
    const sizeOf = ({ version }) => [version, report.changes.filter((change) => change.version === version).length];
    expect(Object.fromEntries(report.releases.map(sizeOf))).toEqual(sizes);
    const codes = report.warnings.map(({ code }) => code);
    expect(codes).toEqual(["from-history", ...("2.0.0" in sizes ? ["major-without-breaks"] : [])]);
  });
});
