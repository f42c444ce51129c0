import { limits } from "../core/model/limits.ts";
import { decode } from "./decode.ts";
import { collect, readBytes } from "./files.ts";

/** The text of some bytes, however it was saved, with `\n` line ends. `name` is what messages call them. */
export async function textOf(bytes: Uint8Array, name: string, encoding?: string): Promise<string> {
  return (await decode(bytes, name, encoding)).text.replace(/\r\n?/g, "\n");
}

export async function readText(path: string, name: string = path): Promise<string> {
  return textOf(await readBytes(path, name), name);
}

export async function readInputText(encoding?: string): Promise<string> {
  const name = "Standard input";
  return textOf(await collect(process.stdin, name, limits.file), name, encoding);
}
