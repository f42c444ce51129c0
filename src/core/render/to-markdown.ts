import type { Element, ElementContent } from "hast";
import { codeSpan, escapeMatches } from "../model/markup.ts";
import { oneLine } from "./printable.ts";
import { isFolded } from "./steps.ts";
import { asBlocks, isTag, languageOf, rowsOf, textOf } from "./tree/nodes.ts";

const MARKS: Record<string, string> = { strong: "**", b: "**", em: "*", i: "*", s: "~~", del: "~~", strike: "~~" };
// A bracket is harmless unless an address or a label follows its pair.
const SPECIAL = /[\\`*~]|<(?=[a-z/!?])|(?<![a-z\d])_|_(?![a-z\d])|&(?=#?\w{1,32};)|\](?=[([:])/gi;
const SPECIAL_IN_LABEL = /[\\`*~<[\]]|(?<![a-z\d])_|_(?![a-z\d])|&(?=#?\w{1,32};)/gi;
// It takes in a further "@", which would start a mention of its own after the code span.
const MENTION = /((?<![a-z\d])@[a-z\d](?:[\w./@-]*[a-z\d])?)/i;

/** Text that stays text. A mention goes into a code span, where it notifies no one. */
export function escapeText(value: string): string {
  if (!value.includes("@")) return escapeMatches(value, SPECIAL);
  return value
    .split(MENTION)
    .map((part, index) => (index % 2 ? codeSpan(part) : escapeMatches(part, SPECIAL)))
    .join("");
}

const escapeLabel = (value: string): string => escapeMatches(value, SPECIAL_IN_LABEL);
const destination = (url: unknown): string =>
  String(url).replace(/[\s()<>\\|`]/g, (mark) =>
    /[()]/.test(mark) ? `%${mark.charCodeAt(0).toString(16)}` : encodeURIComponent(mark),
  );

export const link = (label: string, url: string | null): string =>
  url ? `[${escapeLabel(label)}](${destination(url)})` : escapeText(label);

function emphasised(content: string, mark: string): string {
  const core = content.trim();
  return core
    ? `${content.startsWith(" ") ? " " : ""}${mark}${core}${mark}${content.endsWith(" ") ? " " : ""}`
    : content;
}

function inlineElement(node: Element, inLink: boolean): string {
  const { tagName, properties, children } = node;
  if (tagName === "br") return "<br>";
  if (tagName === "img") return `![${escapeLabel(oneLine(String(properties.alt)))}](${destination(properties.src)})`;
  if (/^(?:code|pre|kbd|samp|tt)$/.test(tagName))
    return textOf(node).trim() ? codeSpan(textOf(node).replaceAll("\n", " ")) : "";
  if (tagName !== "a") return emphasised(inline(children, inLink), MARKS[tagName] ?? "");
  const url = destination(properties.href);
  return textOf(node) === url ? `<${url}>` : `[${inline(children, true)}](${url})`;
}

function inline(nodes: readonly ElementContent[], inLink = false): string {
  const parts: string[] = [];
  let pending = "";
  const flush = (next: string): void => {
    const escaped = (inLink ? escapeLabel : escapeText)(pending.replace(/\s+/g, " "));
    // Side by side, two code spans would read as one longer mark, and "!" or "]" would take hold of a link.
    for (const part of [next.startsWith("[") ? escaped.replace(/[!\]]$/, "\\$&") : escaped, next]) {
      if (part) parts.push(part.startsWith("`") && parts.at(-1)?.endsWith("`") ? ` ${part}` : part);
    }
    pending = "";
  };
  for (const node of nodes) {
    if (node.type !== "element") pending += node.value;
    else {
      const written = inlineElement(node, inLink);
      if (
        /^[[!<`*~]/.test(written.trimStart()) &&
        (node.tagName !== "span" || node.children.some((child) => child.type === "element"))
      )
        flush(written);
      else pending += textOf(node);
    }
  }
  flush("");
  return parts.join("");
}

export const indented = (content: string, first: string, rest: string = " ".repeat(first.length)): string =>
  first + content.replace(/\n(.?)/g, (_, next: string) => (next ? `\n${rest}${next}` : `\n${rest.trimEnd()}`));

function table(node: Element): string {
  const rows = rowsOf(node).map((cells) => cells.map((cell) => inline(cell.children).trim().replaceAll("|", "\\|")));
  const width = rows.reduce((most, cells) => Math.max(most, cells.length), 1);
  const [head = [], ...body] = rows;
  const header = Array.from({ length: width }, (_, column) => head[column] ?? "");
  return [header, header.map(() => "---"), ...body].map((cells) => `| ${cells.join(" | ")} |`).join("\n");
}

function block(node: Element): string {
  switch (node.tagName) {
    case "pre": {
      const code = textOf(node).replace(/^\n+/, "").trimEnd();
      const fence = "`".repeat((code.match(/`+/g) ?? []).reduce((most, run) => Math.max(most, run.length + 1), 3));
      return `${fence}${languageOf(node)}\n${code}\n${fence}`;
    }
    case "ul":
    case "ol":
      return asBlocks(node.children)
        .map((item, index) =>
          indented(
            toMarkdown(item.children),
            node.tagName === "ul" ? "- " : `${Number(node.properties.start ?? 1) + index}. `,
          ),
        )
        .join("\n");
    case "blockquote":
      return indented(toMarkdown(node.children), "> ", "> ");
    case "table":
      return table(node);
    case "hr":
      return "***";
    case "details":
      if (!isFolded(node)) return toMarkdown(node.children);
      return `<details><summary>${textOf(node.children[0] ?? node)}</summary>\n\n${toMarkdown(node.children.slice(1))}\n\n</details>`;
    case "summary":
      return emphasised(inline(node.children).trim(), "**");
    case "p":
      return inline(node.children)
        .trim()
        .replace(/^(?:#(?=#*(?: |$))|[-+](?=[ -]|$)|>|\[(?=[ xX]\] )|(\d+)([.)])(?= |$))/, (all, digits, mark) =>
          digits ? `${digits}\\${mark}` : `\\${all}`,
        );
    default:
      return toMarkdown(node.children);
  }
}

/** Straight under a paragraph, an empty item would be the underline of a heading. */
export const startsList = (markdown: string): boolean => /^- \S/.test(markdown);

/** Writes a safe tree as Markdown. The author's own text may hold raw HTML, open fences and mentions; this cannot. */
export function toMarkdown(nodes: readonly ElementContent[]): string {
  const blocks = asBlocks(nodes);
  let result = "";
  for (const [index, node] of blocks.entries()) {
    const written = block(node);
    const isTight = isTag(node, "ul") && isTag(blocks[index - 1], "p") && startsList(written);
    if (written) result += result ? `${isTight ? "\n" : "\n\n"}${written}` : written;
  }
  return result;
}
