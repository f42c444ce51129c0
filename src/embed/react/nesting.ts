import type { Element, ElementContent } from "hast";
import { element, isBlock } from "../../core/render/tree/nodes.ts";

const ROWS = ["tr"];
const TABLE_PARTS: Record<string, readonly string[]> = {
  table: ["thead", "tbody", "tfoot", "tr"],
  thead: ROWS,
  tbody: ROWS,
  tfoot: ROWS,
  tr: ["td", "th"],
};
/** The parents in which a browser leaves these tags where they are. */
const PARENTS: Record<string, RegExp> = {
  li: /^[uo]l$/,
  dt: /^dl$/,
  dd: /^dl$/,
  thead: /^table$/,
  tbody: /^table$/,
  tfoot: /^table$/,
  tr: /^t(?:head|body|foot)$/,
  td: /^tr$/,
  th: /^tr$/,
};

const isFilled = (node: ElementContent): boolean => node.type === "element" || node.value.trim() !== "";
const holdsBlock = (node: ElementContent): boolean =>
  node.type === "element" &&
  node.children.some(
    (child) => isBlock(child) || (child.type === "element" && child.tagName in PARENTS) || holdsBlock(child),
  );

function isSoundTable(node: Element): boolean {
  const parts = TABLE_PARTS[node.tagName];
  return (
    !parts ||
    node.children
      .filter(isFilled)
      .every((child) => child.type === "element" && parts.includes(child.tagName) && isSoundTable(child))
  );
}

function mend(node: ElementContent, parent: string): ElementContent {
  if (node.type !== "element") return node;
  if (node.tagName === "tr" && parent === "table") return element("tbody", {}, [mend(node, "tbody")]);
  const isMisplaced =
    PARENTS[node.tagName]?.test(parent) === false ||
    (node.tagName === "p" && holdsBlock(node)) ||
    (node.tagName === "table" && !isSoundTable(node));
  if (isMisplaced)
    return element(
      "div",
      {},
      node.children.map((child) => mend(child, "div")),
    );
  const children = node.tagName in TABLE_PARTS ? node.children.filter(isFilled) : node.children;
  return { ...node, children: children.map((child) => mend(child, node.tagName)) };
}

/** A browser rearranges badly nested HTML, after which React cannot hydrate it. Such elements become plain blocks. */
export const wellNested = (nodes: readonly ElementContent[]): ElementContent[] =>
  nodes.map((node) => mend(node, "div"));
