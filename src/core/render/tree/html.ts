import type { Element, ElementContent, Properties } from "hast";
import { type Schema, sanitize } from "hast-util-sanitize";
import { Parser } from "htmlparser2";
import { limits } from "../../model/limits.ts";
import { element, text } from "./nodes.ts";

const TAGS = [
  "a b blockquote br code dd del details div dl dt em h1 h2 h3 h4 h5 h6 hr i img ins kbd li ol p pre s samp small",
  "span strike strong sub summary sup table tbody td tfoot th thead tr tt u ul",
].flatMap((line) => line.split(" "));

// No id, name, style or free class: notes must not be able to reach or imitate the page around them.
const ALLOWED: Schema = {
  tagNames: TAGS,
  attributes: {
    a: ["href", "title"],
    img: ["src", "alt", "title", ["width", /^\d{1,4}$/], ["height", /^\d{1,4}$/]],
    code: [["className", /^language-[\w+#-]+$/]],
    ol: [["start", /^\d{1,9}$/]],
    td: [["align", "left", "center", "right"]],
    th: [["align", "left", "center", "right"]],
  },
  protocols: { href: ["http", "https", "mailto"], src: ["http", "https"] },
  ancestors: {
    li: ["ol", "ul"],
    summary: ["details"],
    td: ["tr"],
    th: ["tr"],
    tr: ["table"],
    tbody: ["table"],
    thead: ["table"],
    tfoot: ["table"],
  },
  required: {},
  clobber: [],
};

const ALLOWED_TAG = new RegExp(`^</?(?:${TAGS.join("|")})[\\s/>]`);

/** Any other tag, such as `<T>` or `<script>`, is shown as the text that it is. */
export const isAllowedTag = (html: string): boolean =>
  ALLOWED_TAG.test(/^<\/?[A-Z]{2}/.test(html) ? html.toLowerCase() : html);

function toProperties({ class: names, ...attributes }: Record<string, string>): Properties {
  return names ? { ...attributes, className: names.split(" ") } : attributes;
}

export function fromHtml(html: string): ElementContent[] {
  const root = element("div");
  const open: Element[] = [root];
  const parser = new Parser({
    onopentag(name, attributes) {
      const parent = open.at(-1) ?? root;
      // Past the limit further tags are left out and their text stays, so that no walk of the tree runs out of stack.
      const node = open.length > 3 * limits.nesting ? parent : element(name, toProperties(attributes));
      if (node !== parent) parent.children.push(node);
      open.push(node);
    },
    ontext(value) {
      const { children } = open.at(-1) ?? root;
      const last = children.at(-1);
      if (last?.type === "text") last.value += value;
      else children.push(text(value));
    },
    onclosetag() {
      open.pop();
    },
  });
  parser.end(html);
  return (sanitize(root, ALLOWED) as Element).children;
}
