import type { Import } from "./imports.ts";
import { is, type Language, type Token } from "./tokens.ts";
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

interface Bracket {
  closing: string;
  /** The origin of the call or element that the keys inside are given to. */
  owner: string | undefined;
  /** The origin of the expression that goes on after it. */
  chain: string | undefined;
  keys: Use[];
  /** The key that it is the value of. */
  label?: string | undefined;
}

const CLOSING: Record<string, string> = { "(": ")", "[": "]", "{": "}" };
const DECLARES = ["const", "let", "var", "function", "class", "def", "interface", "type", "enum"];
const DEEPEST = 1000;

/**
 * Follows names from their imports through assignments, annotations and calls, in one pass and without scopes. That
 * is enough to tell `client.get()` from `cache.get()`, which is all that is asked of it.
 */
class UseReader {
  readonly uses: Use[] = [];
  private readonly tokens: readonly Token[];
  private readonly language: Language;
  private readonly imported = new Map<string, { module: string; exported: string | null }>();
  /** Variables, and the fields of `this` with a dot in front. */
  private readonly variables = new Map<string, string | undefined>();
  private readonly open: Bracket[] = [];
  private chain: string | undefined;
  /** The origin of the class whose body comes next. */
  private base: string | undefined;

  constructor(tokens: readonly Token[], imports: readonly Import[], language: Language) {
    this.tokens = tokens;
    this.language = language;
    for (const { module, bindings } of imports) {
      for (const { local, exported, line } of bindings) {
        // What Python takes from a module may be a module itself, and another package's.
        const origin = language === "python" && exported ? `${module}.${exported}` : module;
        this.imported.set(local, { module: origin, exported });
        this.uses.push({ name: exported ?? local, line, role: exported ? "export" : "bare", origin });
      }
    }
    const statements = new Map(imports.map(({ start, end }) => [start, end]));
    for (let at = 0; at < tokens.length; at++) {
      const [token, end = at] = [tokens[at], statements.get(at)];
      if (end > at) at = end - 1;
      else if (token?.kind === "name") this.name(token, at);
      else if (token?.kind === "string") this.string(token, at);
      else if (token) this.mark(token, at);
    }
  }

  /** The origin of the expression that starts at a token. */
  private originAt(start: number): string | undefined {
    let at = start;
    while (at < start + 4 && is(this.tokens[at], "new", "await", "(")) at++;
    const [token, next, third] = this.tokens.slice(at, at + 3);
    if (token?.kind !== "name") return is(token, "[") || token?.kind === "string" ? BUILT_IN : undefined;
    if (is(token, "require", "import") && third?.kind === "string") return third.text;
    if (is(token, "this", "self") && is(next, ".")) return this.variables.get(`.${third?.text}`);
    if (this.variables.has(token.text) && !this.imported.has(token.text)) return this.variables.get(token.text);
    return this.imported.get(token.text)?.module ?? (isGlobal(token.text, this.language) ? BUILT_IN : undefined);
  }

  private isKey(at: number): boolean {
    const [previous, next, closing] = [this.tokens[at - 1], this.tokens[at + 1], this.open.at(-1)?.closing];
    if (closing === ">") return this.tokens[at]?.kind === "name" && !is(previous, "<", "=");
    if (this.language === "python") return is(previous, "(", "{", ",") && is(next, closing === ")" ? "=" : ":");
    return closing === "}" && is(previous, "{", ",") && is(next, ":", ",", "}", "=");
  }

  private name({ text: name, line }: Token, at: number): void {
    const [before, previous, next] = [this.tokens[at - 2], this.tokens[at - 1], this.tokens[at + 1]];
    const bracket = this.open.at(-1);
    if (is(previous, ".")) {
      const qualifier = before?.kind === "name" ? before.text : undefined;
      const binding = is(this.tokens[at - 3], ".") ? undefined : this.imported.get(qualifier ?? "");
      if (is(before, "this", "self") && is(next, "=")) this.variables.set(`.${name}`, this.originAt(at + 2));
      const role = binding?.exported === null ? "export" : "member";
      this.uses.push({ name, line, role, qualifier: binding?.exported ?? qualifier, origin: this.chain });
      return;
    }
    const isKey = this.isKey(at);
    if (isKey) this.key({ name, line, role: "key", origin: bracket?.owner });
    const isShorthand = isKey && bracket?.closing === "}" && !is(next, ":");
    if (!isKey || isShorthand) this.variable(name, line, at);
    else if (is(next, ":")) this.chain = undefined;
  }

