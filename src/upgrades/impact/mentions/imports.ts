import { childOf, is, type Node, unquote } from "./syntax.ts";

interface Binding {
  /** What the file calls it. */
  local: string;
  /** What the module calls it; null for the module itself, or its default export. */
  exported: string | null;
  line: number;
}

export interface Import {
  module: string;
  line: number;
  bindings: Binding[];
}

function splitAtCommas(nodes: readonly Node[]): Node[][] {
  const groups: Node[][] = [[]];
  for (const node of nodes) {
    if (node.type === ",") groups.push([]);
    else groups.at(-1)?.push(node);
  }
  return groups;
}

/** `a`, `a as b` in an import, or `a: b` in a pattern. */
function namedBinding(nodes: readonly Node[]): Binding | [] {
  const end = nodes.findIndex((node) => node.type === "Equals");
  const names = nodes
    .slice(0, end < 0 ? undefined : end)
    .filter(({ type }) => /Name$|Definition$|^default$/.test(type));
  const [first, last] = [names[0], names.at(-1)];
  if (!first || !last) return [];
  const isWhole = first.text === "default" || is(nodes[0], "Spread");
  return { local: last.text, exported: isWhole ? null : first.text, line: first.line };
}

const wholeBinding = ({ text, line }: Node): Binding => ({ local: text, exported: null, line });

/** `import a, { b } from "x"`, `export { b } from "x"` and `import "x"`. */
function fromDeclaration(declaration: Node): Import[] {
  const specifier = childOf(declaration, "String");
  if (!specifier || !is(specifier.previous, "from", "import")) return [];
  const whole = declaration.children.filter((child) => is(child, "VariableDefinition")).map(wholeBinding);
  const named = splitAtCommas(childOf(declaration, "ImportGroup", "ExportGroup")?.children ?? []).flatMap(namedBinding);
  return [{ module: unquote(specifier), line: specifier.line, bindings: [...whole, ...named] }];
}

/** The string in `require("x")` or `import("x")`. */
export function specifierOf(call: Node): Node | undefined {
  const isRequire = is(call, "CallExpression") && call.children[0]?.text === "require";
  const holder = isRequire ? call.children[1] : is(call, "DynamicImport", "ImportType") ? call : undefined;
  return childOf(holder, "String", "TemplateString");
}

/** What the result of such a call is assigned to. */
function boundTo(call: Node): Binding[] {
  const member = is(call.parent, "MemberExpression") ? childOf(call.parent, "PropertyName") : undefined;
  const value = member || is(call.parent, "AwaitExpression") ? call.parent : call;
  const target = is(value?.previous, "Equals") ? value?.previous?.previous : undefined;
  if (is(target, "ObjectPattern")) return target?.children.flatMap(({ children }) => namedBinding(children)) ?? [];
  if (!target || !is(target, "VariableDefinition", "VariableName")) return [];
  return [{ ...wholeBinding(target), ...(member && member.text !== "default" && { exported: member.text }) }];
}

function fromPython({ children, line }: Node): Import[] {
  const keyword = children.findIndex((child) => is(child, "import"));
  const spell = (nodes: readonly Node[]): string => nodes.map((node) => (is(node, "as") ? " " : node.text)).join("");
  const clauses = splitAtCommas(children.slice(keyword + 1));
  if (keyword > 0)
    return [{ module: spell(children.slice(1, keyword)), line, bindings: clauses.flatMap(namedBinding) }];
  return clauses.map((clause) => {
    const [module = "", local = module.replace(/\..*/, "")] = spell(clause).split(" ");
    return { module, line, bindings: [{ local, exported: null, line }] };
  });
}

export function importsIn(nodes: readonly Node[]): Import[] {
  return nodes.flatMap((node) => {
    if (is(node, "ImportStatement")) return fromPython(node);
    if (is(node, "ImportDeclaration", "ExportDeclaration")) return fromDeclaration(node);
    const specifier = specifierOf(node);
    return specifier ? { module: unquote(specifier), line: specifier.line, bindings: boundTo(node) } : [];
  });
}
