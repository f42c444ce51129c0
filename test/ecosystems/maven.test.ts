// biome-ignore-all lint/suspicious/noTemplateCurlyInString: Maven writes its properties so.
import { join } from "node:path";
import { describe, expect, test } from "vitest";
import { ecosystems } from "../../src/ecosystems/index.ts";
import { reviewRepository } from "../../src/upgrades/repository.ts";
import { isolatedEnv } from "../support/environment.ts";
import { artifact, pomOf } from "../support/feeds.ts";
import { release, startGitHub } from "../support/github.ts";
import { changed, lockedIn, reviewOf, SAVED_AS, savedAs, stepsOf } from "../support/locked.ts";
import { advisory, startOsv } from "../support/osv.ts";
import { startRegistry } from "../support/registries.ts";
import { textsOf, userWith } from "../support/reports.ts";
import { scratch } from "../support/scratch.ts";

const dependencies = (...all) => ({ dependency: all.map((coordinates) => artifact(coordinates)) });
const project = (more, ...all) => pomOf(artifact("org.shop:shop:1.0", { dependencies: dependencies(...all), ...more }));
const asking = (...all) => ({ "pom.xml": project({}, ...all) });

describe("pom.xml", () => {
  const parent = artifact("org.shop:shop:1.0");
  const BUILD = {
    "pom.xml": project({
      parent: artifact("com.acme:starter:3.1"),
      properties: { "wick.version": "${base}.1", base: "1.0", "oil.version": "1.0", loop: "${loop}" },
      modules: { module: ["web", "odd/build.xml"] },
      dependencyManagement: {
        dependencies: {
          dependency: [artifact("com.acme:bom:2.0", { scope: "import" }), artifact("com.acme:oil:${oil.version}")],
        },
      },
      build: { plugins: { plugin: [{ artifactId: "maven-jar-plugin", version: "3.4" }, artifact("com.acme:plain")] } },
      profiles: { profile: { properties: { base: "9.0" }, dependencies: dependencies("com.acme:extra:[4.0]") } },
    }),
    "web/pom.xml": pomOf({
      parent,
      artifactId: "web",
      properties: { "oil.version": "2.0" },
      dependencies: dependencies(
        "com.acme:wick:${wick.version}",
        "com.acme:oil",
        "${project.groupId}:odd:${project.version}",
        "com.acme:from-bom",
        "com.acme:ranged:[1.0,2.0)",
        "com.acme:looped:${loop}",
        "com.acme:inherited:${unknown.version}",
      ),
    }),
    "odd/build.xml": pomOf({ parent, artifactId: "odd", dependencies: dependencies("com.acme:odd:1.0") }),
    "extras/pom.xml": pomOf({ parent, artifactId: "extras", dependencies: dependencies("com.acme:apart:${base}") }),
    "web/src/test/resources/pom.xml": "<broken",
  };

  test.each(Object.keys(SAVED_AS))(
    "has properties, modules and parents in %s, and no version is guessed",
    async (encoding) => {
      const own = ["apart 1.0", "bom 2.0", "extra 4.0", "odd 1.0", "oil 1.0", "oil 2.0", "starter 3.1", "wick 1.0.1"];
      expect(await lockedIn("maven", savedAs(encoding, BUILD))).toEqual({
        direct: [...own.map((name) => `com.acme:${name}`), "org.apache.maven.plugins:maven-jar-plugin 3.4"],
        indirect: [],
        unlocked: ["from-bom", "inherited", "looped", "ranged"].map((name) => `com.acme:${name}`),
      });
    },
  );

  test("expands no entity", async () => {
    const folder = scratch({ "version.txt": "6.6" });
    const doctype = `<!DOCTYPE project [<!ENTITY inner "5.5"><!ENTITY outer SYSTEM "file://${folder}/version.txt">]>`;
    const text = project({}, "com.acme:a:&inner;", "com.acme:b:&outer;").replace("<project", `${doctype}<project`);
    expect(await lockedIn("maven", { "pom.xml": text })).toMatchObject({
      direct: [],
      unlocked: ["com.acme:a", "com.acme:b"],
    });
  });

  test.each(["<project><version></project>", "<html></html>"])("refuses %s", async (text) => {
    await expect(lockedIn("maven", { "pom.xml": text })).rejects.toThrow("pom.xml is malformed");
  });
});

