import { codeSpan } from "../../model/markup.ts";
import { BULLET, dedent, indentOf, isBlank, nextFilled } from "../lines.ts";
import { END_OF_BLOCK } from "../site-markup.ts";
import { convertInline, type Format, heading, literal } from "./format.ts";

export const ADORNMENT: RegExp = /^([-=~^"'`+*#_.:])\1{2,} *$/;
const DIRECTIVE = /^( *)\.\.(?: +([\w:-]+?):: *(.*)| .*)?$/;
const TARGET = /^ *\.\. _`?([^`:]+)`?: +(\S+) *$/;
const OPTION = /^ +:([\w-]+):( .*)?$/;
const CODE = /^(?:code|code-block|sourcecode|parsed-literal|doctest|testcode)$/;
const HIDDEN =
  /^(?:contents|toctree|(?:current)?module|py:\w*module|include|highlight|image|raw|towncrier.*|meta|index|default-role|role|changelog_imports|autosummary|tabularcolumns|figure)$/;
const CAPTIONS: Record<string, string> = {
  seealso: "See also",
  versionadded: "Added in",
  versionchanged: "Changed in",
};

/** The index after the last line that is indented deeper than `indent`, from `start` on. */
function blockEnd(lines: readonly string[], start: number, indent: number): number {
  let end = start;
  for (let index = start; index < lines.length; index++) {
    const line = lines[index] ?? "";
    if (isBlank(line)) continue;
    if (indentOf(line) <= indent) break;
    end = index + 1;
  }
  return end;
}

/** Moves the indented block after line `at` out to `indent`, and gives the index after it. */
function outdent(lines: string[], at: number, indent: number): number {
  const end = blockEnd(lines, at + 1, indent);
  const extra = indentOf(lines[nextFilled(lines, at + 1)] ?? "") - indent;
  for (let index = at + 1; index < end; index++) lines[index] = dedent(lines[index] ?? "", extra);
  return end;
}

/** Fences the indented block after line `at`. The blank lines around it become the fences. */
function fence(lines: string[], at: number, indent: number, language: string): number {
  const first = nextFilled(lines, at + 1);
  const end = outdent(lines, at, indent);
  if (end <= first || first === at + 1 || !isBlank(lines[end])) return at;
  lines[first - 1] = `${" ".repeat(indent)}\`\`\`${language}`;
  // At the end of the file there is no line for the closing fence, and Markdown needs none.
  if (end < lines.length) lines[end] = `${" ".repeat(indent)}\`\`\``;
  return end;
}

/** The `changelog` extension of Sphinx: a directive for each release, which holds one for each change. */
function convertChangelog(lines: string[], at: number, pad: string, options: ReadonlyMap<string, string>): void {
  const [first, end] = [nextFilled(lines, at + 1), outdent(lines, at, pad.length)];
  const version = options.get("version");
  lines[at] = version ? heading(2, `${version} (${options.get("released") ?? "unreleased"})`) : "";
  if (version || first >= end) return;
  const tags = options.get("tags")?.split(/, */) ?? [];
  const labels = [...tags.filter((tag) => tag === "removed"), ...tags.filter((tag) => tag !== "removed")];
  const opening = [
    ...labels.map((tag) => `[${tag}]`),
    ...(options
      .get("tickets")
      ?.match(/\d+/g)
      ?.map((id) => `#${id}`) ?? []),
  ];
  for (let index = first; index < end; index++)
    lines[index] = `${index === first ? ["-", ...opening].join(" ") : " "} ${lines[index]}`;
}

/** Rewrites the directive, target or comment at line `at`, and gives the index of the last line dealt with. */
function convertDirective(lines: string[], at: number, [line, pad = "", name, argument = ""]: RegExpExecArray): number {
  const target = TARGET.exec(line);
  if (!name || HIDDEN.test(name)) {
    const end = line.includes(".. _") ? at + 1 : blockEnd(lines, at + 1, pad.length);
    lines.fill("", at, end);
    if (target) lines[at] = `[${target[1]}]: ${target[2]}`;
    return end - 1;
  }
  const options = new Map<string, string>();
  for (let index = at + 1, option = OPTION.exec(lines[index] ?? ""); option; option = OPTION.exec(lines[index] ?? "")) {
    options.set(option[1] ?? "", option[2]?.trim() ?? "");
    lines[index++] = "";
  }
  if (name === "changelog" || name === "change") {
    convertChangelog(lines, at, pad, options);
    return at;
  }
  if (CODE.test(name)) {
    lines[at] = "";
    return fence(lines, at, pad.length, argument);
  }
  const caption = Object.hasOwn(CAPTIONS, name) ? CAPTIONS[name] : name.charAt(0).toUpperCase() + name.slice(1);
  if (/^(?:container|only|rst-class|(?:list-)?table|tab-set)$/.test(name)) lines[at] = "";
  else
    lines[at] = /^(?:rubric|admonition|topic|sidebar|tab-item)$/.test(name)
      ? `${pad}**${argument}**`
      : `${pad}**${caption}:** ${argument}`;
  const end = outdent(lines, at, pad.length);
  if (name === "admonition" && !pad && lines[end] === "") lines[end] = END_OF_BLOCK;
  return at;
}

