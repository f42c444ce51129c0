import { codeSpan } from "../../model/markup.ts";
import { isBlank } from "../lines.ts";
import { convertInline, type Format, heading, label, literal } from "./format.ts";

const MARKUP = new RegExp(
  [
    "`\\+?(?<code>[^`]{1,500}?)\\+?`",
    String.raw`(?<![\w+])\+{1,3}(?<passed>[^\s+][^+\n]{0,200})\+{1,3}(?![\w+])`,
    String.raw`(?:link:|xref:|(?=https?://))(?<url>[^\s[\]]{1,500})\[(?<text>[^[\]]{0,300})\]`,
    "<<(?<anchor>[^<>,]{1,100})(?:, ?(?<caption>[^<>]{1,200}))?>>",
    String.raw`(?<![\w*])\*(?<bold>[^\s*](?:[^*\n]{0,200}[^\s*])?)\*(?![\w*])`,
  ].join("|"),
  "g",
);
const DELIMITER = /^(?:-{4,}|\.{4,}|```.*)$/;
const UNSEEN = /^(?:\/\/|\[.*\]$|(?:ifn?def|ifeval|endif|include|toc)::|(?:={4,}|\*{4,}|_{4,}|--|'{3,}|\|={3,})$)/;

function blocks(lines: readonly string[]): string[] {
  const attributes = new Map<string, string>();
  /** The markers of the open lists: AsciiDoc nests by a change of marker, not by indentation. */
  let markers: string[] = [];
  let [closer, language, attached] = ["", "", false];
  const pad = (): string => "  ".repeat(markers.length);

  return lines.map((raw, index) => {
    if (closer) {
      const [closes, hidden] = [raw.trimEnd() === closer, closer.startsWith("/")];
      if (closes) closer = "";
      return hidden ? "" : pad() + (closes ? "```" : raw);
    }
    const line = raw.trim().replace(/\{([\w-]{1,60})\}/g, (all, name: string) => attributes.get(name) ?? all);
    if (!line) return "";
    const [, name, value = ""] = /^:([\w-]+)!?:(?: +(.*))?$/.exec(line) ?? [];
    if (name) attributes.set(name, value.slice(0, 300));
    if (/^\/{4,}$/.test(line)) closer = line;
    language = /^\[source, ?([\w+-]+)/.exec(line)?.[1] ?? language;
    if (line === "+") attached = true;
    if (name || line === "+" || UNSEEN.test(line)) return "";

    const [, marker, content = ""] = /^(\*{1,5}|-|\.{1,5}|\d+\.) +(.*)$/.exec(line) ?? [];
    if (marker) {
      const kind = marker.replace(/\d+/, "");
      markers = markers.includes(kind) ? markers.slice(0, markers.indexOf(kind)) : markers;
      const item = `${pad()}- ${content}`;
      markers.push(kind);
      return item;
    }
    const [, marks, title = ""] = /^([=#]{1,6}) +(.*)$/.exec(line) ?? [];
    const term = /^(\S.{0,80})::$|^\.(\w.*)$/.exec(line);
    if (marks || term || (isBlank(lines[index - 1]) && !attached)) markers = [];
    attached = false;
    if (marks) return heading(marks.length, title.replace(/\[\[[^[\]]*\]\]/, ""));
    if (term) return label(term[1] ?? term[2] ?? "");
    if (!DELIMITER.test(line)) return pad() + line.replace(/ \+$/, "\\");

    const fence = `${pad()}\`\`\`${line.startsWith("`") ? line.slice(3) : language}`;
    [closer, language] = [line.startsWith("`") ? "```" : line, ""];
    return fence;
  });
}

function inline(content: string): string {
  return convertInline(
    content,
    MARKUP,
    ({ passed, code = passed, url, text, anchor, caption, bold }) => {
      if (code) return codeSpan(code);
      if (url) return `[${text?.replace(/\^$|, ?window=.*/, "") || url}](${url})`;
      return bold ? `**${bold}**` : (caption ?? anchor ?? "");
    },
    (part) => literal(part, /</g),
  );
}

export const asciidoc: Format = { blocks, inline };
