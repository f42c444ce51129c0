import type { Element, ElementContent, Properties } from "hast";
import MarkdownIt, { type Token } from "markdown-it";
import { limits } from "../../model/limits.ts";
import { fromHtml, isAllowedTag } from "./html.ts";
import { element, text } from "./nodes.ts";
import { fromSimpleLine } from "./simple.ts";

// Without HTML blocks every tag is a token of its own, and Markdown inside <details> is still read.
const parser = new MarkdownIt({ html: true, maxNesting: 2 * limits.nesting + 10 }).disable("html_block");
// Addresses are checked once, on the tree. Normalising them here would take a third of the time.
parser.normalizeLink = (url) => url;
parser.normalizeLinkText = (url) => url;

const MAY_BE_BLOCK = /^(?:[-+>#~\s]|\*[\s*]*(?:\s|$)|`{3}|_{3}|\d+[.)]\s)|\n/;
const TASK = /^\[([ xX])\] /;

function propertiesOf({ attrs }: Token): Properties {
  const properties: Properties = {};
  for (const [name, value] of attrs ?? []) {
    if (name === "style") properties.align = String(value).replace("text-align:", "");
    else properties[name] = value;
  }
  return properties;
}

function leaf(token: Token): ElementContent {
  switch (token.type) {
    case "code_inline":
      return element("code", {}, [text(token.content)]);
    case "fence":
    case "code_block": {
      const language = /^[\w+#-]+/.exec(token.info.trim())?.[0];
      return element("pre", {}, [
        element("code", language ? { className: [`language-${language}`] } : {}, [text(token.content)]),
      ]);
    }
    case "image":
      return element("img", { ...propertiesOf(token), alt: token.content });
    case "hardbreak":
    case "hr":
      return element(token.tag);
    default:
      return text(token.type === "softbreak" ? "\n" : token.content);
  }
}

function append(tokens: readonly Token[], root: Element): void {
  const open = [root];
  for (const token of tokens) {
    const parent = open.at(-1) ?? root;
    if (token.hidden) continue;
    if (token.type === "inline") append(token.children ?? [], parent);
    else if (token.nesting < 0) open.pop();
    else if (token.nesting === 0) {
      if (token.content || token.type !== "text") parent.children.push(leaf(token));
    } else {
      // Emphasis nests without markdown-it's limit.
      const node = open.length > 3 * limits.nesting ? parent : element(token.tag, propertiesOf(token));
      if (node !== parent) parent.children.push(node);
      open.push(node);
    }
  }
}

/** Turns tags that we do not allow into text and drops comments. Tells whether any HTML is left. */
function screenHtml(tokens: readonly Token[]): boolean {
  let found = false;
  for (const token of tokens.flatMap((block) => block.children ?? [])) {
    if (token.type !== "html_inline") continue;
    if (isAllowedTag(token.content)) found = true;
    else {
      token.type = "text";
      if (token.content.startsWith("<!--")) token.content = "";
    }
  }
  return found;
}

/** Turns the box that opens an entry or an item into a character. Only the source tells it from an escaped bracket. */
function markTasks(tokens: readonly Token[]): void {
  for (const [index, { content, children }] of tokens.entries()) {
    const first = children?.[0];
    const opens = index < 2 || tokens[index - 2]?.type === "list_item_open";
    if (opens && first?.type === "text" && TASK.test(content))
      first.content = first.content.replace(TASK, (_, mark: string) => (mark === " " ? "☐ " : "☑ "));
  }
}

export function parseMarkdown(markdown: string): ElementContent[] {
  const tokens = MAY_BE_BLOCK.test(markdown) ? parser.parse(markdown, {}) : parser.parseInline(markdown, {});
  if (markdown.includes("] ")) markTasks(tokens);
  if (markdown.includes("<") && screenHtml(tokens)) {
    // A paragraph must not close around an element that opens in one paragraph and ends in a later one.
    const html = parser.renderer.render(tokens, parser.options, {});
    return fromHtml(
      html.replace(/<p>(?=<\/?(?:details|summary|div|table|[uod]l|blockquote|pre|h\d)\b)([\s\S]*?)<\/p>/g, "$1"),
    );
  }
  const root = element("div");
  append(tokens, root);
  return root.children;
}

export function fromMarkdown(markdown: string): ElementContent[] {
  return (!MAY_BE_BLOCK.test(markdown) && fromSimpleLine(markdown)) || parseMarkdown(markdown);
}
