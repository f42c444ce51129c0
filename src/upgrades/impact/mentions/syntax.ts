import { parser as javascript } from "@lezer/javascript";
import { parser as python } from "@lezer/python";

export type Language = "javascript" | "python";

/** A node of Lezer's syntax tree, with direct links to its neighbours. `type` is the grammar's name for it. */
export interface Node {
  type: string;
  /** Its source, or "" if that is too long to be a name. */
  text: string;
  line: number;
  children: Node[];
  parent: Node | undefined;
  previous: Node | undefined;
  next?: Node;
}

const MAX_TEXT_LENGTH = 300;
const [WITH_JSX, WITHOUT_JSX] = [javascript.configure({ dialect: "ts jsx" }), javascript.configure({ dialect: "ts" })];

/** Every node in source order. Lezer recovers from syntax errors, so broken code still gives its names. */
export function parse(code: string, language: Language, hasJsx = true): Node[] {
  const parser = language === "python" ? python : hasJsx ? WITH_JSX : WITHOUT_JSX;
  const nodes: Node[] = [];
  let parent: Node | undefined;
  let [line, counted] = [1, 0];
  // The grammar lacks TypeScript's `import a = require("x")`. The stand-in has the same length.
  parser.parse(code.replace(/\bimport(?= [\w$]+ = require\()/g, "const ")).iterate({
    enter({ name, from, to }) {
      if (name.endsWith("Comment")) return false;
      for (; counted < from; counted++) if (code[counted] === "\n") line++;
      const text = to - from > MAX_TEXT_LENGTH ? "" : code.slice(from, to);
      const node: Node = { type: name, text, line, children: [], parent, previous: parent?.children.at(-1) };
      if (node.previous) node.previous.next = node;
      parent?.children.push(node);
      nodes.push(node);
      parent = node;
      return true;
    },
    leave() {
      parent = parent?.parent;
    },
  });
  return nodes;
}

export const is = (node: Node | undefined, ...types: string[]): boolean => types.includes(node?.type ?? "");

export const childOf = (node: Node | undefined, ...types: string[]): Node | undefined =>
  node?.children.find((child) => is(child, ...types));

/** The value of a string literal, with its escapes as written. */
export const unquote = ({ text }: Node): string => text.replace(/^[a-z]{0,2}("""|'''|["'`])(.*)\1$/is, "$2");

/** The expression that a variable or a pattern is initialised with. */
export function initializerOf({ next }: Node): Node | undefined {
  const sign = is(next, "TypeAnnotation", "TypeDef") ? next?.next : next;
  return sign?.text === "=" ? sign.next : undefined;
}
