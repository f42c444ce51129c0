import { expect, test } from "vitest";
import { parseChangelog } from "../../../src/core/index.ts";

const changeOf = (text, heading = "") => parseChangelog(`## 1.1.0\n\n${heading}\n\n- ${text}\n`).changes[0];
const COMMIT = "[`1a2b3c4`](https://example.com/commit/1a2b3c4)";

test.each([
  `${COMMIT} feat!: a round base (#12)`,
  `${COMMIT} fix(base)!: make it round`,
  "[`abcdefa`](https://example.com/commit/abcdefa) chore!: a round base",
  "1a2b3c4 feat!: a round base",
  `[#12](https://example.com/pull/12) ${COMMIT} feat!: a round base`,
])("finds the type after a reference: %s", (text) => {
  expect(changeOf(text).breaking).toEqual({ kind: "marked", rule: "conventional-bang" });
});

test.each([
  "#12, #13: Drop support for Python 3.8",
  "[#12](https://example.com/12), [#13](https://example.com/13): Dropped support for Node 16",
  "(#12) Drop support for Ruby 2.7",
  "gh-12: Drop support for Python 3.8",
  "**core:** drop support for Node 16",
  "chore(deps): drop support for Node 16",
  "[wick] Drop support for oil lamps",
  "wick/trim: remove support for oil lamps",
  "`@acme/wick` - Drop support for Node 16",
  "#12 wick: drop support for oil lamps",
])("finds a drop of support in a minor release after references or a scope: %s", (text) => {
  expect(changeOf(text).breaking).toMatchObject({ kind: "implied", rule: expect.stringMatching(/^drops-/) });
});

test.each([
  "Fix HTML injection in labels",
  "Prevent spoofing of the sender",
  "Fix an open redirect after signing in",
  "Reject headers that allow request smuggling",
  "Fix a crash on a maliciously made archive",
  "Compare tokens in constant time, against timing attacks",
])("takes a fix that names an attack for a security fix: %s", (text) => {
  expect(changeOf(text, "### Fixed").category).toBe("security");
});

test.each(["Fix dependency injection in the dimmer", "Fix the redirect to the start page", "Fix a stack overflow"])(
  "leaves a fix that only sounds like one: %s",
  (text) => {
    expect(changeOf(text, "### Fixed").category).toBe("fixes");
  },
);
