import fc from "fast-check";
import { Parser } from "htmlparser2";
import MarkdownIt from "markdown-it";
import { describe, expect, test } from "vitest";
import { toHtml } from "../../../src/core/render/to-html.ts";
import { toTree } from "../../../src/core/render/tree/index.ts";
import { fromMarkdown, parseMarkdown } from "../../../src/core/render/tree/markdown.ts";
import { parseChangelog, render } from "../../../src/index.ts";
import { check, textFrom } from "../../support/seeded.ts";

const HOME = "https://github.com/acme/lantern";
const repository = { forge: "github", url: HOME };
const html = (text) => toHtml(toTree(text, { repository }));

function reportOf(text, { change, ...rest } = {}) {
  return {
    schema: 1,
    source: { kind: "github", name: "acme/lantern", url: HOME, repository },
    range: { from: "1.0.0", to: "2.0.0" },
    releases: [
      { version: "2.0.0", tag: "v2.0.0", date: "2024-03-09", prerelease: false, url: `${HOME}/releases/tag/v2.0.0` },
    ],
    changes: [
      {
        version: "2.0.0",
        category: "other",
        heading: null,
        text,
        breaking: null,
        rule: null,
        line: null,
        endLine: null,
        ...change,
      },
    ],
    warnings: [],
    ...rest,
  };
}

test.each([
  ["(#12)", `(<a href="${HOME}/issues/12">#12</a>)`],
  ["acme/oil#3", '<a href="https://github.com/acme/oil/issues/3">acme/oil#3</a>'],
  ["by @acme", 'by <a href="https://github.com/acme">@acme</a>'],
  ["in 1a2b3c4", `in <a href="${HOME}/commit/1a2b3c4">1a2b3c4</a>`],
  [`${HOME}/pull/7.`, `<a href="${HOME}/pull/7">#7</a>.`],
  ["[guide](docs/a.md)", `<a href="${HOME}/blob/HEAD/docs/a.md">guide</a>`],
  [":tada: at 10:30:15", "🎉 at 10:30:15"],
  ["`#12 :tada:` @acme/wick", "<code>#12 :tada:</code> @acme/wick"],
  ["[x] lit", "☑ lit"],
  ["\\[x] lit", "[x] lit"],
  ["- [ ] dim\n- \\[ ] dim", "<ul><li>☐ dim</li><li>[ ] dim</li></ul>"],
  ["List<T> <kbd>K</kbd>", "List&lt;T&gt; <kbd>K</kbd>"],
])("%s is shown as its forge would", (text, expected) => expect(html(text)).toBe(expected));

describe.each(["terminal", "markdown", "html"])("%s", (format) => {
  test("tells implied from marked, and shows warnings", () => {
    const change = {
      category: "breaking",
      breaking: { kind: "implied", rule: "drops-runtime" },
      rule: "drops-runtime",
    };
    const output = render(
      reportOf("Drop Node 16", { change, warnings: [{ code: "notes-missing", message: "1.5.0 has none." }] }),
      format,
    );
    expect(output).toContain("implied: drops a runtime");
    expect(output).toContain("1.5.0 has none.");
  });

  test("does not call missing notes good news", () => {
    expect(render(reportOf("", { changes: [] }), format)).toContain("nothing is known");
  });
});

test("the terminal wraps, and links the version on request", () => {
  const report = reportOf("word ".repeat(60));
  expect(
    Math.max(
      ...render(report, "terminal", { width: 50 })
        .split("\n")
        .map((line) => line.length),
    ),
  ).toBe(50);
  expect(render(report, "terminal", { hyperlinks: true })).toContain(`\x1b]8;;${HOME}/releases/tag/v2.0.0`);
});

test("a parsed changelog is rendered as a report of all of it", () => {
  expect(render(parseChangelog("## 1.0.0\n- Add a dimmer"))).toContain("- **1.0.0** Add a dimmer");
});

