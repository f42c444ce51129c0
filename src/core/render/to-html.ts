import type { ElementContent } from "hast";
import { oneLine } from "./printable.ts";

const ESCAPES: Record<string, string> = { "&": "&amp;", "<": "&lt;", ">": "&gt;", '"': "&quot;" };
const VOID = new Set(["br", "hr", "img"]);

export const escapeHtml = (value: string): string =>
  /[&<>"]/.test(value) ? value.replace(/[&<>"]/g, (mark) => ESCAPES[mark] ?? mark) : value;

/** Writes a safe tree, whose few tags and attributes need none of a general serialiser's tables. */
export function toHtml(nodes: readonly ElementContent[]): string {
  let html = "";
  for (const node of nodes) {
    if (node.type !== "element") {
      html += escapeHtml(node.value);
      continue;
    }
    html += `<${node.tagName}`;
    for (const name in node.properties) {
      const value = node.properties[name];
      html += ` ${name === "className" ? "class" : name}="${escapeHtml(oneLine(Array.isArray(value) ? value.join(" ") : String(value)))}"`;
    }
    html += VOID.has(node.tagName) ? ">" : `>${toHtml(node.children)}</${node.tagName}>`;
  }
  return html;
}
