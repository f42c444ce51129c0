import { describe, expect, test } from "vitest";
import { parseChangelog } from "../../../src/index.ts";

const ruleOf = (version, text, heading) =>
  parseChangelog(`## ${version}\n\n${heading ? `### ${heading}\n\n` : ""}- ${text}\n`).changes[0].breaking?.rule;

describe("in a minor release", () => {
  test.each([
    ["Removed old handlers: Oil, Gas", "removes-api"],
    ["Remove wickTrimmer", "removes-api"],
    ["Removed #shake and #stir", "removes-api"],
    ["Remove the amber driver", "removes-api"],
    ["Removed the `dim` method from Test::Lamp", "removes-api"],
    ["Remove the import command", "removes-api"],
    ["lamp.rb - remove `shake`", "removes-api"],
    ["The file option was renamed to `from`", "renames-api"],
    ["Renamed Lamp::Case to Lamp::Test", "renames-api"],
    ["`dim` is now `true` by default", "changes-default"],
    ["Enable strict wicks by default", "changes-default"],
    ["Renamed: `glow` to `shine`", "renames-api"],
    ["`Lamp::alias_table` was moved to `Wick`", "moves-api"],
    ["This removes support for oil", "drops-support"],
    ["Drop support for Python 3.8 and update CI", "drops-runtime"],
    ["Drop old rubies", "drops-runtime"],
    ["Remove EOL Python 3.8", "drops-runtime"],
    ["Minimum PHP version: 8.2", "raises-requirement"],
    ["MSRV 1.70", "raises-requirement"],
    ["Supports node@20+ only", "raises-requirement"],
    ["Bump Node.js version to at least 20", "raises-requirement"],
    ["This release requires Erlang/OTP 26+", "raises-requirement"],
    ["Minimum required Go version is now 1.22 (we also test 1.24)", "raises-requirement"],
    ["Raise the minimum Rust version to 1.70.0. See the docs for more.", "raises-requirement"],
    ["Bump minimum glass version to 3.0", "raises-requirement"],
    ["Take Ruby 3.1 as the minimum version", "raises-requirement"],
    ["Set Node@20 as our new minimum", "raises-requirement"],
    ["Require glass >= 3.0", "raises-requirement"],
  ])("%j is %s", (text, rule) => expect(ruleOf("1.1.0", text)).toBe(rule));

  test.each(["Drop Python 3.8 from CI", "Remove GitHub banner", "Lower the minimum glass version to 2.0"])(
    "%j is no break",
    (text) => expect(ruleOf("1.1.0", text)).toBeUndefined(),
  );
});

describe("in a major release or a new 0.x line, but not in a minor one", () => {
  test.each([
    ["Simplify the lid and remove `Hinge`", "removes-api"],
    ["Get rid of the `shake` option", "removes-api"],
    ["Complete removal of oil", "removes-api"],
    ["Remove the unused `shake` option", "removes-api"],
    ["The `Soot` exception is obsolete", "removes-api"],
    ["Moved all oil code to `Lamp.Fuel`", "moves-api"],
    ["Escape `lamp.name` by default", "changes-default"],
    ["Changed how wicks are counted", "changes-behaviour"],
    ["Loading does not light it any more. You can now call `light()`.", "no-longer"],
    ["Changed name to lower case", "renames-api"],
    ["Move the trimming functions to an extension", "moves-api"],
    ["Split `Lamp` into `Base` and `Shade`", "moves-api"],
    ["Replace `Oil` with `Fuel`", "moves-api"],
    ["`size` defaults to 3", "changes-default"],
    ["Use a default size of 0", "changes-default"],
    ["Ruby 3.2+", "raises-requirement"],
    ["Rewrite in ESM", "esm-only"],
    ["Mark `Lamp` as `final`", "restricts-input"],
    ["The `name` parameter cannot be empty", "restricts-input"],
    ["You should now call `light()` yourself", "needs-action"],
    ["`values` does not include the lid", "no-longer"],
    ["`slice` takes a range", "changes-signature"],
    ["Pass `Address` by value", "changes-signature"],
    ["Make `light()` synchronous", "changes-signature"],
    ["Promises instead of callbacks", "changes-behaviour"],
    ["An empty name is now treated as missing", "changes-behaviour"],
  ])("%j is %s", (text, rule) => {
    expect(["2.0.0", "0.3.0", "1.1.0"].map((version) => ruleOf(version, text))).toEqual([rule, rule, undefined]);
  });

  test("a plain removal counts among deprecations in a major release", () => {
    expect(ruleOf("2.0.0", "Remove `shake`", "Deprecations")).toBe("removes-api");
    expect(ruleOf("1.1.0", "Remove `shake`", "Deprecations")).toBeUndefined();
  });

  test("a later paragraph counts if it is plain", () => {
    const text = "A new lid\n\n  `glow` has been renamed to `shine`.";
    expect([ruleOf("2.0.0", text), ruleOf("1.1.0", text)]).toEqual(["renames-api", undefined]);
  });
});

describe("under Changed in a major release", () => {
  test.each([
    "`size` returns the width of the base",
    "`Lamp` now sorts its wicks",
    "`age` is in seconds, not minutes",
    "Count from one instead of zero",
  ])("%j is a break, and only there", (text) => {
    expect(ruleOf("2.0.0", text, "Changed")).toBeDefined();
    expect(ruleOf("2.0.0", `**Changed:** ${text}`)).toBeDefined();
    expect(ruleOf("2.0.0", text, "Added")).toBeUndefined();
    expect(ruleOf("1.1.0", text, "Changed")).toBeUndefined();
  });

  test.each([
    "`Lamp` now supports gas",
    "`light()` is now faster",
    "`light()` takes an optional size",
    "Use a map instead of a list",
    "Replace `glass` with `crystal`",
    "Move the test helpers to a folder",
  ])("%j is none", (text) => expect(ruleOf("2.0.0", text, "Changed")).toBeUndefined());
});
