import fc from "fast-check";
import semver from "semver";
import { expect, test } from "vitest";
import { parseTag } from "../../src/core/versions/tag.ts";
import { compareVersions, parseVersion, versionIdentity } from "../../src/core/versions/version.ts";
import { check, textFrom } from "../support/seeded.ts";

const PIECES = [..."0019..--_+@/=~ vVxa*", "1.2.3", "20240309", "rc", "beta", "post", "Final", "wick", "٣", "\n"];

test("any text is a version or is not, and a version's own text reads the same", () =>
  check(
    fc.property(textFrom(PIECES, 10), (text) => {
      for (const version of [parseVersion(text), parseTag(text)?.version].filter(Boolean)) {
        expect(version.numbers.some(Number.isNaN)).toBe(false);
        expect(parseVersion(version.text)).toEqual(version);
        expect(versionIdentity(`v${version.text}`)).toBe(versionIdentity(version.text));
      }
    }),
    2000,
  ));

test("the dot after a v is no part of the version", () => {
  expect(parseVersion("v.1.0a").text).toBe("1.0a");
  expect(parseVersion("v.1a")).toBeNull();
});

const label = fc.oneof(fc.constantFrom("alpha", "beta", "rc", "next", "canary"), fc.nat(11));
const semantic = fc
  .tuple(fc.array(fc.nat(11), { minLength: 3, maxLength: 3 }), fc.array(label, { maxLength: 3 }), fc.boolean())
  .map(
    ([numbers, labels, built]) =>
      [numbers.join("."), labels.join(".")].filter(Boolean).join("-") + (built ? "+build.7" : ""),
  );

test("semantic versions are ordered as semver orders them", () =>
  check(
    fc.property(semantic, semantic, (a, b) => {
      // Half the pairs share their numbers, so that the labels decide.
      for (const other of [b, b.replace(/^[\d.]+/, a.match(/^[\d.]+/)[0])])
        expect(compareVersions(parseVersion(a), parseVersion(other))).toBe(semver.compare(a, other));
    }),
    1000,
  ));

test("a version is the same after any prefix of a tag", () =>
  check(
    fc.property(semantic, fc.constantFrom("v", "V", "wick@", "@acme/wick-2@", "wick-v", "a/b/v"), (text, prefix) => {
      expect(parseTag(prefix + text).version).toEqual(parseVersion(text));
    }),
    1000,
  ));

test.each([
  ["2024.1", "1!0.1"],
  ["0.4.0+9", "0.4.0+10"],
  ["2024.3.8", "2024.3.8-2"],
])("%s comes before %s", (a, b) => expect(compareVersions(parseVersion(a), parseVersion(b))).toBeLessThan(0));