function blocks(original: readonly string[]): string[] {
  const lines = [...original];
  // The rank of a heading is the order in which its adornment first appears.
  const ranks: string[] = [];
  for (let at = 0; at < lines.length; at++) {
    const line = lines[at] ?? "";
    if (isBlank(line) || (line === END_OF_BLOCK && line !== original[at])) continue;
    const overlined = at > 0 && ADORNMENT.test(original[at - 1] ?? "") && isBlank(original[at - 2]);
    const underline =
      (overlined || line[0] !== " ") &&
      !ADORNMENT.test(line) &&
      lines[at + 1] === original[at + 1] &&
      ADORNMENT.exec(lines[at + 1] ?? "");
    const directive = line.includes("..") && DIRECTIVE.exec(line);
    if (underline) {
      const style = `${underline[1]}${overlined}`;
      if (!ranks.includes(style)) ranks.push(style);
      lines[at] = heading(ranks.indexOf(style) + 1, line);
      lines[++at] = "";
    } else if (ADORNMENT.test(line) || /^ +~{3,} *$/.test(line)) lines[at] = "";
    else if (directive) at = convertDirective(lines, at, directive);
    else if (line.trimEnd().endsWith("::")) {
      lines[at] = line.trimEnd().replace(/(?:^| )::$|(:):$/, "$1");
      at = fence(lines, at, BULLET.exec(line)?.[0].length ?? indentOf(line), "");
    } else lines[at] = line.replace(/^( *)#\. /, "$11. ").replace(/^( *)#/, "$1\\#");
  }
  return lines;
}

const MARKUP = new RegExp(
  [
    "``(?<code>\\S[^]{0,500}?)``(?!`)",
    "(?::(?<role>[\\w:.+-]{1,40}):)?`(?<text>[^`]{1,500})`(?<link>_{1,2})?",
    String.raw`(?<![\w./-])(?<word>[a-z\d][a-z\d.-]{0,60})_(?![\w(])`,
  ].join("|"),
  "gi",
);

export function fromRole(role: string, text: string): string {
  const caption = /^(.*?) ?<[^<>]+>$/.exec(text)?.[1] || undefined;
  const name = role.slice(role.lastIndexOf(":") + 1).toLowerCase();
  if (/^(?:issue|pr|pull|bug|ticket|gh|ghissue|ghpull|feature|support)s?$/.test(name))
    return text.replace(/(?<![\w#])\d+/g, "#$&");
  if (/^(?:user|ghuser)$/.test(name)) return caption ?? `@${text}`;
  if (/^(?:pep|rfc)$/.test(name)) return `${name.toUpperCase()} ${text}`;
  if (/^(?:cve|cwe|ghsa)$/.test(name)) return `${name.toUpperCase()}-${text.replace(/^[a-z]+-(?=\d)/i, "")}`;
  if (/^(?:ref|doc|term|commit|release|version|pypi|abbr)$/.test(name)) return caption ?? text;
  // A leading tilde asks Sphinx for the last part of a dotted name alone.
  return codeSpan(
    caption ??
      (text.startsWith("~")
        ? text.slice(Math.max(1, text.lastIndexOf(".") + 1))
        : text.replace(/^(?:[!.]|_[a-z]+\.(?=[A-Za-z]))/, "")),
  );
}

function inline(content: string): string {
  return convertInline(
    content,
    MARKUP,
    ({ code, role, text = "", link, word }) => {
      if (code) return codeSpan(code);
      if (word) return `[${word}]`;
      const flat = text.replace(/\s+/g, " ");
      if (role) return fromRole(role, flat);
      if (!link) return codeSpan(flat);
      const [, caption, target] = /^(.*?) ?<([^<>]+)>$/.exec(flat) ?? [];
      return target ? `[${caption || target}](${target.replaceAll(" ", "")})` : `[${flat}]`;
    },
    (part) => literal(part.replaceAll("\\ ", ""), /<(?!http)|(?<![a-z\d\\])_|(?<!\\)_(?![a-z\d])/gi),
  );
}

export const rst: Format = { blocks, inline };
