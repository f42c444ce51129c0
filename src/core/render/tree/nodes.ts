import type { Element, ElementContent, Properties, Text } from "hast";

export const text = (value: string): Text => ({ type: "text", value });

export function element(tagName: string, properties: Properties = {}, children: ElementContent[] = []): Element {
  return { type: "element", tagName, properties, children };
}

export function textOf(node: ElementContent): string {
  return node.type === "element" ? node.children.map(textOf).join("") : node.value;
}

export const isTag = (node: ElementContent | undefined, tagName: string): node is Element =>
  node?.type === "element" && node.tagName === tagName;

const BLOCKS = new Set("p div ul ol li pre blockquote table hr details summary dl dt dd h1 h2 h3 h4 h5 h6".split(" "));

export const isBlock = (node: ElementContent): boolean => node.type === "element" && BLOCKS.has(node.tagName);

/** The nodes as blocks alone: each run of text and inline elements becomes a paragraph. */
export function asBlocks(nodes: readonly ElementContent[]): Element[] {
  const blocks: Element[] = [];
  let run: Element | undefined;
  for (const node of nodes) {
    if (node.type === "element" && isBlock(node)) {
      blocks.push(node);
      run = undefined;
    } else if (run) run.children.push(node);
    else if (node.type === "element" || node.value.trim()) {
      run = element("p", {}, [node]);
      blocks.push(run);
    }
  }
  return blocks;
}

/** The rows of a table, each as its cells. */
export function rowsOf(node: Element): Element[][] {
  const children = node.children.filter((child) => child.type === "element");
  return node.tagName === "tr" ? [children] : children.flatMap(rowsOf);
}

export function languageOf(pre: Element): string {
  const [code] = pre.children;
  const names = code?.type === "element" ? code.properties.className : undefined;
  return /^language-([\w+#-]+)$/.exec(Array.isArray(names) ? String(names[0]) : "")?.[1] ?? "";
}
