import { ChangelensError } from "../core/model/errors.ts";
import { decodeAs, markLength } from "./decode.ts";

/** A file as it was read. */
export interface Original {
  name: string;
  bytes: Uint8Array;
  /** With `\n` for every line end, and no byte-order mark. */
  text: string;
  encoding: string;
  lineEnd: string;
}

type Encoder = (text: string) => Buffer;

/** Comparing lines takes the square of the number that differ. */
const MAX_CHANGED_LINES = 5000;

function refusal(message: string): ChangelensError {
  return new ChangelensError("unsafe-edit", message, { hint: "Save it as UTF-8 with one kind of line end." });
}

/** Node has decoders for the legacy code pages but no encoders, so this turns one round. */
function codePage(encoding: string): Map<string, number[]> {
  const codes = new Map<string, number[]>();
  const learn = (...code: number[]): boolean => {
    const character = decodeAs(Uint8Array.from(code), encoding);
    const isWhole = character.length === 1 && character !== "\ufffd";
    if (isWhole && !codes.has(character)) codes.set(character, code);
    return isWhole;
  };
  for (let lead = 0x80; lead <= 0xff; lead++) {
    if (!learn(lead)) for (let trail = 0x40; trail < 0xff; trail++) learn(lead, trail);
  }
  return codes;
}

function encoderFor({ name, encoding }: Original): Encoder {
  if (encoding === "utf-8" || encoding === "utf-16le") return (text) => Buffer.from(text, encoding);
  if (encoding === "utf-16be") return (text) => Buffer.from(text, "utf-16le").swap16();
  let codes: Map<string, number[]> | undefined;
  const encode = (character: string): number[] => {
    if (character < "\x80") return [character.charCodeAt(0)];
    codes ??= codePage(encoding);
    const code = codes.get(character);
    if (!code) throw refusal(`${name} is in ${encoding}, which has no "${character}".`);
    return code;
  };
  return (text) => Buffer.from([...text].flatMap(encode));
}

interface StoredLine {
  content: Uint8Array;
  /** Empty for the last line. */
  end: Uint8Array;
}

function storedLines(bytes: Uint8Array, encode: Encoder): StoredLine[] {
  const [feed, carriage] = [encode("\n"), encode("\r")];
  const width = feed.length;
  const isAt = (unit: Buffer, at: number): boolean =>
    bytes[at] === unit[0] && bytes[at + width - 1] === unit[width - 1];
  const lines: StoredLine[] = [];
  let start = 0;
  for (let at = 0; at < bytes.length; at += width) {
    if (!isAt(feed, at) && !isAt(carriage, at)) continue;
    const next = at + (isAt(carriage, at) && isAt(feed, at + width) ? 2 * width : width);
    lines.push({ content: bytes.subarray(start, at), end: bytes.subarray(at, next) });
    [start, at] = [next, next - width];
  }
  return [...lines, { content: bytes.subarray(start), end: new Uint8Array() }];
}

/** For a file that its text alone does not give back: every line that stays keeps its very bytes. */
async function spliceLines(original: Original, body: Uint8Array, text: string, encode: Encoder): Promise<Buffer> {
  const { diffArrays } = await import("diff");
  const [stored, before] = [storedLines(body, encode), original.text.split("\n")];
  const changes =
    stored.length === before.length && diffArrays(before, text.split("\n"), { maxEditLength: MAX_CHANGED_LINES });
  if (!changes) throw refusal(`${original.name} is not saved in a way that so large an edit can keep.`);

  const lineEnd = encode(original.lineEnd);
  const parts: Uint8Array[] = [];
  let index = 0;
  for (const { added, removed, value } of changes) {
    for (const line of value) {
      const kept = added ? undefined : stored[index++];
      if (!removed) parts.push(kept?.content ?? encode(line), kept?.end.length ? kept.end : lineEnd);
    }
  }
  return Buffer.concat(parts.slice(0, -1));
}

/** The bytes of a file once its text is `text`, saved the way it was. */
export async function encodeEdit(original: Original, text: string): Promise<Uint8Array> {
  const encode = encoderFor(original);
  const whole = (content: string): Buffer => encode(content.replaceAll("\n", original.lineEnd));
  const start = markLength(original.bytes);
  const body = original.bytes.subarray(start);
  const isRegular = original.encoding.startsWith("utf-") && whole(original.text).equals(body);
  const edited = isRegular ? whole(text) : await spliceLines(original, body, text, encode);
  return Buffer.concat([original.bytes.subarray(0, start), edited]);
}
