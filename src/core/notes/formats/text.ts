import { CODE_SPAN, codeSpan } from "../../model/markup.ts";
import { indentOf, isBlank, nextFilled } from "../lines.ts";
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
function fromOutline(lines: readonly string[], index: number): string {
  const [line = "", next = ""] = [lines[index], lines[index + 1]];
  const [, stars = "", content = ""] = /^(\*{1,4}) +(\S.*)$/.exec(line) ?? [];
  if (!stars) return line;
  if (stars.length !== 2 && readTitle(content)?.announced) return heading(1, content);
  // A short line with nothing under it is an entry.
  const below = lines[nextFilled(lines, index + 1)] ?? "";
  const isEmpty = !below || (/^\*+(?= )/.exec(below)?.[0].length ?? Infinity) <= stars.length || readTitle(below)?.date;
  const isGroup = !isEmpty && content.split(" ").length <= 5 && !/[.`]/.test(content) && /^(?:$| |\*)/.test(next);
  return isGroup ? heading(stars.length, content) : `- ${content}`;
}

/** Whether "# " starts the entries of a list. Headings come at several levels, or have text between them. */
export function hasHashBullets(lines: readonly string[]): boolean {
  const isHashed = (line = ""): boolean => /^ *# +\S/.test(line);
  const hashed = lines.filter((line) => isHashed(line));
  if (hashed.length === 0 || lines.some((line) => /^#{2,6} /.test(line))) return false;
  const inRuns = lines.filter((line, index) => isHashed(line) && isHashed(lines[index + 1]));
  return inRuns.length >= hashed.length / 4 && !hashed.some((line) => /^# +\[?v?\d+\.\d/.test(line));
}

function isUnderlined(lines: readonly string[], index: number): boolean {
  const [above, line = ""] = [lines[index - 1], lines[index]];
  if (isBlank(line) || /^ *[-*+] /.test(line)) return false;
  // Otherwise the rule closes a paragraph, unless it is as long as the line.
  return isBlank(above) || RULE.test(above ?? "") || Math.abs(line.length - (lines[index + 1]?.length ?? 0)) <= 2;
}

/** "Version 1.2" in the middle of the page, by itself or under the project's name. */
function isCentredTitle(line: string, above: string | undefined): boolean {
  if (!/^ +(?:version|release) \d/i.test(line)) return false;
  return isBlank(above) || (indentOf(line) > 12 && /^ +\w+ [\d.]+ *$/.test(line));
}

function blocks(lines: readonly string[]): string[] {
  const isOutline = lines.some((line) => line.startsWith("** ")) && lines.some((line) => line.startsWith("* "));
  const isHashed = hasHashBullets(lines);
  const ranks = ["=", "-"];
  const converted = lines.map((line, index) => {
    if (RULE.test(line)) return "";
    if (isHashed && /^ *# /.test(line)) return line.replace("#", "-");
    const underline = RULE.exec(lines[index + 1] ?? "")?.[1];
    if (underline && isUnderlined(lines, index)) {
      if (!ranks.includes(underline)) ranks.push(underline);
      return heading(ranks.indexOf(underline) + 1, line);
    }
    // CPAN groups changes as "[Bug fixes]".
    const group = /^ +\[ ?([^[\]\d]{1,60}?) ?\] *$/.exec(line)?.[1];
    if (group) return label(group);
    if (indentOf(line) > 1 && line.length < 120 && isCentredTitle(line, lines[index - 1])) return line.trim();
    return isOutline ? fromOutline(lines, index) : line;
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
