export interface Token {
  kind: "name" | "string" | "mark";
  /** A string's is without its quotes. */
  text: string;
  line: number;
  /** Whether white space comes right before it. */
  isSpaced: boolean;
}

export type Language = "javascript" | "python";

const NAME = /[\w$\u00aa-\uffff]+/y;
const MARK = /\?\.(?!\d)|\.\.\.|=>|->|[=!<>]==?|./sy;
const BEFORE_PATTERN = /^(?:[(,=:[!&|?{;]|=>|return|typeof|case)$/;
const LONGEST_PATTERN = 500;

/** Splits code into names, strings and marks, less its comments. Code that does not parse still gives its names. */
class Scanner {
  readonly tokens: Token[] = [];
  private readonly code: string;
  private readonly isPython: boolean;
  /** For each open brace: the quote of the template string that goes on after it, if it is in one. */
  private readonly braces: string[] = [];
  private at = 0;
  private line = 1;

  constructor(code: string, language: Language) {
    this.code = code;
    this.isPython = language === "python";
    while (this.at < code.length) this.step();
  }

  private step(): void {
    const { code, at, isPython } = this;
    const character = code[at] ?? "";
    if (character <= " ") this.skipTo(at + 1);
    else if (isPython ? character === "#" : code.startsWith("//", at) && code[at - 1] !== ":") this.skipPast("\n", at);
    else if (!isPython && code.startsWith("/*", at)) this.skipPast("*/", at + 2);
    else if (character === '"' || character === "'" || (character === "`" && !isPython)) this.quoted(character);
    else if (character === "/" && !isPython && this.pattern()) return;
    else if (!this.take("name", NAME)) this.mark(character);
  }

  private mark(character: string): void {
    this.take("mark", MARK);
    if (character === "{") this.braces.push("");
    const quote = character === "}" && this.braces.pop();
    if (quote) this.stringBody(quote, true);
  }

  private quoted(character: string): void {
    const last = this.tokens.at(-1);
    const prefix = last?.kind === "name" && /\w/.test(this.code[this.at - 1] ?? "") ? last.text : "";
    // The apostrophe in the text of a JSX element.
    if (prefix && !this.isPython && character === "'" && !/^(?:from|import|return|case)$/.test(prefix)) {
      this.skipTo(this.at + 1);
      return;
    }
    if (this.isPython && /^[rbuft]{1,2}$/i.test(prefix)) this.tokens.pop();
    const quote = this.isPython && this.code.startsWith(character.repeat(3), this.at) ? character.repeat(3) : character;
    this.skipTo(this.at + quote.length);
    this.stringBody(quote, this.isPython ? /^r?[ft]r?$/i.test(prefix) : quote === "`");
  }

  /** Reads up to the closing quote, or to the next expression in a template. */
  private stringBody(quote: string, isTemplate: boolean): void {
    const { code, at: start } = this;
    const opening = this.isPython ? "{" : "${";
    const isOneLine = quote.length === 1 && quote !== "`";
    const opens = (index: number): boolean => isTemplate && code.startsWith(opening, index);
    let end = start;
    while (end < code.length && !code.startsWith(quote, end) && !(isOneLine && code[end] === "\n")) {
      if (code[end] === "\\" || (this.isPython && code.startsWith("{{", end))) end++;
      else if (opens(end)) break;
      end++;
    }
    this.push("string", code.slice(start, end));
    const goesOn = opens(end);
    this.skipTo(end + (goesOn ? opening : quote).length);
    if (!goesOn) return;
    this.braces.push(quote);
    this.push("mark", "{");
  }

  /** Skips a regular expression, whose quotes and slashes mean nothing. */
  private pattern(): boolean {
    const last = this.tokens.at(-1);
    if (last && (last.kind === "string" || !BEFORE_PATTERN.test(last.text))) return false;
    const literal = /^\/(?:\\.|\[(?:\\.|[^\\\]\n])*\]|[^\\/[\n])+\//.exec(
      this.code.slice(this.at, this.at + LONGEST_PATTERN),
    );
    if (literal) this.skipTo(this.at + literal[0].length);
    return literal !== null;
  }

  private take(kind: Token["kind"], pattern: RegExp): boolean {
    pattern.lastIndex = this.at;
    const text = pattern.exec(this.code)?.[0];
    if (!text) return false;
    this.push(kind, text === "?." ? "." : text);
    this.at += text.length;
    return true;
  }

  private push(kind: Token["kind"], text: string): void {
    this.tokens.push({ kind, text, line: this.line, isSpaced: (this.code[this.at - 1] ?? " ") <= " " });
  }

  private skipPast(ending: string, from: number): void {
    const index = this.code.indexOf(ending, from);
    this.skipTo(index < 0 ? this.code.length : index + ending.length);
  }

  private skipTo(end: number): void {
    for (; this.at < end; this.at++) if (this.code[this.at] === "\n") this.line++;
  }
}

export const tokenize = (code: string, language: Language): Token[] => new Scanner(code, language).tokens;

/** Whether a token is this mark or keyword, and not a string that reads the same. */
export const is = (token: Token | undefined, ...texts: string[]): boolean =>
  token !== undefined && token.kind !== "string" && texts.includes(token.text);
