import { CODE_SPAN, codeSpan } from "../../model/markup.ts";
import { convertInline, type Format, heading, label, literal } from "./format.ts";
import { alignLists } from "./lists.ts";

const MARKUP = new RegExp(
  [
    CODE_SPAN,
    String.raw`<(?:tt|code)>(?<tagged>[^\n]{1,300}?)</(?:tt|code)>`,
    String.raw`(?<![\w+])\+(?<code>[\w:#.?!=/@$-]{1,100})\+(?![\w+])`,
    String.raw`(?<![\w*])\*(?<bold>\w[\w-]{0,100})\*(?![\w*])`,
    String.raw`(?:\{(?<text>[^{}]{1,200})\}|(?<!\S)(?<word>[^\s[\]{}]{1,100}))\[(?:link:|(?=https?:))(?<url>[^\s[\]]{1,500})\]`,
    String.raw`</?(?:b|em|i)>|(?<!\w)_[a-z]{1,50}_(?!\w)`,
  ].join("|"),
  "gi",
);

function blocks(lines: readonly string[]): string[] {
  return alignLists(
    lines.map((line) => {
      const [, marks, title = ""] = /^(={1,6}) *([^=\s].*)$/.exec(line) ?? [];
      if (marks) return heading(marks.length, title);
      if (/^(?:-{3,}|#?--|#?\+\+|:\w+:.*) *$/.test(line)) return "";
      return /^\w.{0,60}:: *$/.test(line) ? label(line.trim().slice(0, -2)) : line;
    }),
  );
}

function inline(content: string): string {
  return convertInline(
    content,
    MARKUP,
    ({ tagged, code = tagged, bold, word, text = word, url }, all) => {
      if (code) return codeSpan(code);
      if (url) return `[${text}](${url})`;
      return bold ? `**${bold}**` : all;
    },
    (part) => literal(part, /[*<]|(?<![a-z\d])_|_(?![a-z\d])/gi),
  );
}

export const rdoc: Format = { blocks, inline };