  private key(use: Use): void {
    use.qualifier = this.open.at(-1)?.label;
    this.uses.push(use);
    this.open.at(-1)?.keys.push(use);
  }

  private variable(name: string, line: number, at: number): void {
    const [previous, next] = [this.tokens[at - 1], this.tokens[at + 1]];
    const binding = this.imported.get(name);
    const isMethod = this.language === "python" && is(previous, "def") && is(this.tokens[at + 3], "self", "cls");
    const isAnnotated = is(next, ":") && !is(previous, "?", "case") && /^[A-Z]/.test(this.tokens[at + 2]?.text ?? "");
    if (is(previous, "as") && this.language === "python") this.variables.set(name, this.chain);
    else if (is(next, "=") || isAnnotated) this.variables.set(name, this.originAt(at + 2));
    else if (is(previous, ...DECLARES) && !isMethod) this.variables.set(name, undefined);
    if (is(previous, "extends")) this.base = this.originAt(at);
    if (name !== "as") this.chain = this.originAt(at);

    if (binding) {
      const role = binding.exported ? "export" : "bare";
      this.uses.push({ name: binding.exported ?? name, line, role, origin: binding.module });
    } else if (!this.variables.has(name)) {
      const owner = is(next, "(") ? this.open.at(-1)?.owner : undefined;
      const isOwnMethod =
        owner !== undefined && this.open.at(-1)?.closing === "}" && is(previous, "{", "}", ",", ";", "async");
      this.uses.push(
        isOwnMethod ? { name, line, role: "key", origin: owner } : { name, line, role: "bare", origin: this.chain },
      );
    }
  }

  private string({ text: name, line }: Token, at: number): void {
    const origin = this.open.at(-1)?.owner;
    this.chain = BUILT_IN;
    if (is(this.tokens[at - 2], "require", "import")) return;
    if (this.isKey(at)) this.key({ name, line, role: "key", origin });
    else if (name.length <= 100) this.uses.push({ name, line, role: "string", origin });
  }

  private mark({ text }: Token, at: number): void {
    const [previous, next] = [this.tokens[at - 1], this.tokens[at + 1]];
    const followsValue = previous?.kind === "name" || is(previous, ")", "]");
    const startsTag =
      text === "<" && next?.kind === "name" && !next.isSpaced && (!followsValue || this.tokens[at]?.isSpaced);
    if (startsTag && this.language !== "python") this.enter(">", this.originAt(at + 1), undefined);
    else if (text === "(")
      this.enter(")", followsValue ? this.chain : undefined, followsValue ? this.chain : undefined);
    else if (text === "[" && followsValue) this.enter("]", this.chain, this.chain);
    else if (CLOSING[text]) {
      // The body of a function is not among the options of the call that it is passed to.
      const owner = is(previous, ")", "=>") ? undefined : this.open.at(-1)?.owner;
      this.enter(
        CLOSING[text],
        this.base ?? owner,
        text === "[" ? BUILT_IN : undefined,
        is(previous, ":") ? this.tokens[at - 2]?.text : undefined,
      );
      this.base = undefined;
    } else if (/^[)\]}>]$/.test(text)) this.leave(text, at);
    else if (text !== "." && text !== "!") this.chain = undefined;
  }

  private enter(closing: string, owner: string | undefined, chain: string | undefined, label?: string): void {
    if (this.open.length >= DEEPEST) this.open.length = 0;
    this.open.push({ closing, owner, chain, keys: [], label });
  }

  private leave(closing: string, at: number): void {
    // What looked like a tag may have been a comparison.
    while (closing !== ">" && this.open.at(-1)?.closing === ">") this.open.pop();
    const bracket = this.open.at(-1)?.closing === closing ? this.open.pop() : undefined;
    this.chain = bracket?.chain;
    if (closing !== "}" || !is(this.tokens[at + 1], "=") || this.language === "python") return;
    // The keys were those of a pattern, which takes them from what stands after it.
    const origin = this.originAt(at + 2);
    for (const key of bracket?.keys ?? []) {
      key.origin = origin;
      this.variables.set(key.name, origin);
    }
  }
}

export function usesIn(tokens: readonly Token[], imports: readonly Import[], language: Language): Use[] {
  return new UseReader(tokens, imports, language).uses;
}
