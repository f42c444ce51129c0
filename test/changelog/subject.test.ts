import fc from "fast-check";
import { expect, test } from "vitest";
import { formatSubject, subjectOf, subjectProblem } from "../../src/changelog/commit/subject.ts";
import { matchesWildcard } from "../../src/core/model/wildcard.ts";
import { check, textFrom } from "../support/seeded.ts";

const byHand = (type, name, message) => (name ? `${type}(${name}): ${message}` : `${type}: ${message}`);

test.each([
  [undefined, "feat", undefined, "feat: pay $& {type}"],
  [undefined, "feat!", undefined, "feat!: pay $& {type}"],
  [undefined, "feat!", "ui", "feat(ui)!: pay $& {type}"],
  ["[{package}] {type} - {message}", "fix", "ui", "[ui] fix - pay $& {type}"],
  ["[{package}] {type} - {message}", "fix", undefined, "fix - pay $& {type}"],
  [byHand, "feat!", "ui", "feat(ui)!: pay $& {type}"],
  [(type, _, message) => `${type.toUpperCase()} ${message}`, "fix", undefined, "FIX pay $& {type}"],
])("what a format writes passes its own check: %s %s %s", (format, type, name, expected) => {
  expect(formatSubject({ format }, type, name, "pay $& {type}")).toBe(expected);
  expect(subjectProblem({ format }, expected)).toBeUndefined();
  expect(subjectProblem({ format }, "pay")).toMatch("not a conventional subject");
});

const config = { types: ["fix"], bypassPatterns: ["v*.*.*", "Release *"] };

test.each([
  "fix(a b)!: x",
  "Merge branch 'a'",
  'Revert "fix: x"',
  "revert: x",
  "fixup! x",
  "squash! x",
  "V1.2.3",
  "release a/b",
])("%s passes", (subject) => expect(subjectProblem(config, subject)).toBeUndefined());

test.each(["", "feat: x", "fix:", "fix:x", "fix(): x", "Fix: x", "Merged it", "v1.2"])("%j fails", (subject) =>
  expect(subjectProblem(config, subject)).toBeDefined(),
);

test("comments and the diff of a verbose commit are no subject", () => {
  expect(subjectOf("\n# Help\nfix: x \n\nBody")).toBe("fix: x");
  expect(subjectOf("\n# ------ >8 ------\ndiff --git")).toBe("");
});

test("wildcards agree with regular expressions", () => {
  const property = fc.property(textFrom(["a", "b", "*", "?"], 6), textFrom(["a", "b", "*"], 8), (pattern, text) => {
    const expression = new RegExp(`^${pattern.replaceAll("?", ".").replaceAll("*", ".*")}$`);
    expect(matchesWildcard(pattern, text)).toBe(expression.test(text));
  });
  check(property, 2000);
});
