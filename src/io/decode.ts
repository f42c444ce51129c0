import { ChangelensError } from "../core/model/errors.ts";
import type { Warning } from "../core/model/report.ts";

export interface Decoded {
  text: string;
  /** Of the file, or of most of its lines. */
  encoding: string;
  warnings: Warning[];
}

const MARKS: readonly [bytes: number[], encoding: string][] = [
  [[0xef, 0xbb, 0xbf], "utf-8"],
  [[0xff, 0xfe], "utf-16le"],
  [[0xfe, 0xff], "utf-16be"],
];
const SAMPLE = 8192;
const MAX_STRAYS = 2;
const UTF8 = new TextDecoder("utf-8", { ignoreBOM: true });

export function decodeAs(bytes: Uint8Array, encoding: string): string {
  // Node's one-shot path for Windows-1252 gives Latin-1, which loses curly quotes and dashes; streaming does not.
  const decoder = new TextDecoder(encoding);
  return decoder.decode(bytes, { stream: true }) + decoder.decode();
}

function strictUtf8(bytes: Uint8Array): string | null {
  const text = UTF8.decode(bytes);
  if (!text.includes("\ufffd")) return text;
  // The replacement character may also stand in the file itself.
  const again = new TextEncoder().encode(text);
  return again.length === bytes.length && again.every((byte, index) => byte === bytes[index]) ? text : null;
}

/** UTF-16 without a mark shows by the zero half of every ASCII character. */
function wideEncoding(sample: Uint8Array): string | null {
  const zeros = (parity: number): number => sample.filter((byte, index) => byte === 0 && index % 2 === parity).length;
  const [even, odd] = [zeros(0), zeros(1)];
  if (Math.max(even, odd) < sample.length / 8 || Math.min(even, odd) > Math.max(even, odd) / 10) return null;
  return odd > even ? "utf-16le" : "utf-16be";
}

function isBinary(sample: Uint8Array): boolean {
  let controls = 0;
  for (const byte of sample.subarray(0, 1024)) if (byte < 9 || (byte > 13 && byte < 27)) controls++;
  return sample.includes(0) || controls > Math.min(sample.length, 1024) / 20;
}

/** In Western text accented letters stand alone; in other scripts whole words are outside ASCII. */
function looksWestern(bytes: Uint8Array): boolean {
  let [high, inRuns] = [0, 0];
  for (let index = 0; index < bytes.length; index++) {
    if ((bytes[index] ?? 0) < 0x80) continue;
    high++;
    if ((bytes[index + 1] ?? 0) >= 0x80 && (bytes[index + 2] ?? 0) >= 0x80) inRuns++;
  }
  return inRuns <= high / 10;
}

/** A line of UTF-8 with a few bytes of Windows-1252 in it. Null if there are more of those, as in any legacy text. */
function withoutStrays(line: Uint8Array): string | null {
  let [text, start, wide, strays] = ["", 0, 0, 0];
  for (let index = 0; index < line.length; index++) {
    const byte = line[index] ?? 0;
    if (byte < 0x80) continue;
    const length = byte >= 0xf0 ? 4 : byte >= 0xe0 ? 3 : 2;
    if (UTF8.decode(line.subarray(index, index + length)).includes("\ufffd")) {
      if (++strays > MAX_STRAYS) return null;
      text += UTF8.decode(line.subarray(start, index)) + decodeAs(line.subarray(index, index + 1), "windows-1252");
      start = index + 1;
    } else [wide, index] = [wide + 1, index + length - 1];
  }
  return wide >= strays ? text + UTF8.decode(line.subarray(start)) : null;
}

/** A file that several editors have touched can be UTF-8 but for a few lines. */
function decodeByLine(bytes: Uint8Array): { text: string; wide: number; legacy: number } {
  const result = { text: "", wide: 0, legacy: 0 };
  for (let start = 0; start < bytes.length; ) {
    const end = bytes.indexOf(0x0a, start) + 1 || bytes.length;
    const line = bytes.subarray(start, end);
    const text = strictUtf8(line);
    const mended = text ?? withoutStrays(line);
    if (mended === null) result.legacy++;
    else if (mended.length < line.length) result.wide++;
    result.text += mended ?? decodeAs(line, "windows-1252");
    start = end;
  }
  return result;
}

function decodeWestern(bytes: Uint8Array): Decoded | null {
  const mixed = decodeByLine(bytes);
  if (mixed.wide >= mixed.legacy) return { text: mixed.text, encoding: "utf-8", warnings: [] };
  return looksWestern(bytes) ? { text: mixed.text, encoding: "windows-1252", warnings: [] } : null;
}

function checkEncoding(encoding: string): string {
  try {
    return new TextDecoder(encoding).encoding;
  } catch (cause) {
    throw new ChangelensError("bad-option", `There is no encoding "${encoding}".`, {
      hint: "Use a name such as windows-1250, shift_jis or gbk.",
      cause,
    });
  }
}

const markOf = (bytes: Uint8Array): (typeof MARKS)[number] | undefined =>
  MARKS.find(([mark]) => mark.every((byte, index) => bytes[index] === byte));

/** The length of the byte-order mark, or 0. */
export const markLength = (bytes: Uint8Array): number => markOf(bytes)?.[0].length ?? 0;

/** Null when the encoding can only be guessed. */
export function decodeIfClear(bytes: Uint8Array, name: string, encoding?: string): Decoded | null {
  const legacy = encoding && checkEncoding(encoding);
  const sample = bytes.subarray(0, SAMPLE);
  const marked = markOf(bytes)?.[1];
  const unicode = marked ?? (sample.includes(0) ? wideEncoding(sample) : null);
  const text = unicode ? decodeAs(bytes, unicode) : null;
  if (text === null ? isBinary(sample) : text.slice(0, SAMPLE).includes("\0")) {
    throw new ChangelensError("binary-file", `${name} is not a text file.`, {
      hint: "Name a changelog in UTF-8, UTF-16 or a legacy code page. Unpack it first if it is compressed.",
    });
  }
  const known = text ?? strictUtf8(bytes);
  if (known !== null) return { text: known, encoding: unicode ?? "utf-8", warnings: [] };
  return legacy ? { text: decodeAs(bytes, legacy), encoding: legacy, warnings: [] } : decodeWestern(bytes);
}

/** The text of a file, however it was saved. `encoding` is for a file that is not Unicode. */
export async function decode(bytes: Uint8Array, name: string, encoding?: string): Promise<Decoded> {
  const clear = decodeIfClear(bytes, name, encoding);
  return clear ?? decodeGuessed(bytes, name, (await import("./guess-encoding.ts")).guessEncoding(bytes));
}

export function decodeGuessed(bytes: Uint8Array, name: string, encoding: string): Decoded {
  const message = `${name} is not UTF-8 and was read as ${encoding}. If its text looks wrong, save it as UTF-8.`;
  return { text: decodeAs(bytes, encoding), encoding, warnings: [{ code: "encoding-guessed", message }] };
}
