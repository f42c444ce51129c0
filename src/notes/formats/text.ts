import { CODE_SPAN, codeSpan } from "../../model/markup.ts";
import { indentOf, isBlank } from "../lines.ts";
import { readTitle } from "../title.ts";
import { convertInline, type Format, heading, label, literal } from "./format.ts";
import { alignLists } from "./lists.ts";

const RULE = /^ *([-=~*_#^+])\1{2,} *$/;
// GNU quotes code as `this'.
const MARKUP = new RegExp(
  `\`(?<quoted>[^\`'\\n]{1,200})'(?!\\w)|${CODE_SPAN}|\\[[^[\\]\\n]{1,200}\\]\\(http[^()\\s]{1,500}\\)`,
  "g",
);

/** GNU `NEWS` is an Emacs outline: one star for a release, and two for a group or an entry. */
function fromOutline(line: string, next: string | undefined): string {
  const [, stars = "", content = ""] = /^(\*{1,4}) +(\S.*)$/.exec(line) ?? [];
  if (!stars) return line;
  const isTitle = stars.length === 1 && readTitle(content)?.announced;
  const isGroup =
    content.split(" ").length <= 5 && !/[.`]/.test(content) && (isBlank(next) || /^(?: |\*)/.test(next ?? ""));
  return isTitle || isGroup ? heading(stars.length, content) : `- ${content}`;
}

function blocks(lines: readonly string[]): string[] {
  const isOutline = lines.some((line) => line.startsWith("** ")) && lines.some((line) => line.startsWith("* "));
  const ranks = ["=", "-"];
  const converted = lines.map((line, index) => {
    const next = lines[index + 1];
    if (RULE.test(line)) return "";
    const underline = RULE.exec(next ?? "")?.[1];
    if (
      underline &&
      line.trim() &&
      !/^ *[-*+] /.test(line) &&
      (isBlank(lines[index - 1]) || RULE.test(lines[index - 1] ?? ""))
    ) {
      if (!ranks.includes(underline)) ranks.push(underline);
      return heading(ranks.indexOf(underline) + 1, line);
    }
    // CPAN groups changes as "[Bug fixes]".
    const group = /^ +\[ ?([^[\]\d]{1,60}?) ?\] *$/.exec(line)?.[1];
    if (group) return label(group);
    const centred =
      indentOf(line) > 1 && isBlank(lines[index - 1]) && line.length < 120 && /^ +(?:version|release) \d/i.test(line);
    if (centred) return line.trim();
    return isOutline ? fromOutline(line, next) : line;
  });
  return alignLists(converted);
}

function inline(content: string): string {
  return convertInline(
    content,
    MARKUP,
    ({ quoted }, all) => (quoted ? codeSpan(quoted) : all),
    (part) => literal(part, /[*<]|(?<![a-z\d])_|_(?![a-z\d])|\\(?![#>])/gi),
  );
}

export const text: Format = { blocks, inline };