describe("Gradle", () => {
  const BUILD = {
    "settings.gradle.kts": 'plugins { id("com.acme.scan") version "3.0" }\n',
    "gradle/libs.versions.toml": `[versions]
wick = "1.1"
rich = { strictly = "[2.0, 3.0[", prefer = "2.5" }
[libraries]
short = "com.acme:short:1.0!!"
wick = { module = "com.acme:wick", version.ref = "wick" }
rich = { group = "com.acme", name = "rich", version.ref = "rich" }
bare = { module = "com.acme:from-bom" }
floating = "com.acme:floating:1.+"
[plugins]
shine = { id = "com.acme.shine", version = "4.0" }
`,
    "app/build.gradle": `dependencies {
  implementation "com.acme:coded:$codedVersion"
  testImplementation group: 'com.acme', name: 'mapped', version: '1.0'
  // implementation "com.acme:unused:1.0"
  implementation project(":core")
}
`,
  };
  const marker = (id) => `com.acme.${id}:com.acme.${id}.gradle.plugin`;

  test.each(Object.keys(SAVED_AS))("a catalog in %s gives versions, and build code none", async (encoding) => {
    expect(await lockedIn("maven", savedAs(encoding, BUILD))).toEqual({
      direct: [`${marker("shine")} 4.0`, "com.acme:rich 2.5", "com.acme:short 1.0", "com.acme:wick 1.1"],
      indirect: [],
      unlocked: [marker("scan"), ...["coded", "floating", "from-bom", "mapped"].map((name) => `com.acme:${name}`)],
    });
  });

  test.each(Object.keys(SAVED_AS))("a lockfile in %s says what was resolved", async (encoding) => {
    const lines = ["coded:2.0", "wick:1.2", "soot:0.1"].map(
      (line) => `com.acme:${line}=compileClasspath,runtimeClasspath\n`,
    );
    const files = { ...BUILD, "app/gradle.lockfile": `# Generated\n${lines.join("")}empty=annotationProcessor\n` };
    const { direct, indirect, unlocked } = await lockedIn("maven", savedAs(encoding, files));
    expect(direct.filter((found) => /coded|wick/.test(found))).toEqual(["com.acme:coded 2.0", "com.acme:wick 1.2"]);
    expect(indirect).toEqual(["com.acme:soot 0.1"]);
    expect(unlocked).not.toContain("com.acme:coded");
  });

  test.each([
    ["mavenCentral()", ["com.acme:wick 1.0", "org.shop.core:till 1.0 @repo.shop.example"]],
    ["", ["com.acme:wick 1.0 @repo.shop.example", "org.shop.core:till 1.0 @repo.shop.example"]],
  ])("tells private packages beside %j", async (central, direct) => {
    const files = {
      "build.gradle.kts": `group = "org.shop"
publishing {\n  repositories {\n    maven("https://upload.example")\n  }\n}
repositories {\n  ${central}\n  maven {\n    url = uri("https://repo.shop.example/maven")\n  }\n}`,
      "gradle/libs.versions.toml": '[libraries]\nwick = "com.acme:wick:1.0"\ntill = "org.shop.core:till:1.0"\n',
    };
    expect((await lockedIn("maven", files)).direct).toEqual(direct);
  });
});

const home = (name) => `https://github.com/acme/${name}`;
const github = await startGitHub({
  "acme/lantern": {
    releases: ["v33.3.0", "v33.4.0", "v34.0.0"].map((tag) => release(tag)),
    files: { "docs/migration.md": "# Migrating to 34\n\n## Trim the wick\n\nYou must now pass a wick.\n" },
  },
  "acme/wick": { releases: ["wick-core-1.0", "wick-parent-1.1", "v1.2", "other-1.2"].map((tag) => release(tag)) },
  "acme/oss-parent": { releases: [release("v1.1")] },
});
const maven = await startRegistry("maven", {
  "com.acme:lantern": {
    repository: home("lantern"),
    versions: ["33.3.0", "33.4.0", "34.0.0"].flatMap((base) => [`${base}-android`, `${base}-jre`]).concat("35.0.0-rc1"),
  },
  "com.acme:wick-core": { versions: ["1.0", "1.1", "1.2"], pom: { parent: artifact("com.acme:wick-parent:1.2") } },
  "com.acme:wick-parent": {
    versions: ["1.2"],
    pom: { properties: { repo: "wick" }, scm: { url: `${home("${repo}")}/tree/main` } },
  },
  "com.acme:orphan": { versions: ["1.0", "1.1"], pom: { parent: artifact("com.acme:oss-parent:7") } },
  "com.acme:oss-parent": { versions: ["7"], repository: home("oss-parent") },
  "com.acme:lamp": {
    versions: ["1.0", "1.1"],
    pom: { distributionManagement: { relocation: { artifactId: "lantern" } } },
  },
});

