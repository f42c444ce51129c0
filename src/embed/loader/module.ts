import { readFileSync, statSync } from "node:fs";
import { tooLarge } from "../../core/model/errors.ts";
import { limits } from "../../core/model/limits.ts";
import { parseChangelog } from "../../core/report/parse.ts";
import { decodeGuessed, decodeIfClear } from "../../io/decode.ts";
import { guessEncoding } from "../../io/guess-encoding.ts";
import type { Kind } from "./kinds.ts";

/** Whatever the text holds stays inside the literal, also when a bundle is inlined into a page. */
const literal = (text: string): string => JSON.stringify(text).replaceAll("<", "\\u003c");

function expressionFor(kind: Kind, bytes: Buffer, path: string): string {
  if (kind === "text") return literal(new TextDecoder().decode(bytes));
  if (kind === "bytes") return `new Uint8Array(Buffer.from("${bytes.toString("base64")}", "base64"))`;
  const { text } = decodeIfClear(bytes, path) ?? decodeGuessed(bytes, path, guessEncoding(bytes));
  return `JSON.parse(${literal(JSON.stringify(parseChangelog(text, { fileName: path })))})`;
}

/** The source of a module whose default export is the file. It is synchronous, as Node's newer hooks must be. */
export function moduleOf(kind: Kind, path: string): string {
  if (statSync(path).size > limits.file) throw tooLarge(path, limits.file);
  return `export default ${expressionFor(kind, readFileSync(path), path)};\n`;
}
