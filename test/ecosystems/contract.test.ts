import { describe, expect, test } from "vitest";
import { parseTarget } from "../../src/compare/target.ts";
import { ecosystems, isPackageName } from "../../src/ecosystems/index.ts";

/** Every ecosystem needs a row: a package, its page, and versions from oldest to newest with `*` after prereleases. */
const SAMPLES = {
  npm: [
    "@acme/lantern",
    "npmjs.com/package/@acme/lantern",
    "1.9.0 1.10.0 2.0.0-beta.9* 2.0.0-beta.10* 2.0.0-patch.1* 2.0.0",
  ],
  pypi: ["lantern", "pypi.org/project/lantern", "1.0.dev1* 1.0a1* 1.0rc1.dev1* 1.0rc1* 1.0 1.0.post1 2024.1 1!0.5"],
  crates: ["lantern", "crates.io/crates/lantern", "0.9.0 0.10.0-alpha.1* 0.10.0 1.0.0-post* 1.0.0"],
  gem: ["lantern", "rubygems.org/gems/lantern", "1.0.0.beta1* 1.0.0.rc1* 1.0.0 1.0.0.1 1.0.1"],
  go: ["example.com/lantern", "pkg.go.dev/example.com/lantern", "0.9.0 1.0.0-rc.1* 1.0.0 2.0.0+incompatible"],
  composer: ["acme/lantern", "packagist.org/packages/acme/lantern", "1.0.0-alpha1* 1.0.0-RC1* 1.0.0 1.0.0-p1 1.0.1"],
  actions: ["acme/lantern/setup", null, "1.9.0 1.10.0 2.0.0-beta.1* 2.0.0"],
  maven: [
    "com.acme:lantern",
    "central.sonatype.com/artifact/com.acme/lantern",
    "1.0-a1* 1.0-beta-2* 1.0-beta-10* 1.0.M1* 1.0-CR1* 1.0-rc2* 1.0-SNAPSHOT* 1.0.Final 1.0-sp1 1.0-android 1.0-jre 1.0-1 1.0.1",
  ],
  nuget: [
    "Acme.Lantern",
    "nuget.org/packages/Acme.Lantern",
    "1.0.0-alpha* 1.0.0-Beta.2* 1.0.0-beta.10* 1.0.0 1.0.0.1 1.0.1",
  ],
};

describe.each(Object.entries(ecosystems))("%s", (id, ecosystem) => {
  const [name, page, ascending] = SAMPLES[id];
  const { parse, compare } = ecosystem.versions;

  test("is named as a source by its prefix or a package's page", () => {
    expect(parseTarget(`${id}:${name}`)).toEqual({ ecosystem, name });
    if (page) expect(parseTarget(`https://${page}`)).toEqual({ ecosystem, name });
  });

  test.each(["", "../admin", "a b", "a?b", "a#b", "a/../../b"])("refuses the name %j", (bad) => {
    expect(isPackageName(ecosystem, bad)).toBe(false);
  });

  test("orders its versions, and tells its prereleases", () => {
    const versions = ascending.replaceAll("*", "").split(" ").map(parse).reverse().sort(compare);
    expect(versions.map(({ text, stage }) => text + (stage === "pre" ? "*" : "")).join(" ")).toBe(ascending);
  });
});
