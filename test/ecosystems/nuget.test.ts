import { join } from "node:path";
import { describe, expect, test } from "vitest";
import { ecosystems } from "../../src/ecosystems/index.ts";
import { reviewRepository } from "../../src/upgrades/repository.ts";
import { isolatedEnv } from "../support/environment.ts";
import { release, startGitHub } from "../support/github.ts";
import { changed, lockedIn, reviewOf, SAVED_AS, savedAs, stepsOf } from "../support/locked.ts";
import { advisory, startOsv } from "../support/osv.ts";
import { startRegistry } from "../support/registries.ts";
import { codesOf, textsOf, userWith } from "../support/reports.ts";
import { scratch } from "../support/scratch.ts";

const project = (items, rest = "") =>
  `<Project Sdk="Microsoft.NET.Sdk">\n${rest}\n<ItemGroup>\n${items}\n</ItemGroup>\n</Project>\n`;
const reference = (name, version) => `<PackageReference Include="${name}"${version ? ` Version="${version}"` : ""} />`;
const asking = (name, version, path = "App.csproj") => ({ [path]: project(reference(name, version)) });

describe("reading projects", () => {
  test.each(Object.keys(SAVED_AS))("finds references and central versions in %s", async (encoding) => {
    const files = {
      "Directory.Packages.props": project(
        `<PackageVersion Include="Wick" Version="$(WickVersion)" />
        <PackageVersion Include="Ranged" Version="[1.0,2.0)" />
        <GlobalPackageReference Include="Analyzer" Version="3.0.0" />`,
        '<Import Project="$(MSBuildThisFileDirectory)eng\\Versions.props" />',
      ),
      "eng/Versions.props": project("", "<PropertyGroup><wickversion>1.2.3.4</wickversion></PropertyGroup>"),
      "src/App/App.csproj": project(`${reference("wick")}${reference("Ranged")}${reference("Floating", "6.*")}
        <PackageReference Include="Oil" VersionOverride="[2.0.0]" />
        <PackageReference Include="Soot"><Version>0.1.0-Beta</Version></PackageReference>
        <!-- ${reference("Unused", "1.0.0")} -->`),
      "src/App/obj/App.csproj.nuget.g.props": "<broken",
    };
    expect(await lockedIn("nuget", savedAs(encoding, files))).toEqual({
      direct: ["Analyzer 3.0.0", "Oil 2.0.0", "Soot 0.1.0-Beta", "Wick 1.2.3.4"],
      indirect: [],
      unlocked: ["Floating", "Ranged"],
    });
  });

  const packages = {
    Wick: { type: "Direct", requested: "[6.*, )", resolved: "6.0.2" },
    Soot: { type: "Transitive", resolved: "0.1.0" },
    Oil: { type: "CentralTransitive", resolved: "2.0.0" },
    core: { type: "Project" },
  };
  test.each([
    [1, "UTF-16", { dependencies: { "net8.0": packages } }],
    [2, "UTF-8 with a byte order mark and CRLF", { dependencies: { "net8.0": packages, "net8.0/linux-x64": {} } }],
    [3, "UTF-8", { "net8.0": { framework: "net8.0", dependencies: packages } }],
  ])("prefers packages.lock.json of format %i in %s", async (version, encoding, content) => {
    const files = { ...asking("Wick", "6.*"), "packages.lock.json": { version, ...content } };
    expect(await lockedIn("nuget", savedAs(encoding, files))).toEqual({
      direct: ["Wick 6.0.2"],
      indirect: ["Oil 2.0.0", "Soot 0.1.0"],
      unlocked: [],
    });
  });

  const [PUBLIC, OWN] = [
    '<add key="public" value="https://api.nuget.org/v3/index.json" />',
    '<add key="own" value="https://feed.shop.example/index.json" />',
  ];
  const mapped = (key, pattern) => `<packageSource key="${key}"><package pattern="${pattern}" /></packageSource>`;
  test.each([
    [`<packageSources><clear />${OWN}</packageSources>`, ["feed.shop.example", "feed.shop.example"]],
    [`<packageSources>${OWN}</packageSources>`, [undefined, undefined]],
    [
      `<packageSources>${PUBLIC}${OWN}</packageSources><packageSourceMapping>${mapped("public", "*")}${mapped("own", "shop.*")}</packageSourceMapping>`,
      ["feed.shop.example", "api.nuget.org"],
    ],
  ])("tells each package's feed from %s", async (settings, hosts) => {
    const files = {
      "src/NuGet.Config": `<configuration>${settings}</configuration>`,
      "src/App/App.csproj": project(reference("Shop.Till", "1.0.0") + reference("Wick", "1.0.0")),
    };
    expect((await lockedIn("nuget", files)).direct.map((label) => label.split("@")[1])).toEqual(hosts);
  });
});

