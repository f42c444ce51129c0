import type { ElementContent } from "hast";
import { element, text } from "./nodes.ts";

/** What is no markup: an underscore inside a word, and `!` but before a link. */
const PLAIN = String.raw`(?:[^\0\n\r\\\x60*_~<&[\]!]|(?<=[a-z\d])_(?=[a-z\d])|!(?!\[))`;
const PIECE = new RegExp(
  [
    `(${PLAIN}{1,1000})`,
    String.raw`\[([a-z\d#@. -]{1,100})\]\((https?://[\w#%+,./:=?@~-]{1,500})\)`,
    String.raw`\x60(?! )([^\0\n\r\x60]{1,500})\x60(?!\x60)`,
    String.raw`\*\*(?=[a-z\d])(${PLAIN}{1,200})(?<=[!-~])\*\*(?= |$)`,
  ].join("|"),
  "iy",
);

/**
 * Most entries are one line of words, plain links, code and a bold scope, which takes a fraction of the Markdown
 * parser's time. Null for anything else.
 */
export function fromSimpleLine(line: string): ElementContent[] | null {
  const nodes: ElementContent[] = [];
  for (PIECE.lastIndex = 0; PIECE.lastIndex < line.length; ) {
    const match = PIECE.exec(line);
    if (!match || (match[1] && nodes.at(-1)?.type === "text")) return null;
    if (match[1]) nodes.push(text(match[1]));
    else if (match[2]) nodes.push(element("a", { href: match[3] }, [text(match[2])]));
    else nodes.push(element(match[4] ? "code" : "strong", {}, [text(match[4] ?? match[5] ?? "")]));
  }
  return nodes;
}
