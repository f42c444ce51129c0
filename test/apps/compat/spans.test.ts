import fc from "fast-check";
import { expect, test } from "vitest";
import { localGit } from "../../../src/history/read.ts";
import { readSpans } from "../../../src/history/spans.ts";
import { isolatedEnv } from "../../support/environment.ts";
import { createRepo } from "../../support/git.ts";
import { check } from "../../support/seeded.ts";

const commit = fc.record({ parents: fc.array(fc.nat(4), { maxLength: 3 }), later: fc.nat(3) });

test("spans cut from one log have git's own commits, in its order", async () => {
  const history = fc.array(commit, { minLength: 15, maxLength: 30 });
  const pairs = fc.array(fc.tuple(fc.nat(), fc.nat()), { minLength: 6, maxLength: 8 });
  await check(
    fc.asyncProperty(history, pairs, async (commits, ends) => {
      const repo = createRepo();
      const times = [];
      const stream = commits.map(({ parents, later }, index) => {
        const places = [...new Set(parents.map((back) => index - 1 - back))].filter((place) => place >= 0);
        times.push(Math.max(1e9, ...places.map((place) => times[place])) + later);
        const links = places.map((place, nth) => `${nth ? "merge" : "from"} :${place + 1}\n`).join("");
        const who = `committer A <a@example.com> ${times[index]} +0000`;
        return `commit refs/heads/b${index + 10}\nmark :${index + 1}\n${who}\ndata 2\n${index + 10}\n${links}\n`;
      });
      repo.pipe(stream.join(""), "fast-import", "--quiet");
      const hashes = repo.git("for-each-ref", "--format=%(objectname)").split("\n");
      const spans = ends.map(([tip, base]) => ({
        tip: hashes.at(-1 - (tip % 8)),
        bases: [hashes[base % hashes.length]],
      }));

      const found = await readSpans(localGit({ cwd: repo.path, env: isolatedEnv() }), spans);
      expect(found.commits.map((list) => list.map(({ hash }) => hash).join("\n"))).toEqual(
        spans.map(({ tip, bases }) => repo.git("rev-list", tip, `^${bases[0]}`)),
      );
    }),
    15,
  );
});