test("the quick path for simple lines agrees with the Markdown parser", () => {
  const pieces = [
    "a",
    "b",
    "1",
    "é",
    " ",
    " ",
    ":",
    "(",
    ")",
    "_",
    "!",
    "`",
    "`c`",
    "**",
    "**d:** ",
    "[#1](https://e.f/g_h)",
    "\t",
    "\u00a0",
  ];
  check(
    fc.property(textFrom(pieces, 8), (line) => void expect(fromMarkdown(line)).toEqual(parseMarkdown(line))),
    3000,
  );
});

test("an empty item does not turn the paragraph above it into a heading", () => {
  const report = reportOf("Words\n\n- \n\nMore");
  for (const markdown of [render(report), render({ ...report, groupBy: "category" })])
    expect(new MarkdownIt().render(markdown)).toMatch(/Words<\/p>/);
});

test("HTML highlights code", () => {
  expect(render(reportOf("Use:\n\n```js\nconst lit = true;\n```"), "html")).toContain(
    '<span class="hljs-keyword">const</span>',
  );
});

describe("hostile notes", () => {
  const hostile = textFrom([
    ..."\n\n`*_[]()<>!\\\"' |#-",
    "```",
    "&#27;",
    "&#x9b;",
    "\x1b[2J",
    "\x9b",
    "\u202e",
    "@everyone",
    "&#64;team",
    "<script>",
    "</script>",
    "<!--",
    "-->",
    "<img src=x onerror=alert(1)>",
    "<a href='javascript:alert(1)'>",
    "](javascript:alert(1))",
    "](java&#9;script:x)",
    "](https://example.com)",
    "<details>",
    "</details>",
    "<code>",
    "<pre>",
    "</div>",
    "<style>",
    "<svg onload=x>",
    "<p style=x id=y>",
    "word",
  ]);
  const everywhere = (text) =>
    reportOf(text, { change: { heading: text, scope: text }, warnings: [{ code: "deprecated", message: text }] });

  /** The tags, attributes and loose text of a page. */
  function partsOf(page) {
    const parts = { tags: new Set(), attributes: [], loose: "" };
    let shelters = 0;
    const parser = new Parser({
      onopentag(name, attributes) {
        parts.tags.add(name);
        parts.attributes.push(...Object.entries(attributes));
        if (name === "code" || name === "a") shelters++;
      },
      onclosetag(name) {
        if (name === "code" || name === "a") shelters--;
      },
      ontext(text) {
        parts.loose += shelters ? " " : text;
      },
    });
    parser.end(page);
    return parts;
  }

  function expectInert({ tags, attributes }) {
    expect([...tags].filter((tag) => /^(?:script|style|svg|iframe)$/.test(tag))).toEqual([]);
    expect(
      attributes.filter(
        ([name, value]) =>
          /^on|^style$/.test(name) || (/^(?:href|src)$/.test(name) && !/^(?:https?:|mailto:|#)/.test(value)),
      ),
    ).toEqual([]);
  }

  test("stay text in the description of an image", () => {
    expect(html("![a\x1b[2J](ftp://example.com)")).not.toContain("\x1b");
    expect(html("![a\x9b2J](ftp://example.com)")).toBe("a2J");
  });

  test("stay inert in a page", () => {
    check(fc.property(hostile, (text) => expectInert(partsOf(render(everywhere(text), "html").split("<body>")[1]))));
  });

  test("stay inert in Markdown, and ping no one", () => {
    const forge = new MarkdownIt({ html: true });
    check(
      fc.property(hostile, (text) => {
        const parts = partsOf(forge.render(render(everywhere(text), "markdown")));
        expectInert(parts);
        expect(parts.loose).not.toMatch(/(?<!\w)@\w/);
      }),
      1000,
    );
  });

  test.each(["terminal", "markdown", "html", "json"])("cannot steer a terminal through %s", (format) => {
    check(
      fc.property(hostile, (text) => {
        const output = render(everywhere(text), format);
        expect(["\x1b", "\x9b", "\u202e"].filter((mark) => output.includes(mark))).toEqual([]);
      }),
    );
  });
});
