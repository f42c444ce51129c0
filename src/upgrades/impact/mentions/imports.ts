import { is, type Language, type Token } from "./tokens.ts";

export interface Binding {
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
  /** The tokens of the statement, which are no uses of their own. Empty for a call such as `require("x")`. */
  start: number;
  end: number;
}

/** Past this a statement is not an import, whatever it starts with. */
const LONGEST = 4000;

/** `a, b as c` in an import, or `a, b: c` in a pattern. */
function namedBindings(tokens: readonly Token[]): Binding[] {
  const groups: Token[][] = [[]];
  for (const token of tokens) {
    if (is(token, ",")) groups.push([]);
    else if (token.kind === "name") groups.at(-1)?.push(token);
  }
  return groups.flatMap((group) => {
    const names = group.length > 1 && is(group[0], "type") && !is(group[1], "as") ? group.slice(1) : group;
    const [first, last] = [names[0], names.at(-1)];
    if (!first || !last) return [];
    return { local: last.text, exported: first.text === "default" ? null : first.text, line: first.line };
  });
}

function clauseBindings(clause: readonly Token[]): Binding[] {
  const brace = clause.findIndex((token) => is(token, "{"));
  const whole = (brace < 0 ? clause : clause.slice(0, brace))
    .filter((token) => token.kind === "name" && !is(token, "as", "type"))
    .map(({ text, line }) => ({ local: text, exported: null, line }));
  return brace < 0 ? whole : [...whole, ...namedBindings(clause.slice(brace))];
}

/** `import a, { b } from "x"`, `export { b } from "x"` and `import "x"`. */
function importStatement(tokens: readonly Token[], start: number): Import | null {
  for (let at = start + 1; at < start + LONGEST; at++) {
    const token = tokens[at];
    if (token?.kind === "string" && (at === start + 1 || is(tokens[at - 1], "from"))) {
      const bindings = clauseBindings(tokens.slice(start + 1, at - 1));
      return { module: token.text, line: token.line, bindings, start, end: at + 1 };
    }
    if (is(token, "import", "export") || !(token?.kind === "name" || is(token, "{", "}", ",", "*"))) break;
  }
  return null;
}

/** The names in the `{ a, b: c }` that ends at a token. */
function patternBindings(tokens: readonly Token[], end: number): Binding[] {
  let start = end - 1;
  while (tokens[start]?.kind === "name" || is(tokens[start], ",", ":")) start--;
  return is(tokens[start], "{") && is(tokens[end], "}") ? namedBindings(tokens.slice(start, end)) : [];
}

/** `require("x")` or `import("x")`, with the name or the pattern that it is assigned to. */
function importCall(tokens: readonly Token[], at: number): Import | null {
  const argument = tokens[at + 2];
  if (!is(tokens[at + 1], "(") || argument?.kind !== "string") return null;
  const call = { module: argument.text, line: argument.line, bindings: [], start: at, end: at };
  const sign = is(tokens[at - 1], "await") ? at - 2 : at - 1;
  const [target, member] = [tokens[sign - 1], is(tokens[at + 4], ".") ? tokens[at + 5] : undefined];
  if (!is(tokens[sign], "=") || !target || is(tokens[member ? at + 6 : at + 4], "(", ".")) return call;
  if (target.kind !== "name") return { ...call, bindings: patternBindings(tokens, sign - 1) };
  const exported = member && member.text !== "default" ? member.text : null;
  return { ...call, bindings: [{ local: target.text, exported, line: target.line }] };
}

function javaScriptImports(tokens: readonly Token[]): Import[] {
  return tokens.flatMap((token, at) => {
    if (!is(token, "import", "export", "require") || is(tokens[at - 1], ".")) return [];
    const statement = is(token, "require") ? null : importStatement(tokens, at);
    return statement ?? importCall(tokens, at) ?? [];
  });
}

/** The end of a statement: its line goes on inside brackets and after a backslash. */
function statementEnd(tokens: readonly Token[], start: number): number {
  let [end, isOpen] = [start + 1, false];
  for (; end < Math.min(tokens.length, start + LONGEST); end++) {
    const [previous, token] = [tokens[end - 1], tokens[end]];
    if (is(token, ";") || (token?.line !== previous?.line && !isOpen && !is(previous, "\\"))) break;
    if (is(token, "(", ")")) isOpen = is(token, "(");
  }
  return end;
}

function pythonStatement(tokens: readonly Token[], start: number, end: number): Import[] {
  const statement = tokens.slice(start, end).filter((token) => !is(token, "\\"));
  const keyword = statement.findIndex((token) => is(token, "import"));
  const [line, place] = [statement[0]?.line ?? 0, { start, end }];
  const spelled = (part: readonly Token[]): string =>
    part.map((token) => (is(token, "as") ? " " : token.text)).join("");
  if (keyword < 0) return [];
  if (keyword > 0) {
    const bindings = namedBindings(statement.slice(keyword + 1));
    return [{ module: spelled(statement.slice(1, keyword)), line, bindings, ...place }];
  }
  return spelled(statement.slice(1))
    .split(",")
    .map((clause) => {
      const [module = "", local = module.replace(/\..*/, "")] = clause.split(" ");
      return { module, line, bindings: [{ local, exported: null, line }], ...place };
    });
}

function pythonImports(tokens: readonly Token[]): Import[] {
  const imports: Import[][] = [];
  for (let at = 0; at < tokens.length; at++) {
    const [previous, token] = [tokens[at - 1], tokens[at]];
    if (!is(token, "import", "from") || (previous?.line === token?.line && !is(previous, ";", ":"))) continue;
    const end = statementEnd(tokens, at);
    imports.push(pythonStatement(tokens, at, end));
    at = end - 1;
  }
  return imports.flat();
}

export function importsIn(tokens: readonly Token[], language: Language): Import[] {
  return language === "python" ? pythonImports(tokens) : javaScriptImports(tokens);
}
