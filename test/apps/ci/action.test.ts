import { execFile, spawnSync } from "node:child_process";
import { readdirSync, readFileSync } from "node:fs";
import { join, resolve } from "node:path";
import { promisify } from "node:util";
import { expect, test } from "vitest";
import { parse } from "yaml";
import { programs } from "../../../scripts/programs.js";
import { isolatedEnv } from "../../support/environment.ts";
import { createRepo } from "../../support/git.ts";
import { gitHubJob, locked, pullRequest, serveComments } from "../../support/pull-request.ts";
import { startTypedServices } from "../../support/typed.ts";

const ROOT = resolve(import.meta.dirname, "../../..");
const ACTION = readFileSync(join(ROOT, "action.yml"), "utf8");

/** Runs the steps as a runner does, and gives the exit code of the first that fails. */
async function runAction(given, cwd, env) {
  const { inputs, runs } = parse(ACTION);
  const inputIn = (expression) => {
    const [, name] = /^\$\{\{ inputs\.([\w-]+) \}\}$/.exec(expression);
    return given[name] ?? inputs[name].default;
  };
  for (const { run, shell, env: own = {} } of runs.steps) {
    expect(run).not.toContain("${{");
    const variables = Object.fromEntries(Object.entries(own).map(([name, value]) => [name, inputIn(value)]));
    const options = { cwd, env: isolatedEnv({ ...env, GITHUB_ACTION_PATH: ROOT, ...variables }) };
    const { code } = await promisify(execFile)(shell, ["-eo", "pipefail", "-c", run], options).catch((error) => error);
    if (code) return code;
  }
  return 0;
}

test("the action's steps review a pull request", async () => {
  const services = await startTypedServices();
  const comments = serveComments(services.github);
  const request = pullRequest(locked("", { lantern: "2.0.0" }));
  const job = gitHubJob(request);
  const run = (inputs) => runAction({ token: "job", ...inputs }, request.cwd, { ...services.env, ...job.env });
  expect([await run({ comment: "false", "fail-on": "breaking,vulnerable" }), comments]).toEqual([3, []]);
  expect([await run({ exclude: "$(false); *oil*" }), comments.length]).toEqual([0, 1]);
  for (const name of Object.keys(parse(ACTION).outputs)) expect(job.outputs()).toMatch(new RegExp(`^${name}=.`, "m"));
});

test.skipIf(!programs.actionlint)("actionlint passes the documented workflows, with the action's inputs", () => {
  const pages = ["README.md", ...readdirSync(join(ROOT, "docs")).map((name) => `docs/${name}`)];
  const workflows = pages
    .filter((path) => path.endsWith(".md"))
    .flatMap((path) => readFileSync(join(ROOT, path), "utf8").match(/(?<=```yaml\n)[^`]*^jobs:[^`]*/gm) ?? []);
  expect(workflows.join()).toMatch(/uses: \S+\/changelens@/);
  const files = workflows.map((text, index) => [
    `.github/workflows/${index}.yml`,
    text.replace(/uses: \S+\/changelens@\S+/g, "uses: ./"),
  ]);
  const repo = createRepo([], { files: { "action.yml": ACTION, ...Object.fromEntries(files) } });
  expect(spawnSync(programs.actionlint, { cwd: repo.path, encoding: "utf8" })).toMatchObject({ status: 0, stdout: "" });
});