describe.concurrent("reviewing", () => {
  const user = userWith(github.env, maven.env);

  test.each(["jre", "android"])("keeps the variant %s, and stops short of a prerelease", async (variant) => {
    const review = await reviewOf(scratch(asking(`com.acme:lantern:33.3.0-${variant}`)), [github, maven]);
    expect(stepsOf(review)).toEqual([`com.acme:lantern 33.3.0-${variant} 34.0.0-${variant} review`]);
    expect(textsOf(review.upgrades[0].report)).toEqual(
      expect.arrayContaining(["Changes of v33.4.0", "Changes of v34.0.0", expect.stringContaining("Trim the wick")]),
    );
  });

  test("finds the repository in a parent, and tags under each name that they have had", async () => {
    expect(textsOf(await user.compare("maven:com.acme:wick-core", ".."))).toEqual(
      ["v1.2", "wick-parent-1.1", "wick-core-1.0"].map((tag) => `Changes of ${tag}`),
    );
  });

  test("takes no notes from a parent that many projects share", async () => {
    expect(stepsOf(await reviewOf(scratch(asking("com.acme:orphan:1.0")), [github, maven]))).toEqual([
      "com.acme:orphan 1.0 1.1 unknown",
    ]);
  });

  test("says where an artifact has moved", async () => {
    const [{ notices }] = (await reviewOf(scratch(asking("com.acme:lamp:1.0")), [maven])).upgrades;
    expect(notices).toMatchObject([{ message: expect.stringContaining("moved to com.acme:lantern") }]);
  });

  test("gives advisories, and names what a BOM decides as unchecked", async () => {
    const osv = await startOsv([advisory("GHSA-1", "Maven com.acme:lantern 33.3.0-jre")]);
    const [before, after] = ["33.3.0", "33.4.0"].map((base) =>
      asking(`com.acme:lantern:${base}-jre`, "com.acme:from-bom"),
    );
    expect(await reviewOf(changed(before, after), [github, maven, osv], { since: "HEAD" })).toMatchObject({
      unchecked: ["com.acme:from-bom"],
      upgrades: [{ verdict: "clear", advisories: [{ id: "GHSA-1", status: "fixed" }] }],
    });
  });

  test("tells no public service of a private package", async () => {
    const osv = await startOsv();
    const repositories = { repository: { id: "shop", url: "https://me:secret@repo.shop.example/maven" } };
    const cwd = scratch({ "pom.xml": project({ repositories }, "org.shop.core:till:1.0") });
    const review = await reviewOf(cwd, [maven, osv]);
    expect(review.upgrades).toMatchObject([{ name: "org.shop.core:till", advisories: null }]);
    expect(() =>
      ecosystems.maven.checkRegistry("org.shop.core:till", repositories.repository.url, { env: {} }),
    ).toThrow("a registry of its own, at repo.shop.example");
    expect(osv.asked()).toEqual([]);
    expect(JSON.stringify(review)).not.toContain("secret");
  });

  test("finds the build from one of its modules, and from the top of the repository", async () => {
    const module = (version) => ({
      "java/parts/web/pom.xml": pomOf({
        parent: artifact("org.shop:shop:1.0"),
        artifactId: "web",
        dependencies: dependencies(`com.acme:wick-core:\${${version}}`),
      }),
    });
    const root = { "java/pom.xml": project({ properties: { old: "1.0", new: "1.2" } }), ".github/CODEOWNERS": "" };
    const cwd = changed({ ...root, ...module("old") }, module("new"));
    const steps = ["com.acme:wick-core 1.0 1.2 clear"];
    expect(stepsOf(await reviewOf(join(cwd, "java/parts/web"), [github, maven], { since: "HEAD" }))).toEqual(steps);
    const review = await reviewRepository({ cwd, since: "HEAD", env: isolatedEnv({ ...github.env, ...maven.env }) });
    expect([stepsOf(review), review.upgrades[0].project]).toEqual([steps, "java"]);
  });
});
