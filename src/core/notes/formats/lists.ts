import { indentOf, isBlank } from "../lines.ts";
import { label } from "./format.ts";

const LABEL = /^(?:[A-Z][a-z]+(?: \w+){0,2}:|[A-Z]{3,}(?: [A-Z]+){0,3}:?)$/;
const ITEM = /^( *)(?:[-*+•·–]|o(?= )|\*\)|\d{1,2}[.)]|\(\d{1,2}\))( +)(?=\S)/;

/**
 * Plain text nests lists by any indentation, where Markdown counts columns and takes four spaces for code.
 * This gives each line the indentation that Markdown needs. Headings and fences pass through.
 */
export function alignLists(lines: readonly string[]): string[] {
  /** The columns of the bullets of the open items. */
  let open: number[] = [];
  let fence: number | null = null;
  return lines.map((line, index) => {
    if (isBlank(line)) return "";
    const [indent, content] = [indentOf(line), line.trim()];
    const pad = (): string => "  ".repeat(open.length);
    if (fence !== null) {
      const inside = pad() + line.slice(Math.min(fence, indent));
      if (content === "```") fence = null;
      return inside;
    }
    if (/^#{1,6} /.test(line)) {
      open = [];
      return line;
    }
    const item = ITEM.exec(line);
    if (item && !/^[-* ]+$/.test(content)) {
      // One column of difference is a slip, not a level.
      while (open.length && indent <= (open.at(-1) ?? 0) + 1) open.pop();
      const converted = `${pad()}- ${line.slice(item[0].length)}`;
      open.push(indent);
      return converted;
    }
    // A label in line with the bullets starts the next group, and is no wrapped line.
    if (open.length > 0 && indent <= (open.at(-1) ?? 0) && LABEL.test(content) && ITEM.test(lines[index + 1] ?? "")) {
      open = [];
      return label(`${content.replace(/:$/, "")}:`);
    }
    const continues = !isBlank(lines[index - 1]) && indent > 0;
    while (!continues && open.length && indent <= (open.at(-1) ?? 0)) open.pop();
    if (/^```[^`]*$/.test(content)) fence = indent;
    // A title is told from a wrapped line by being at the margin, so a paragraph keeps some of its indentation.
    return (open.length || indent === 0 ? pad() : " ".repeat(Math.min(indent, 2))) + content.replace(/^[#>]/, "\\$&");
  });
}
