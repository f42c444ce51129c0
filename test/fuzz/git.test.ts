import fc from "fast-check";
import { expect, test } from "vitest";
import { render } from "../../src/core/render/index.ts";
import { readCommits } from "../../src/history/commits.ts";
import { localGit } from "../../src/history/read.ts";
import { readTags } from "../../src/history/tags.ts";
import { isolatedEnv } from "../support/environment.ts";
import { reportOf } from "../support/generate.ts";
import { createRepo } from "../support/git.ts";
import { check, textFrom } from "../support/seeded.ts";

// The long piece is more than a pipe holds, so that a record, and a character in it, arrives in parts.
const MESSAGE = [..."\n\n\r\t %|\x1b\x1e\u00a0à💥", "%x00", "fix: ", "a".repeat(40), "Fixes #1", "é".repeat(40_000)];
const commit = fc.record({
  message: textFrom(MESSAGE, 12),
  name: textFrom([..."|%à漢\"' ", "%n"], 4).map((middle) => `A${middle}a`),
  zone: fc.constantFrom("+0000", "-1130", "+1400"),
  tag: fc.option(textFrom([..."v1-à@%'|(#", "1.2.3", "a/b"], 4)),
});

const data = (text) => `data ${Buffer.byteLength(text)}\n${text}\n`;
const tagOf = ({ tag }, index) => (tag === null ? [] : `t${index}${tag}`);
const unspaced = (text) => text.replace(/\s/g, "");

function importInto(repo, commits) {
  const stream = commits.map((made, index) => {
    const who = `${made.name} <a@example.com> ${1_700_000_000 + index} ${made.zone}`;
    const tags = [tagOf(made, index)]
      .flat()
      .map((name) => `tag ${name}\nfrom :${index + 1}\ntagger ${who}\n${data(made.message)}`);
    return `commit refs/heads/main\nmark :${index + 1}\ncommitter ${who}\n${data(made.message)}${tags.join("")}`;
  });
  repo.pipe(stream.join(""), "fast-import", "--quiet");
  return repo;
}

test("every commit and tag comes back whole from git, whatever it holds", () =>
  check(
    fc.asyncProperty(fc.array(commit, { minLength: 1, maxLength: 8 }), async (commits) => {
      const repo = importInto(createRepo(), commits);
      const git = localGit({ cwd: repo.path, env: isolatedEnv() });
      const read = (await readCommits(git, { revisions: ["HEAD"] })).toReversed();
      expect(
        read.map(({ author, subject, body, date }) => [author.name, unspaced(subject + body), Date.parse(date)]),
      ).toEqual(commits.map(({ name, message }, index) => [name, unspaced(message), 1000 * (1_700_000_000 + index)]));
      expect((await readTags(git)).map(({ name }) => name)).toEqual(commits.flatMap(tagOf));

      const report = await reportOf(repo, { tagPattern: "." });
      expect(report.changes).toHaveLength(commits.length);
      expect(render(report, "markdown")).not.toContain("\x1b");
    }),
    15,
  ));
