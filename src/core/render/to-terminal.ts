import type { Element, ElementContent } from "hast";
import type { Colors } from "picocolors/types.d.ts";
import stringWidth from "string-width";
import { oneLine } from "./printable.ts";
import { isFolded } from "./steps.ts";
import { asBlocks, isTag, rowsOf, textOf } from "./tree/nodes.ts";
import { type Run, wrap } from "./wrap.ts";

export interface Pen {
  colors: Colors;
  /** Whether the terminal makes text clickable. */
  hyperlinks: boolean;
}

type Style = Run["style"];

export const plain: Style = (text) => text;

/** Link text that says where it leads, so that its address would only be noise. */
const SELF_EVIDENT = /^(?:[\w./-]*#\d+|#?\d+|@\S+|[\da-f]{7,40}|\S+\.\.\.\S+|(?:GH|CVE|GHSA)-\S+|PR ?#?\d+)$/;
const PROFILE = /^https:\/\/[^/]*(?:github|gitlab)[^/]*\/[\w-]+\/?$/;

export function hyperlink(text: string, url: string | null, { hyperlinks }: Pen): string {
  return url && hyperlinks ? `\x1b]8;;${url.replace(/[^!-~]/gu, "")}\x1b\\${text}\x1b]8;;\x1b\\` : text;
}

function linkRuns(node: Element, pen: Pen, style: Style): Run[] {
  const [url, label] = [String(node.properties.href), textOf(node).trim()];
  const isReference = (label.length < 200 && SELF_EVIDENT.test(label)) || PROFILE.test(url);
  const look = isReference ? pen.colors.dim : pen.colors.underline;
  const runs = toRuns(node.children, pen, (text) => hyperlink(look(style(text)), url, pen));
  return pen.hyperlinks || isReference || label === url
    ? runs
    : [...runs, { text: ` <${oneLine(url)}>`, style: pen.colors.dim }];
}

function toRuns(nodes: readonly ElementContent[], pen: Pen, style: Style = plain): Run[] {
  const { colors } = pen;
  return nodes.flatMap((node): Run | Run[] => {
    if (node.type !== "element") return { text: node.value.replaceAll("\n", " "), style };
    const inside = (look: Style): Run[] => toRuns(node.children, pen, (text) => style(look(text)));
    switch (node.tagName) {
      case "a":
        return linkRuns(node, pen, style);
      case "br":
        return { text: "\n", style };
      case "img":
        return { text: `[${oneLine(String(node.properties.alt)) || "image"}]`, style: colors.dim };
      case "code":
      case "kbd":
      case "tt":
        return colors.isColorSupported ? inside(colors.cyan) : { text: `\`${oneLine(textOf(node))}\``, style };
      case "strong":
      case "b":
        return inside(colors.bold);
      case "em":
      case "i":
        return inside(colors.italic);
      case "s":
      case "del":
        return colors.isColorSupported ? inside(colors.strikethrough) : { text: `~${oneLine(textOf(node))}~`, style };
      default:
        return toRuns(node.children, pen, style);
    }
  });
}

/** Puts `first` before the first line and as much space before the others. */
export function hang(first: string, indent: number, lines: readonly string[]): string[] {
  return (lines.length ? lines : [""]).map((line, index) =>
    index === 0 ? first + line : line && " ".repeat(indent) + line,
  );
}

function table(node: Element, pen: Pen, width: number): string[] {
  const rows = rowsOf(node).map((cells) =>
    cells.map((cell) => toRuns(cell.children, pen, cell.tagName === "th" ? pen.colors.bold : plain)),
  );
  const measure = (cell: Run[]): number =>
    stringWidth(
      cell
        .map(({ text }) => text)
        .join("")
        .trim(),
    );
  const widths: number[] = [];
  for (const cells of rows)
    for (const [column, cell] of cells.entries()) widths[column] = Math.max(widths[column] ?? 0, measure(cell));
  if (widths.reduce((sum, size) => sum + size + 2, -2) > width) {
    return rows.flatMap((cells) =>
      wrap(
        cells.flatMap((cell, column) => (column ? [{ text: " | ", style: pen.colors.dim }, ...cell] : cell)),
        width,
      ),
    );
  }
  const padded = (cell: Run[], column: number): string =>
    wrap(cell, Infinity).join(" ") + " ".repeat((widths[column] ?? 0) - measure(cell));
  return rows.map((cells) => cells.map(padded).join("  ").trimEnd());
}

function block(node: Element, pen: Pen, width: number): string[] {
  const { dim, bold } = pen.colors;
  switch (node.tagName) {
    case "p":
    case "summary":
      return wrap(toRuns(node.children, pen, node.tagName === "p" ? plain : bold), width);
    case "pre":
      return textOf(node)
        .replace(/^\n+/, "")
        .trimEnd()
        .split("\n")
        .map((line) => `${dim("│")} ${line}`);
    case "ul":
    case "ol":
      return asBlocks(node.children).flatMap((item, index) => {
        const bullet = node.tagName === "ul" ? "- " : `${Number(node.properties.start ?? 1) + index}. `;
        return hang(dim(bullet), bullet.length, toLines(item.children, pen, width - bullet.length));
      });
    case "blockquote":
      return toLines(node.children, pen, width - 2).map((line) => `${dim(">")} ${line}`);
    case "details":
      return isFolded(node) ? [dim("… more in the guide")] : toLines(node.children, pen, width);
    case "table":
      return table(node, pen, width);
    default:
      return toLines(node.children, pen, width);
  }
}

/** The lines of a safe tree. `frame` adds to its opening paragraph. */
export function toLines(
  nodes: readonly ElementContent[],
  pen: Pen,
  width: number,
  frame?: (opening: Run[]) => Run[],
): string[] {
  const blocks = asBlocks(nodes);
  const opening = frame?.(isTag(blocks[0], "p") ? toRuns(blocks.shift()?.children ?? [], pen) : []) ?? [];
  const lines = opening.length ? wrap(opening, width) : [];
  for (const node of blocks) {
    if (lines.length > 0 && node.tagName !== "ul" && node.tagName !== "ol") lines.push("");
    for (const line of block(node, pen, Math.max(20, width))) lines.push(line);
  }
  return lines;
}
