import { Composer, type CST, type Document, Lexer, type LineCounter, Parser } from "yaml";
import { limits } from "../core/model/limits.ts";

/** The composer recurses, and running out of stack inside it can end the whole process. */
function* shallowTokens(text: string, lines?: LineCounter): Generator<CST.Token> {
  const parser = new Parser(lines?.addNewLine);
  lines?.addNewLine(0);
  for (const lexeme of new Lexer().lex(text)) {
    yield* parser.next(lexeme);
    if (parser.stack.length > limits.nesting) throw new Error(`it is nested more than ${limits.nesting} levels deep`);
  }
  yield* parser.end();
}

/** Every scalar stays text, as version 1.10 must. The check for repeated keys would take quadratic time. */
export function parseYamlDocument(text: string, lines?: LineCounter): Document.Parsed | undefined {
  const composer = new Composer({ schema: "failsafe", uniqueKeys: false, logLevel: "error" });
  const [document] = composer.compose(shallowTokens(text, lines), true);
  const [error] = document?.errors ?? [];
  if (error) throw new Error(error.message);
  return document;
}

export const parseYaml = (text: string): unknown => parseYamlDocument(text)?.toJS();
