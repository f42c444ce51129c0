import { type Import, specifierOf } from "./imports.ts";
import { childOf, initializerOf, is, type Language, type Node, unquote } from "./syntax.ts";
import { isGlobal } from "./vocabulary.ts";

/** The origin of what the language itself provides. */
export const BUILT_IN = "(built in)";

/** One place where a file uses a name. */
export interface Use {
  name: string;
  line: number;
  /** `export`: imported by name, or taken straight from the module. `key`: an option, attribute or method. */
  role: "export" | "member" | "key" | "string" | "bare";
  /** The name before the dot, or the key of the object that a key is in. */
  qualifier?: string | undefined;
  /** The module that it, the object that it is on, or the call that it is passed to comes from, if the file shows. */
  origin?: string | undefined;
}

const NAME = /^(?:(?:Variable|Type|Property)(?:Name|Definition)|JSXIdentifier)$/;
const LITERAL = /^(?:(?:Template|Format)?String|ArrayExpression)$/;
/** Nodes whose value comes from their first child, and those whose value comes from their second. */
const FROM_FIRST =
  /^(?:(?:Member|JSXMember|Call|Postfix|Binary|Instantiation)Expression|(?:Indexed|Parameterized)Type)$/;
const FROM_SECOND = /^(?:(?:New|Await|Parenthesized)Expression|TypeAnnotation|TypeDef)$/;
/** Nodes between an option and the call that it is passed to. A function's body is not one of them. */
const CONTAINER = /^(?:(?:Object|Array|Dictionary)Expression|Property|JSXEscape|JSXAttribute|MethodDeclaration)$/;
/** Keeps the time linear on generated code. */
const MAX_DEPTH = 100;

const isMember = ({ previous }: Node): boolean => previous?.text === "." || previous?.text === "?.";

function isKey(node: Node): boolean {
  const { parent, previous, next } = node;
  if (is(parent, "ArgList")) return is(next, "AssignOp");
  if (is(parent, "DictionaryExpression")) return is(next, ":");
  return is(node, "PropertyDefinition") || (!previous && is(parent, "Property", "PatternProperty", "JSXAttribute"));
}

/**
 * Follows names from their imports through assignments, annotations and calls, in one pass and without scopes. That
 * is enough to tell `client.get()` from `cache.get()`.
 */
class UseReader {
  readonly uses: Use[] = [];
  private readonly language: Language;
  private readonly imported = new Map<string, { module: string; exported: string | null }>();
  /** The origins of variables, and of the fields of `this` with a dot in front. */
  private readonly variables = new Map<string, string | undefined>();
  /** The origin of the base class of each class body. */
  private readonly bases = new Map<Node, string | undefined>();

  constructor(imports: readonly Import[], language: Language) {
    this.language = language;
    for (const { module, bindings } of imports) {
      for (const { local, exported, line } of bindings) {
        // What Python takes from a module may be a module itself, and another package's.
        const origin = language === "python" && exported ? `${module}.${exported}` : module;
        this.imported.set(local, { module: origin, exported });
        this.uses.push({ name: exported ?? local, line, role: exported ? "export" : "bare", origin });
      }
    }
  }

  read(node: Node): void {
    const { type, text, line, parent } = node;
    if (/^(?:Import|ExportGroup|ExportDeclaration|DynamicImport)/.test(parent?.type ?? "") && !node.children[0]) return;
    if (type === "ClassBody") this.bases.set(node, this.originOf(childOf(parent, "extends")?.next));
    else if (type === "String" || type === "JSXAttributeValue") this.string(node);
    else if (!NAME.test(type) || is(parent, "JSXCloseTag")) return;
    else if (isMember(node)) this.member(node);
    else if (isKey(node)) this.key(node, text);
    else if (this.isDefinition(node)) this.define(node, text);
    else this.reference(node, line);
  }

  private originOf(expression: Node | undefined): string | undefined {
    for (let [node, depth] = [expression, 0]; node && depth < MAX_DEPTH; depth++) {
      const [specifier, [first, second, third]] = [specifierOf(node), node.children];
      if (specifier) return unquote(specifier);
      if (LITERAL.test(node.type)) return BUILT_IN;
      if (/^(?:this|self)$/.test(first?.text ?? "") && third) return this.variables.get(`.${third.text}`);
      // Python's grammar gives a decorator's dotted name as a flat list.
      if (NAME.test(node.type) && isMember(node)) node = node.previous?.previous;
      else if (NAME.test(node.type)) return this.originOfName(node.text);
      else node = FROM_FIRST.test(node.type) ? first : FROM_SECOND.test(node.type) ? second : undefined;
    }
    return undefined;
  }

