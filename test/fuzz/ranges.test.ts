import fc from "fast-check";
import { expect, test } from "vitest";
import { ChangelensError, compare } from "../../src/index.ts";
import { versionsOf } from "../support/reports.ts";
import { scratch } from "../support/scratch.ts";
import { check, textFrom } from "../support/seeded.ts";

const VERSIONS = ["0.9.0", "1.0.0-rc.1", "1.0.0", "1.0.1", "1.2.0", "1.10.0", "2.0.0-beta.2", "2.0.0", "10.0.0"];
const cwd = scratch({ "CHANGELOG.md": VERSIONS.map((version) => `## ${version}\n- Of ${version}\n`).join("\n") });
const reportOf = (range) => compare("CHANGELOG.md", range, { cwd });

test("any text selects releases with all their changes, or is refused as a range", () => {
  const pieces = [..."012.^~<>=*x|- v@", "..", "...", "||", "1.0.0", "2.0", "-rc.1", "latest", "99999999999999999"];
  return check(
    fc.asyncProperty(textFrom(pieces, 7), async (range) => {
      const result = await reportOf(range).catch((error) => error);
      if (result instanceof Error) {
        expect(result).toBeInstanceOf(ChangelensError);
        expect(["bad-range", "reversed-range", "unknown-version"]).toContain(result.code);
        expect(result.message + result.hint).not.toMatch(/undefined|NaN|Infinity/);
      } else expect(result.changes.map(({ version }) => version)).toEqual(versionsOf(result));
    }),
    500,
  );
});

test("two ranges that meet hold each release of the whole once, wherever they meet", () => {
  const meeting = fc
    .tuple(fc.constantFrom(1, 2, 9), fc.nat(11), fc.nat(2), fc.constantFrom("", "-beta.2", "-rc.1"))
    .map(([major, minor, patch, label]) => `${major}.${minor}.${patch}${label}`);
  return check(
    fc.asyncProperty(meeting, async (middle) => {
      const halves = await Promise.all([`${middle}..`, `..${middle}`].map(reportOf));
      expect(halves.flatMap(versionsOf)).toEqual(VERSIONS.toReversed());
    }),
  );
});
