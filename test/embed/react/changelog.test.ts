import { createElement } from "react";
import { renderToStaticMarkup } from "react-dom/server";
import { describe, expect, test } from "vitest";
import { divideChangelog, filterChangelog, parseChangelog } from "../../../src/core/index.ts";
import Changelog, { Report } from "../../../src/embed/react/index.ts";

const TEXT = `# Lantern

## 2.0.0
- [patch] Less soot
- [major] A round base, see [the guide](https://example.com) and #12

## 1.1.0 - 2024-03-09
### Added
- A dimmer
\t- for the night

## 1.0.0
- [minor] First light
`;
const htmlOf = (props) => renderToStaticMarkup(createElement(Changelog, { changelog: TEXT, ...props }));
const textOf = (props) =>
  htmlOf(props)
    .replace(/<[^>]+>/g, " ")
    .replace(/\s+/g, " ")
    .trim();

test("<Report> folds a pile of warnings away, unless it has no breaking changes to show", () => {
  const htmlFor = (text) => {
    const warnings = ["One.", "Two.", "Three."].map((message) => ({ code: "notes-missing", message }));
    const source = { kind: "file", name: "lantern", url: null };
    const report = { schema: 1, source, range: { from: null, to: null }, warnings, ...parseChangelog(text) };
    return renderToStaticMarkup(createElement(Report, { report }));
  };
  expect(htmlFor(TEXT)).toMatch(/One\..*<summary>2 more warnings<\/summary>.*Two\..*Three\..*<\/details>/);
  expect(htmlFor("## 1.0.0\n- First light")).not.toContain("<details");
});

describe("<Changelog>", () => {
  test("shows each release as it was written, with levels as badges", () => {
    expect(textOf()).toBe(
      "2.0.0 patch Less soot major A round base, see the guide and #12 1.1.0 2024-03-09 Added A dimmer for the night 1.0.0 minor First light",
    );
    expect(htmlOf()).toContain('<span class="changelens-badge changelens-major">major</span>');
  });

  test("takes a range, a page size and a parsed changelog", () => {
    const props = { changelog: parseChangelog(TEXT), range: "^1.0.0", entriesPerPage: 1 };
    expect(textOf(props)).toBe("1.1.0 2024-03-09 Added A dimmer for the night Previous Page 1 of 2 Next");
  });

  test("takes what divideChangelog gives, and a number for a range", () => {
    expect(textOf({ changelog: divideChangelog(TEXT), range: 2 })).toMatch(/^2\.0\.0 .*#12$/);
  });

  test("does not repeat the author's heading in an entry", () => {
    expect(textOf({ changelog: "## 2.0.0\n### Removed\n- The hook" })).toBe("2.0.0 Removed The hook");
  });

  test("groups by category across releases", () => {
    expect(textOf({ groupBy: "category" })).toMatch(
      /^Breaking changes 1 2\.0\.0 major .* Features 2 1\.1\.0 .* 1\.0\.0 .* Fixes 1/,
    );
  });

  test("tags what is worth a look, and by category lists it after the breaking changes", () => {
    const changelog = "## 1.1.0\n- BREAKING: a round base\n- `trim()` now returns `null`";
    expect(textOf({ changelog })).toMatch(/trim\(\) now returns null Worth a look$/);
    expect(textOf({ changelog, groupBy: "category" })).toMatch(
      /a round base Worth a look 1 1\.1\.0 trim\(\) now returns null Other changes/,
    );
  });

  test("reads other formats", () => {
    expect(htmlOf({ changelog: "1.0\n~~~\n\n- Add ``dim()``\n" })).toContain("Add <code>dim()</code>");
  });

  test("takes its own elements, heading level and repository", () => {
    const components = { a: ({ href }) => createElement("u", {}, href) };
    const html = htmlOf({ components, headingLevel: 3, repository: "acme/lantern" });
    expect(html).toContain("<u>https://github.com/acme/lantern/issues/12</u>");
    expect(html.match(/<h\d/g)).toEqual(["<h3", "<h3", "<h4", "<h3"]);
  });

  test.each([
    [{ range: "soon" }, "is neither a version nor a range."],
    [{ range: "2.0.0..1.0.0" }, "The range runs backwards"],
    [{ range: "^9" }, "No release matches ^9."],
    [{ changelog: "" }, "The changelog has no releases yet."],
    [{ changelog: undefined }, "The changelog has no releases yet."],
    [{ changelog: `## 1.0.0\n${">".repeat(200)} deep` }, "levels deep"],
  ])("shows a message for %j", (props, message) => expect(textOf(props)).toContain(message));
});

test("divideChangelog gives each release with its heading, as written", () => {
  expect(divideChangelog(`\ufeff${TEXT.replaceAll("\n", "\r\n")}`).slice(1)).toEqual([
    { version: "1.1.0", text: "## 1.1.0 - 2024-03-09\n### Added\n- A dimmer\n\t- for the night" },
    { version: "1.0.0", text: "## 1.0.0\n- [minor] First light" },
  ]);
});

test.each([
  ["1", ["1.1.0", "1.0.0"]],
  ["1.0.0", ["1.0.0"]],
  [">=1.1.0", ["2.0.0", "1.1.0"]],
  ["1.0.0..1.1.0", ["1.1.0"]],
  ["^3", []],
  [undefined, ["2.0.0", "1.1.0", "1.0.0"]],
])("filterChangelog with %s", (range, versions) => {
  expect(filterChangelog(divideChangelog(TEXT), range).map(({ version }) => version)).toEqual(versions);
});