  private originOfName(name: string): string | undefined {
    if (this.variables.has(name) && !this.imported.has(name)) return this.variables.get(name);
    return this.imported.get(name)?.module ?? (isGlobal(name, this.language) ? BUILT_IN : undefined);
  }

  /** The origin of the call, element, base class or destructured value that a key or an argument belongs to. */
  private ownerOf({ parent }: Node): string | undefined {
    let node = parent;
    for (let depth = 0; node && CONTAINER.test(node.type) && depth < MAX_DEPTH; depth++) node = node.parent;
    if (!node) return undefined;
    if (is(node, "ArgList", "Subscript"))
      return this.originOf(is(node.previous, "TypeArgList") ? node.previous?.previous : node.previous);
    if (is(node, "JSXOpenTag", "JSXSelfClosingTag")) return this.originOf(node.children[1]);
    if (is(node, "PatternProperty")) return node.parent && this.valueOrigin(node.parent);
    return is(node, "MemberExpression") ? this.originOf(node) : this.bases.get(node);
  }

  /** The origin of what is assigned to a variable, or else of its type. */
  private valueOrigin(target: Node): string | undefined {
    if (is(target.previous, "as")) return this.originOf(target.previous?.previous);
    const annotation = is(target.next, "TypeAnnotation", "TypeDef") ? target.next : undefined;
    return this.originOf(initializerOf(target)) ?? this.originOf(annotation);
  }

  private isDefinition(node: Node): boolean {
    if (node.type.endsWith("Definition") || initializerOf(node) || is(node.next, "TypeDef")) return true;
    if (this.language !== "python") return false;
    // A method may override one of the package's.
    return is(node.previous, "as", "class", "def") && !/^(?:self|cls)$/.test(node.next?.children[1]?.text ?? "");
  }

  private define(node: Node, name: string): void {
    this.variables.set(name, is(node.parent, "PatternProperty") ? this.ownerOf(node) : this.valueOrigin(node));
  }

  private member(node: Node): void {
    const [{ text: name, line, parent }, object] = [node, node.previous?.previous];
    const last = object?.children.at(-1) ?? object;
    const qualifier = last && (NAME.test(last.type) || is(last, "this")) ? last.text : undefined;
    const binding = last && !isMember(last) ? this.imported.get(qualifier ?? "") : undefined;
    if (parent && /^(?:this|self)$/.test(qualifier ?? "") && initializerOf(parent)) this.define(parent, `.${name}`);
    const role = binding?.exported === null ? "export" : "member";
    this.uses.push({ name, line, role, qualifier: binding?.exported ?? qualifier, origin: this.originOf(object) });
  }

  private key(node: Node, name: string): void {
    const { line, parent, next } = node;
    const object = is(parent, "Property") ? parent?.parent : parent;
    const label = is(object?.previous, ":") ? object?.previous?.previous : undefined;
    this.uses.push({ name, line, role: "key", qualifier: label && unquote(label), origin: this.ownerOf(node) });
    if (is(node, "VariableDefinition")) this.define(node, name);
    else if (is(parent, "PropertyDeclaration")) this.define(node, `.${name}`);
    else if (is(parent, "Property") && !next) this.reference(node, line);
  }

  private reference({ text: name }: Node, line: number): void {
    const binding = this.imported.get(name);
    const role = binding?.exported ? "export" : "bare";
    if (binding || !this.variables.has(name))
      this.uses.push({ name: binding?.exported ?? name, line, role, origin: this.originOfName(name) });
  }

  private string(node: Node): void {
    if (node.parent?.parent && specifierOf(node.parent.parent)) return;
    if (isKey(node)) this.key(node, unquote(node));
    else this.uses.push({ name: unquote(node), line: node.line, role: "string", origin: this.ownerOf(node) });
  }
}

export function usesIn(nodes: readonly Node[], imports: readonly Import[], language: Language): Use[] {
  const reader = new UseReader(imports, language);
  for (const node of nodes) reader.read(node);
  return reader.uses;
}
