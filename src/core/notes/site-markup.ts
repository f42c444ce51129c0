// What documentation sites add to Markdown: MDX, MyST, Docusaurus, VitePress, MkDocs, Liquid and GitHub's alerts.
import { outsideCode } from "../model/markup.ts";
import { dedent, fencedLines, indentOf, isBlank } from "./lines.ts";

/** An empty heading of the lowest rank. It ends the label of a block, which would otherwise cover what follows. */
export const END_OF_BLOCK = "######";

/** No marker is longer, and some of these patterns take quadratic time. */
const MAX_LINE = 2000;
const CUE = /:::|!!!|=== "|\?\?\?|\{|<\/?[A-Z]|<docs?-|\[!|^import |^export |^\(.*\)=$/;
const KINDS = "note|tip|hint|info|important|warning|warn|caution|danger|attention|error|callout|alert|admonition|aside";
const COLON_FENCE = /^( *):{3,} *(?:\{?([\w-]+)\}? *\[?(.*?)\]?(?:\{.*\})?)? *$/;
const MYST_FENCE = /^( *)(`{3,}|~{3,})\{([\w:-]+)\} *(.*)$/;
const MKDOCS = /^( *)(?:!!!|\?\?\?\+?|===(?= ")) ?([\w-]*) ?(?:[\w ]*"(.*)")? *$/;
const ALERT = /^( *> *)\[!(\w+)\] *(.*)$/;
const COMPONENT =
  /^( *)(?:<|\{% *)(\/|end)?([A-Z][\w.]*|hint|callout|note|warning|tabs?)\b((?:[^<>%"]|"[^"]*")*)(?:>|%\}) *$/;
const WRAPPED = new RegExp(`^( *)<(?:docs?-)?(${KINDS})\\b([^<>]*)>(.+)</(?:docs?-)?\\2> *$`, "i");
const IS_KIND = new RegExp(`^(?:${KINDS})$`, "i");
const UNSEEN_LINE = /^(?:import (?:.* from )?["'].*["'];?|export (?:const|default) .*[;}]|\([\w.:-]+\)=| *\{%.*%\}) *$/;
const UNSEEN_SPAN =
  /\{\/\*.{0,500}?\*\/\}| ?\{(?:#|: ?[#.])[\w .#-]{1,100}\}|\[?<Badge\b[^<>]{0,200}(?:\/>|>[^<>]{0,50}<\/Badge>)(?:\]\([^()]{0,200}\))?/g;

function label(pad: string, kind: string, title = ""): string {
  const words = title.replace(/[*:]/g, "").trim() || (IS_KIND.test(kind) ? kind.toLowerCase() : "");
  return words && `${pad}**${words.charAt(0).toUpperCase()}${words.slice(1)}:**`;
}

const titleIn = (attributes: string): string | undefined =>
  /\b(?:title|label|type|style)="([^"]*)"/.exec(attributes)?.[1];

/** MyST writes a directive as a fence. Only some of them hold code. */
function unfenceDirectives(lines: string[]): void {
  const fenced = fencedLines(lines);
  for (let start = 0; start < lines.length; start++) {
    const [, pad = "", mark = "", name, argument = ""] = (fenced[start] && MYST_FENCE.exec(lines[start] ?? "")) || [];
    if (!name) continue;
    let end = start + 1;
    while (fenced[end + 1] && lines[end]?.trim() !== mark) end++;
    const isProse = IS_KIND.test(name) || /^(?:version\w+|deprecated|seealso)$/.test(name);
    lines[start] = isProse
      ? label(pad, name, IS_KIND.test(name) ? argument : `${name} ${argument}`)
      : pad + mark + argument;
    if (isProse) lines[end] = pad ? "" : END_OF_BLOCK;
    start = end;
  }
}

/** MkDocs indents the body of an admonition, which Markdown would take for code. */
function outdentAdmonitions(lines: string[]): void {
  const fenced = fencedLines(lines);
  for (const [start, line] of lines.entries()) {
    const [, pad = "", kind, title] = (!fenced[start] && line.length <= MAX_LINE && MKDOCS.exec(line)) || [];
    if (!kind && !title) continue;
    lines[start] = label(pad, kind ?? "", title);
    let end = start + 1;
    for (; end < lines.length && (isBlank(lines[end]) || indentOf(lines[end] ?? "") > pad.length); end++)
      lines[end] = dedent(lines[end] ?? "", 4);
    if (!pad && isBlank(lines[end - 1])) lines[end - 1] = END_OF_BLOCK;
  }
}

function convertLine(line: string): string {
  const fence = COLON_FENCE.exec(line);
  if (fence) return fence[2] ? label(fence[1] ?? "", fence[2], fence[3]) : fence[1] ? "" : END_OF_BLOCK;
  const alert = ALERT.exec(line);
  if (alert) return label(alert[1] ?? "", alert[2] ?? "", alert[3]);
  const wrapped = WRAPPED.exec(line);
  if (wrapped) return `${label(wrapped[1] ?? "", wrapped[2] ?? "", titleIn(wrapped[3] ?? ""))} ${wrapped[4]}`;
  const [, pad = "", isClosing, name, attributes = ""] = COMPONENT.exec(line) ?? [];
  if (name && IS_KIND.test(name)) return isClosing ? (pad ? "" : END_OF_BLOCK) : label(pad, name, titleIn(attributes));
  if (name || UNSEEN_LINE.test(line)) return "";
  return outsideCode(line, (part) => part.replace(UNSEEN_SPAN, ""));
}

/** Rewrites that markup as plain Markdown, in place. Every line keeps its place. */
export function convertSiteMarkup(lines: string[]): void {
  if (!lines.some((line) => CUE.test(line))) return;
  unfenceDirectives(lines);
  outdentAdmonitions(lines);
  const fenced = fencedLines(lines);
  const lastCommentEnd = lines.findLastIndex((line) => line.includes("*/}"));
  for (let index = 0; index < lines.length; index++) {
    const line = lines[index] ?? "";
    if (fenced[index] || line.length > MAX_LINE || !CUE.test(line)) continue;
    if (/^ *\{\/\*/.test(line) && !line.includes("*/}") && index < lastCommentEnd) {
      while (!lines[index]?.includes("*/}")) lines[index++] = "";
      lines[index] = "";
    } else lines[index] = convertLine(line);
  }
}
