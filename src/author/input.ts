import { decode } from "../io/decode.ts";
import { collect } from "../io/files.ts";
import { limits } from "../model/limits.ts";

/** The text on standard input, with `\n` line ends. */
export async function readStandardInput(encoding?: string): Promise<string> {
  const name = "Standard input";
  const { text } = await decode(await collect(process.stdin, name, limits.file), name, encoding);
  return text.replace(/\r\n?/g, "\n");
}
