import { setTimeout as sleep } from "node:timers/promises";
import { describe, expect, test } from "vitest";
import { compareForServer } from "../../src/compare/index.ts";
import { parseTarget } from "../../src/compare/target.ts";
import { parseRange } from "../../src/core/versions/range.ts";
import { findPackage } from "../../src/ecosystems/index.ts";
import { readPackage } from "../../src/ecosystems/read-package.ts";
import { diskCache } from "../../src/io/cache.ts";
import { createContext } from "../../src/io/context.ts";
import { Http } from "../../src/io/http.ts";
import { connect } from "../../src/sources/forges/index.ts";
import { startForge } from "../support/forges.ts";
import { release, startGitHub } from "../support/github.ts";
import { startRegistry } from "../support/registries.ts";
import { codesOf, textsOf, userWith, versionsOf } from "../support/reports.ts";
import { scratch } from "../support/scratch.ts";
import { startServer } from "../support/server.ts";

const numbered = (amount) => Array.from({ length: amount }, (_, index) => `1.${index}.0`);
const releasesOf = (versions) => versions.map((version) => release(`v${version}`, `- Add feature ${version}`));

function forge(kind, address, path) {
  return {
    kind,
    missing: "not-found",
    empty: "no-releases",
    async start(versions, { formerName } = {}) {
      const sections = versions.toReversed().map((version) => `## ${version}\n\n- Add feature ${version}\n`);
      const files = { [kind === "bitbucket" ? "CHANGELOG.md" : "README.md"]: sections.join("\n") || "# Nothing yet" };
      const server = await startForge(kind, { [path]: { releases: releasesOf(versions), files, formerName } });
      return { server, user: userWith(server.env), source: `${address}/${formerName ?? path}` };
    },
  };
}

function registry(kind, name) {
  return {
    kind,
    missing: "unknown-package",
    empty: "unknown-package",
    async start(versions, { formerName } = {}) {
      const github = await startGitHub({ "acme/lantern": { releases: releasesOf(versions), formerName } });
      const repository = `https://github.com/${formerName ?? "acme/lantern"}`;
      const server = await startRegistry(kind, { [name]: { versions, repository } });
      return { server, user: userWith(server.env, github.env), source: `${kind}:${name}` };
    },
  };
}

/** An action's registry is GitHub itself. */
const action = {
  kind: "actions",
  missing: "unknown-package",
  empty: "unknown-package",
  async start(versions, { formerName } = {}) {
    const server = await startGitHub({ "acme/lantern": { releases: releasesOf(versions), formerName } });
    return { server, user: userWith(server.env), source: `actions:${formerName ?? "acme/lantern"}` };
  },
};

/** Reads a source with little patience, so that a stall takes no time to test. */
async function readHastily(source, env) {
  const context = createContext({ env }, []);
  const online = {
    ...context,
    http: new Http(context, diskCache(scratch()), { patience: 100, pauses: [1], longestWait: 0 }),
  };
  const target = parseTarget(source, env);
  if (target.location) return (await connect(target.location, "user", online)).listReleases();
  return readPackage(await findPackage(target.ecosystem, target.name, online), { range: parseRange("..") }, online);
}

describe.concurrent.each([
  forge("gitlab", "https://gitlab.com", "acme/lights/lantern"),
  forge("gitea", "https://codeberg.org", "acme/lantern"),
  forge("bitbucket", "https://bitbucket.org", "acme/lantern"),
  registry("pypi", "lantern"),
  registry("crates", "lantern"),
  registry("gem", "lantern"),
  registry("composer", "acme/lantern"),
  registry("go", "go.example.com/lantern"),
  registry("maven", "com.acme:lantern"),
  registry("nuget", "Acme.lantern"),
  action,
])("$kind", ({ kind, start, missing, empty }) => {
  const few = numbered(3);

  test("gives a range with its notes and dates", async () => {
    const { user, source } = await start(few);
    const report = await user.compare(source, "1.0.0..");
    expect(report.source.kind).toBe(kind);
    expect(textsOf(report)).toEqual(["Add feature 1.2.0", "Add feature 1.1.0"]);
    expect(report.releases.map(({ date }) => date)).toEqual(["2024-05-06", "2024-05-06"]);
    expect(report.warnings).toEqual([]);
  });

  test("reads every page", async () => {
    const { user, source } = await start(numbered(230));
    const report = await user.compare(source, "..");
    expect(versionsOf(report)).toEqual(numbered(230).reverse());
    expect(report.releases.every(({ tag }) => tag)).toBe(true);
    expect(report.changes).toHaveLength(230);
  });

  test("an empty answer is an error, and no clean report", async () => {
    const { user, source } = await start([]);
    await expect(user.compare(source)).rejects.toMatchObject({ code: empty });
  });

  test("what is missing is named", async () => {
    const { user, source } = await start(few);
    await expect(user.compare(`${source}x`)).rejects.toMatchObject({
      code: missing,
      message: expect.stringContaining("lanternx"),
    });
  });

  test("follows a repository that has moved, and says so", async () => {
    const { user, source } = await start(few, { formerName: "old/lamp" });
    const report = await user.compare(source, "1.2.0");
    expect(textsOf(report)).toEqual(["Add feature 1.2.0"]);
    expect(codesOf(report)).toEqual(["repository-moved"]);
    expect(report.source.url).toMatch(/acme\/(?:lights\/)?lantern$/);
  });

  test("waits out a short rate limit", async () => {
    const { server, user, source } = await start(few);
    server.intercept = () =>
      server.requests.length === 1 ? { status: 429, headers: { "retry-after": "1" } } : undefined;
    expect(textsOf(await user.compare(source, "1.2.0"))).toEqual(["Add feature 1.2.0"]);
  });

  test("says when a long rate limit ends, and stops asking", async () => {
    const { server, user, source } = await start(few);
    server.intercept = () => ({ status: 429, headers: { "retry-after": "1800" } });
    await expect(user.compare(source)).rejects.toMatchObject({
      code: "rate-limited",
      message: expect.stringContaining("30 minutes"),
    });
    expect(new Set(server.paths()).size).toBe(server.requests.length);
  });

  test("waits for a slow reply, and gives up on one that never comes", async () => {
    const { server, user, source } = await start(few);
    server.intercept = () => sleep(400);
    await expect(readHastily(source, user.env)).rejects.toMatchObject({ code: "unreachable" });
    expect(versionsOf(await user.compare(source))).toEqual(["1.2.0"]);
  });

  test.each(["<html>Sign in</html>", '{"message": "hello"}', '[{"tag_name": 1'])(
    "refuses the malformed reply %s",
    async (body) => {
      const { server, user, source } = await start(few);
      server.intercept = () => ({ body });
      await expect(user.compare(source)).rejects.toMatchObject({ code: "bad-reply" });
    },
  );

  test("answers from the cache when offline", async () => {
    const { server, user, source } = await start(few);
    const first = await user.compare(source, "..");
    await server.close();
    expect(await user.compare(source, "..", { offline: true })).toEqual(first);
  });

  test("serves a stranger, who cannot be led to another host", async () => {
    const [{ server, user, source }, elsewhere] = await Promise.all([start(few), startServer(() => ({}))]);
    const ask = () =>
      compareForServer({ visitor: { isPublic: true }, cache: diskCache(scratch()) }, source, "1.2.0", user);
    expect(textsOf(await ask())).toEqual(["Add feature 1.2.0"]);
    server.intercept = () => ({ status: 302, headers: { location: elsewhere.url } });
    await expect(ask()).rejects.toMatchObject({ code: "forbidden" });
    expect(elsewhere.requests).toEqual([]);
  });
});