const github = await startGitHub({
  "acme/lantern": {
    releases: ["v1.0.0", "v1.1.0", "v2.0.0"].map((tag) => release(tag)),
    files: { "UPGRADING.md": "# Upgrading to 2.0\n\n## Trim the wick\n\nYou must now pass a wick.\n" },
  },
  "acme/quiet": {},
});
const nuget = await startRegistry("nuget", {
  "Acme.Lantern": {
    repository: "https://github.com/acme/lantern",
    versions: ["1.0.0", "1.1.0", "2.0.0", "2.1.0", "3.0.0-RC.1"],
    yanked: ["2.1.0"],
    deprecated: { "2.0.0": "Use Acme.Lamp." },
    releaseNotes: { "2.0.0": "Not needed" },
  },
  "Acme.Quiet": {
    repository: "https://github.com/acme/quiet",
    versions: ["1.0.0", "1.1.0", "1.1.0.1", "1.2.0", "1.3.0"],
    releaseNotes: {
      "1.1.0": "\n      Fix a leak\n      Add &lt;b&gt; colours\n    ",
      "1.1.0.1": "\n      ## 1.1.0.1\n      - Fix a crash\n      ## 1.1.0\n      - Fix a leak\n",
      "1.2.0": "BREAKING: Remove `Dim`",
      "1.3.0": "See https://acme.example/notes for details.",
    },
  },
});

describe.concurrent("reviewing", () => {
  test("goes to the highest listed version, with its guide, deprecation and advisories", async () => {
    const osv = await startOsv([advisory("GHSA-1", "NuGet Acme.Lantern 1.0.0")]);
    const files = { ...asking("Acme.Lantern", "1.0.0"), ...asking("acme.lantern", "1.0", "Other.csproj") };
    const { upgrades } = await reviewOf(scratch(files), [github, nuget, osv]);
    expect(upgrades).toMatchObject([
      { to: "2.0.0", notices: [{ kind: "deprecated" }], advisories: [{ id: "GHSA-1", status: "fixed" }] },
    ]);
    expect(textsOf(upgrades[0].report).join()).toContain("Trim the wick");
    expect(textsOf(upgrades[0].report)).not.toContain("Not needed");
  });

  test("takes the nuspec's notes where the repository has none", async () => {
    const report = await userWith(github.env, nuget.env).compare("nuget:acme.quiet", "1.0.0..");
    expect(report.source.name).toBe("Acme.Quiet");
    expect(report.changes.map(({ version, category }) => `${version} ${category}`).sort()).toEqual([
      "1.1.0 features",
      "1.1.0 fixes",
      "1.1.0.1 fixes",
      "1.2.0 breaking",
    ]);
    expect(codesOf(report)).toEqual(expect.arrayContaining(["from-tarball", "notes-missing"]));
  });

  test("tells no public service of a private package", async () => {
    const osv = await startOsv();
    const config =
      '<packageSources><clear /><add key="own" value="https://feed.shop.example/index.json" /></packageSources>';
    const cwd = scratch({
      ...asking("Shop.Till", "1.0.0"),
      "nuget.config": `<configuration>${config}</configuration>`,
    });
    expect((await reviewOf(cwd, [nuget, osv])).upgrades).toMatchObject([{ name: "Shop.Till", advisories: null }]);
    expect(() =>
      ecosystems.nuget.checkRegistry("Shop.Till", "https://feed.shop.example/index.json", { env: {} }),
    ).toThrow("a registry of its own");
    expect(osv.asked()).toEqual([]);
  });

  test("sends a feed's credentials to each of its resources", async () => {
    const feed = await startRegistry("nuget", {
      Till: { versions: ["1.0.0"], releaseNotes: { "1.0.0": "- Add a drawer" } },
    });
    feed.intercept = ({ headers }) =>
      headers.authorization === `Basic ${btoa("me:secret")}` ? undefined : { status: 401 };
    const user = userWith({ NUGET_INDEX_URL: feed.env.NUGET_INDEX_URL.replace("//", "//me:secret@") });
    expect(textsOf(await user.compare("nuget:Till"))).toEqual(["Add a drawer"]);
  });

  test("finds a solution below the top of the repository", async () => {
    const [before, after] = ["1.0.0", "1.1.0"].map((version) =>
      asking("Acme.Lantern", version, "back/end/src/App/App.csproj"),
    );
    const cwd = changed({ ...before, "back/end/App.sln": "", ".github/workflows/ci.yml": "on: push\n" }, after);
    const steps = ["Acme.Lantern 1.0.0 1.1.0 clear"];
    expect(stepsOf(await reviewOf(join(cwd, "back/end/src/App"), [github, nuget], { since: "HEAD" }))).toEqual(steps);
    const review = await reviewRepository({ cwd, since: "HEAD", env: isolatedEnv({ ...github.env, ...nuget.env }) });
    expect([stepsOf(review), review.upgrades[0].project]).toEqual([steps, "back/end"]);
  });
});
