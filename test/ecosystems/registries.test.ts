import { setTimeout as sleep } from "node:timers/promises";
import { describe, expect, test } from "vitest";
import { compareForServer } from "../../src/compare/index.ts";
import { parseTarget } from "../../src/compare/target.ts";
import { CLOSED } from "../support/environment.ts";
import { release, startGitHub } from "../support/github.ts";
import { startRegistry } from "../support/registries.ts";
import { codesOf, textsOf, userWith, versionsOf } from "../support/reports.ts";

const repository = "https://github.com/acme/lantern";
const versions = ["1.0.0", "2.0.0"];
const CHANGELOG = "## 2.0.0\n\n- Add wicks\n\n## 1.0.0\n\n- First light\n";

async function setUp(kind, packages, home = { files: { "CHANGELOG.md": CHANGELOG } }, env = {}) {
  const [registry, github] = await Promise.all([startRegistry(kind, packages), startGitHub({ "acme/lantern": home })]);
  return { registry, github, ...userWith(registry.env, github.env, env) };
}

test.each([
  ["pypi:Flask_Login", "pypi", "Flask_Login"],
  ["https://pypi.org/project/lantern/2.0/", "pypi", "lantern"],
  ["https://crates.io/crates/lantern", "crates", "lantern"],
  ["gem:lantern.rb", "gem", "lantern.rb"],
  ["go:github.com/acme/lantern.json", "go", "github.com/acme/lantern.json"],
  ["https://pkg.go.dev/example.com/lantern/v2@v2.1.0", "go", "example.com/lantern/v2"],
  ["composer:acme/lantern", "composer", "acme/lantern"],
])("%s names a package", (source, kind, name) => {
  expect(parseTarget(source)).toMatchObject({ ecosystem: { id: kind }, name });
});

test.each([
  "pypi:../admin",
  "crates:a/b",
  "gem:a?b",
  "go:localhost/x",
  "go:10.0.0.1/x",
  "go:a.b/../c",
  "composer:lantern",
])("%s is refused", (source) => expect(() => parseTarget(source)).toThrow(/is not the name of/));

describe.each(["pypi", "crates"])("%s", (kind) => {
  test("falls back on the changelog in the tarball, which must match its checksum", async () => {
    const { compare, registry, env } = await setUp(kind, {
      lantern: { versions, files: { "CHANGELOG.md": CHANGELOG } },
    });
    const report = await compare(`${kind}:lantern`);
    expect([textsOf(report), codesOf(report)]).toEqual([["Add wicks"], ["from-tarball", "major-without-breaks"]]);

    registry.intercept = ({ url }) => (/download|tar\.gz/.test(url.pathname) ? { body: "tampered" } : undefined);
    const fresh = userWith({ ...env, CHANGELENS_CACHE_DIR: `${env.HOME}/other` });
    await expect(fresh.compare(`${kind}:lantern`)).rejects.toMatchObject({ code: "integrity" });
  });

  test("tells of a yanked version", async () => {
    const { compare } = await setUp(kind, { lantern: { versions, yanked: ["2.0.0"], repository } });
    expect(codesOf(await compare(`${kind}:lantern`, "1.0.0..2.0.0"))).toEqual(["yanked", "major-without-breaks"]);
  });
});

