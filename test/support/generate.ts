import { generate } from "../../src/changelog/generate/index.ts";
import { CommitClassifier } from "../../src/history/changes.ts";
import { splitMessage } from "../../src/history/commits.ts";
import { workOf } from "../../src/history/work.ts";
import { isolatedEnv } from "./environment.ts";

export const REMOTE = "https://github.com/example/lantern";

export const reportOf = (repo, { range, env, ...options } = {}) =>
  generate(range, { cwd: repo.path, env: isolatedEnv(env), ...options });

/** The text of each release's changes, by its version, newest first. */
export async function contentsOf(repo, options) {
  const { releases, changes } = await reportOf(repo, options);
  const textsOf = (version) => changes.filter((change) => change.version === version).map(({ text }) => text);
  return releases.map(({ version }) => [version, ...textsOf(version)]);
}

/** Makes many commits with one process. Each is `{ message, parents, tags, time }`, with its parents by their index. */
export function importCommits(repo, commits) {
  const data = (text) => `data ${Buffer.byteLength(text)}\n${text}\n`;
  const stream = commits.map(({ message, parents, tags = [], time }, index) => {
    const [first, ...others] = parents ?? (index ? [index - 1] : []);
    return [
      first === undefined ? "reset refs/heads/main\n" : "",
      `commit refs/heads/main\nmark :${index + 1}\n`,
      `committer Test Author <author@example.com> ${1_700_000_000 + 60 * (time ?? index)} +0000\n${data(message)}`,
      first === undefined ? "" : `from :${first + 1}\n`,
      ...others.map((parent) => `merge :${parent + 1}\n`),
      ...tags.map((tag) => `reset refs/tags/${tag}\nfrom :${index + 1}\n`),
    ].join("");
  });
  repo.pipe(stream.join(""), "fast-import", "--quiet", "--force");
  return repo;
}

/** The change that one commit message makes, if it makes one. */
export function changeOf(message, options = {}) {
  const { repository = { forge: "github", url: REMOTE } } = options;
  const commit = {
    hash: "a1".repeat(20),
    parents: [],
    author: { name: "Ada", email: "ada@example.com" },
    date: "2024-01-01T12:00:00+00:00",
    mergedBy: null,
    ...splitMessage(message),
  };
  return new CommitClassifier({ ...options, repository }).changesOf(workOf([commit], repository), "1.1.0")[0];
}
