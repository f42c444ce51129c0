import fc from "fast-check";
import { expect, test } from "vitest";
import { compatibleLine } from "../../src/core/versions/version.ts";
import { ecosystems } from "../../src/ecosystems/index.ts";
import { movesBetween } from "../../src/upgrades/moves.ts";
import { check } from "../support/seeded.ts";

/** "1.0" is an indirect copy, and "app:1.0" is the one that the workspace `app` asks for. */
function copies(written, name = "a") {
  return (written.match(/\S+/g) ?? []).map((copy) => {
    const [version, workspace] = copy.split(":").reverse();
    return { name, version, declared: workspace === undefined ? undefined : { workspace, alias: name } };
  });
}

const described = ({ kind, before, after, declarations }) =>
  [kind, before?.version, after?.version, ...declarations.map(({ workspace }) => `in ${workspace}`)]
    .filter(Boolean)
    .join(" ");

test.each([
  ["x:1.0", "x:1.0.0", []],
  ["x:1.0", "x:2.0", ["upgraded 1.0 2.0 in x"]],
  ["x:2.0", "x:1.0", ["downgraded 2.0 1.0 in x"]],
  ["", "x:1.0", ["added 1.0 in x"]],
  ["x:1.0", "1.0", ["removed 1.0 in x"]],
  ["x:1.0 y:1.0", "x:2.0 y:2.0", ["upgraded 1.0 2.0 in x in y"]],
  ["x:1.0 y:2.0", "x:2.0 y:2.0", ["upgraded 1.0 2.0 in x"]],
  ["x:1.0 y:1.0", "x:2.0 y:1.0", ["upgraded 1.0 2.0 in x"]],
  ["x:1.0", "y:1.0", []],
  ["x:1.0", "y:2.0", ["upgraded 1.0 2.0 in y"]],
  ["x:1.0", "x:2.0 1.0", ["upgraded 1.0 2.0 in x"]],
  ["1.0 2.0", "1.1 2.1", ["upgraded 1.0 1.1", "upgraded 2.0 2.1"]],
  ["1.0 1.5", "1.5", ["upgraded 1.0 1.5"]],
  ["1.0 2.0", "2.0", ["removed 1.0"]],
  ["1.0 2.0", "1.0 3.0", ["upgraded 2.0 3.0"]],
  ["1.0", "1.0 2.0", ["added 2.0"]],
  ["x:1.0", "x:1.0 x:2.0", ["upgraded 1.0 2.0 in x"]],
  ["x:2.0", "x:1.0 x:2.0", ["downgraded 2.0 1.0 in x"]],
  ["x:1.0 x:2.0", "x:2.0", ["upgraded 1.0 2.0 in x"]],
  ["x:1.0 x:2.0", "x:1.0 x:2.0 x:3.0", ["upgraded 2.0 3.0 in x"]],
])("from [%s] to [%s]", (before, after, expected) => {
  expect(movesBetween(ecosystems.npm, copies(before), copies(after)).map(described)).toEqual(expected);
});

test("an indirect version for other environments is an upgrade", () => {
  expect(movesBetween(ecosystems.pypi, copies("1.0"), copies("1.0 2.0"), true).map(described)).toEqual([
    "upgraded 1.0 2.0",
  ]);
});

test.each([
  ["0.0.3", "0.0.4", false],
  ["0.3.0", "0.3.4", true],
  ["0.3.0", "0.4.0", false],
  ["1.0.3", "1.4.0", true],
])("%s and %s are compatible: %s", (a, b, expected) => {
  expect(compatibleLine(a) === compatibleLine(b)).toBe(expected);
});

test.each([
  ["pypi", "1.0rc1.dev1", "1.0rc1"],
  ["pypi", "2024.1", "1!1.0"],
  ["npm", "2.0.0-patch.1", "2.0.0"],
  ["gem", "1.0.0.pre.2", "1.0.0"],
])("in %s, %s to %s is an upgrade", (id, from, to) => {
  expect(movesBetween(ecosystems[id], copies(`:${from}`), copies(`:${to}`))).toMatchObject([{ kind: "upgraded" }]);
});

test("a Go module stays the same through the change of its path", () => {
  const moves = movesBetween(ecosystems.go, copies(":1.0.0", "x.example/a"), copies(":2.0.0", "x.example/a/v2"));
  expect(moves).toMatchObject([{ kind: "upgraded", name: "x.example/a/v2" }]);
});

test("every version that came or went is in a move", () => {
  const copy = fc.tuple(fc.constantFrom("", "x:", "y:"), fc.constantFrom("1.0", "1.1", "2.0", "3.0"));
  const side = fc.array(copy).map((parts) => copies(parts.map((part) => part.join("")).join(" ")));
  check(
    fc.property(side, side, (before, after) => {
      const moves = movesBetween(ecosystems.npm, before, after);
      const only = (these, others) =>
        these.map(({ version }) => version).filter((text) => others.every(({ version }) => version !== text));
      expect(moves.map((move) => move.before?.version)).toEqual(expect.arrayContaining(only(before, after)));
      expect(moves.map((move) => move.after?.version)).toEqual(expect.arrayContaining(only(after, before)));
    }),
  );
});