describe("PyPI", () => {
  test("takes any spelling of a name, and the changelog that the metadata links to", async () => {
    const notes = `${repository}/blob/main/site/about/versions.md`;
    const home = { files: { "site/about/versions.md": CHANGELOG } };
    const { compare } = await setUp("pypi", { "lantern-kit": { versions, notes } }, home);
    expect(textsOf(await compare("pypi:Lantern_Kit"))).toEqual(["Add wicks"]);
  });

  test("survives a link to a changelog that has moved", async () => {
    const { compare } = await setUp("pypi", {
      lantern: { versions, repository, notes: `${repository}/blob/v1/OLD.md` },
    });
    const report = await compare("pypi:lantern");
    expect([textsOf(report), codesOf(report)]).toEqual([["Add wicks"], ["major-without-breaks"]]);
  });

  test("points to notes that are on a site", async () => {
    const { compare } = await setUp("pypi", { lantern: { versions, notes: "https://lantern.example/docs/changes" } });
    expect((await compare("pypi:lantern")).warnings[0].message).toContain("https://lantern.example/docs/changes");
  });

  test("asks the simple index where `releases` is gone", async () => {
    const { compare } = await setUp("pypi", {
      lantern: { versions: [...versions, "2.1"], repository, omitReleases: true },
    });
    expect(versionsOf(await compare("pypi:lantern", "1.0.0.."))).toEqual(["2.1", "2.0.0"]);
  });

  test("sends the credentials in its address, but never a stranger's way", async () => {
    const { registry, env } = await setUp("pypi", { lantern: { versions, repository } });
    const user = userWith(env, { PYPI_API_URL: registry.url.replace("//", "//me:p%40ss%@") });
    await user.compare("pypi:lantern");
    await compareForServer({ visitor: { isPublic: true } }, "pypi:lantern", undefined, user);
    expect(registry.requests.map(({ headers }) => headers.authorization)).toEqual([
      `Basic ${btoa("me:p@ss%")}`,
      undefined,
    ]);
  });
});

test("a crate in a workspace has its own tags and changelog", async () => {
  const home = {
    releases: [release("wick-v2.0.0", ""), release("v2.0.0", "- Another crate's")],
    files: { "crates/wick/CHANGELOG.md": CHANGELOG, "CHANGELOG.md": "## 2.0.0\n\n- Another crate's\n" },
  };
  const { compare } = await setUp("crates", { wick: { versions, repository } }, home);
  expect(textsOf(await compare("crates:wick"))).toEqual(["Add wicks"]);
});

test("a gem's link to one tag still gives its folder", async () => {
  const home = { files: { "wick/CHANGELOG.md": CHANGELOG } };
  const { compare } = await setUp("gem", { wick: { versions, repository: `${repository}/tree/v2.0.0/wick` } }, home);
  expect(textsOf(await compare("gem:wick", ".."))).toEqual(["Add wicks", "First light"]);
});

test("Packagist's entries inherit from the one before, less what is unset", async () => {
  const { compare } = await setUp("composer", { "acme/lantern": { versions, repository, abandoned: "acme/torch" } });
  const report = await compare("composer:Acme/Lantern", "..");
  expect(report.releases.map(({ date }) => date)).toEqual(["2024-01-02", "2024-01-02"]);
  expect(report.warnings.map(({ message }) => message)).toEqual([
    "2.0.0 is deprecated: The package is abandoned. Its authors suggest acme/torch.",
  ]);
});

describe("Go", () => {
  const home = { releases: ["v1.0.0", "v2.0.0", "v3.0.0", "wick/v1.0.0", "wick/v1.1.0"].map((tag) => release(tag)) };

  test("follows a module through the paths of its major versions", async () => {
    const packages = {
      "github.com/Acme/lantern": { versions: ["1.0.0", "2.0.0+incompatible"] },
      "github.com/Acme/lantern/v3": { versions: ["3.0.0", "3.0.1"] },
    };
    const { compare } = await setUp("go", packages, home);
    expect(versionsOf(await compare("go:github.com/Acme/lantern", "1.0.0.."))).toEqual(["3.0.1", "3.0.0", "2.0.0"]);
    expect(versionsOf(await compare("go:github.com/Acme/lantern/v3", "1.0.0..3.0.0"))).toEqual(["3.0.0", "2.0.0"]);
  });

  test("gives a module in a folder its own tags", async () => {
    const packages = {
      "example.com/lantern/wick": { versions: ["1.0.0", "1.1.0"], repository, root: "example.com/lantern" },
    };
    const { compare } = await setUp("go", packages, home);
    expect(textsOf(await compare("go:example.com/lantern/wick"))).toEqual(["Changes of wick/v1.1.0"]);
  });

  test.each([{ GOPROXY: CLOSED }, { GOPROXY: "direct" }, { GOPRIVATE: "other.example,github.com/ac*" }])(
    "does without the proxy given %j",
    async (env) => {
      const { compare, registry } = await setUp("go", {}, home, env);
      expect(textsOf(await compare("go:github.com/acme/lantern/v3"))).toEqual(["Changes of v3.0.0"]);
      expect(registry.requests).toEqual([]);
    },
  );

  test("knows where gopkg paths lead", async () => {
    const { compare } = await setUp("go", { "gopkg.in/acme/lantern.v3": { versions: ["3.0.0"] } }, home);
    expect(textsOf(await compare("go:gopkg.in/acme/lantern.v3"))).toEqual(["Changes of v3.0.0"]);
  });
});

