import fc from "fast-check";
import { expect, test } from "vitest";
import { parseRepository } from "../../../src/core/model/repository.ts";
import { parseTag } from "../../../src/core/versions/tag.ts";
import {
  compareVersions,
  isPrerelease,
  parseVersion,
  versionIdentity,
  versionOrder,
} from "../../../src/core/versions/version.ts";
import { check, textFrom } from "../../support/seeded.ts";

test.each([
  ["semver", "1.0.0-alpha 1.0.0-alpha.1 1.0.0-beta.2 1.0.0-beta.11 1.0.0-rc.1 1.0.0 1.9.0 1.10.0"],
  ["two and four parts", "1.2 1.2.0.1 1.2.1 1.2.1.10 1.10"],
  ["calendar", "2023.12.30 2024.1.2 2024.10"],
  ["Python", "1.0.dev1 1.0a1 1.0b2 1.0rc1 1.0 1.0.post1 1.0.1"],
  ["Ruby", "1.0.0.beta1 1.0.0.beta2 1.0.0.rc1 1.0.0"],
  ["letters after the number", "1.1.1 1.1.1a 1.1.1b 1.1.2"],
  ["a whole line", "2.9.0 3.9.9 3.x 4.0.0"],
])("%s versions sort", (_, written) => {
  const sorted = written.split(" ").reverse().map(parseVersion).sort(compareVersions);
  expect(sorted.map(({ text }) => text).join(" ")).toBe(written);
});

test("the authors' order tells Perl's decimals from two-part numbers", () => {
  const sorted = (written) => {
    const versions = written.split(" ").map(parseVersion);
    return versions
      .toSorted(versionOrder(versions))
      .map(({ text }) => text)
      .join(" ");
  };
  expect(sorted("0.8 0.71 0.7")).toBe("0.7 0.71 0.8");
  expect(sorted("0.11 0.10 0.9")).toBe("0.9 0.10 0.11");
});

test.each([
  ["1.0.0-rc.1", true],
  ["1.0b2", true],
  ["1.23_01", true],
  ["1.0.post1", false],
  ["1.0.0+build.5", false],
  ["5.0.0.Final", false],
])("%s is a prerelease: %s", (text, expected) => expect(isPrerelease(parseVersion(text))).toBe(expected));

test("spellings of one version have one identity", () => {
  expect(versionIdentity("1.0rc1")).toBe(versionIdentity("v1.0.0-rc.1"));
  expect(versionIdentity("9.01")).not.toBe(versionIdentity("9.1"));
});

test("any three versions are in a consistent order", () => {
  const version = fc
    .tuple(
      fc.array(fc.nat(2), { minLength: 1, maxLength: 4 }),
      textFrom(["-", ".", "rc", "a", "beta", "dev", "post", "1", "2", "+b"], 4),
    )
    .map(([numbers, rest]) => parseVersion(numbers.join(".") + rest))
    .filter(Boolean);
  check(
    fc.property(fc.tuple(version, version, version), (three) => {
      const [low, middle, high] = three.sort(compareVersions);
      expect(compareVersions(low, high)).toBeLessThanOrEqual(0);
      expect(compareVersions(low, middle) + compareVersions(middle, low)).toBe(0);
    }),
  );
});

test.each([
  ["v1.2.3", null, "1.2.3"],
  ["release-1.2", null, "1.2"],
  ["@acme/wick@1.2.3-rc.1", "@acme/wick", "1.2.3-rc.1"],
  ["base-64@1.0.0", "base-64", "1.0.0"],
  ["wick-trim-v1.2.3", "wick-trim", "1.2.3"],
  ["tools/wick/v1.2.3", "tools/wick", "1.2.3"],
  ["wick_1_2_3", "wick", "1.2.3"],
  ["nightly", undefined, undefined],
])("the tag %s", (tag, name, version) => {
  expect([parseTag(tag)?.package, parseTag(tag)?.version.text]).toEqual([name, version]);
});

test.each([
  ["acme/lantern", "github", "https://github.com/acme/lantern"],
  ["git+ssh://git@github.com/acme/lantern.git", "github", "https://github.com/acme/lantern"],
  ["git@gitlab.com:acme/lights/lantern.git", "gitlab", "https://gitlab.com/acme/lights/lantern"],
  ["https://user:secret@github.com/acme/lantern/releases", "github", "https://github.com/acme/lantern"],
  ["bitbucket:acme/lantern", "bitbucket", "https://bitbucket.org/acme/lantern"],
])("the repository %s", (written, forge, url) => {
  expect(parseRepository(written)).toMatchObject({ forge, url });
});