describe("rate policies", () => {
  async function arrivals(kind, names, delay = 0) {
    const packages = Object.fromEntries(names.map((name) => [name, { versions, repository }]));
    const { registry, compare } = await setUp(kind, packages, undefined, { CHANGELENS_CONTACT: "me@example.com" });
    const [started, seen] = [performance.now(), { times: [], open: 0, most: 0 }];
    registry.intercept = async () => {
      seen.times.push(performance.now() - started);
      seen.most = Math.max(seen.most, ++seen.open);
      await sleep(delay);
      seen.open--;
    };
    await Promise.all(names.map((name) => compare(`${kind}:${name}`)));
    return { ...seen, agent: registry.requests[0].headers["user-agent"] };
  }

  test("the crate registry gets one request a second, with a contact", async () => {
    const { times, agent } = await arrivals("crates", ["a", "b", "c"]);
    expect(times.map((time, index) => time >= 1000 * index)).toEqual([true, true, true]);
    expect(agent).toBe("changelens (mailto=me@example.com)");
  });

  test("RubyGems gets ten a second", async () => {
    const { times } = await arrivals("gem", [..."abcdef"]);
    expect(times[11]).toBeGreaterThan(1100);
  });

  test("Packagist gets ten at once", async () => {
    const names = Array.from({ length: 25 }, (_, index) => `acme/p${index}`);
    expect((await arrivals("composer", names, 200)).most).toBeLessThanOrEqual(10);
  });
});

describe("a Go module in a folder, without notes of its own", () => {
  const name = "github.com/acme/lantern/wick";
  const home = { releases: ["v0.2.0", "v1.0.0", "v1.1.0", "v1.2.0", "v1.3.0"].map((tag) => release(tag)) };

  test("shares the repository's if they are released together", async () => {
    const { compare } = await setUp("go", { [name]: { versions: ["1.2.0", "1.3.0"] } }, home);
    expect(textsOf(await compare(`go:${name}`, "1.2.0..1.3.0"))).toEqual(["Changes of v1.3.0"]);
  });

  test("does not get those of an old release that has its number", async () => {
    const { compare } = await setUp("go", { [name]: { versions: ["0.1.0", "0.2.0"] } }, home);
    const report = await compare(`go:${name}`, "0.1.0..0.2.0");
    expect(textsOf(report)).toEqual([]);
    expect(codesOf(report)).toContain("notes-unavailable");
  });
});

test("a crate's version with a build part is the release whose tag lacks it", async () => {
  const home = { releases: ["wick-v1.1.3", "wick-v1.1.4"].map((tag) => release(tag)) };
  const { compare } = await setUp("crates", { wick: { versions: ["1.1.3", "1.1.4+spec-1.1.0"], repository } }, home);
  for (const range of ["1.1.3..1.1.4", "1.1.3..1.1.4+spec-1.1.0"]) {
    const report = await compare("crates:wick", range);
    expect(versionsOf(report)).toEqual(["1.1.4+spec-1.1.0"]);
    expect([textsOf(report), codesOf(report)]).toEqual([["Changes of wick-v1.1.4"], []]);
  }
});
