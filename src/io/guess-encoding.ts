import { analyse } from "chardet";
import { type Decoded, decodeAs } from "./decode.ts";

const SAMPLE = 128 * 1024;

/** For text in a legacy code page that is not Western. The tables for this load only when they are needed. */
export function decodeByGuess(bytes: Uint8Array, name: string): Decoded {
  const guesses = analyse(bytes.subarray(0, SAMPLE)).map((guess) => guess.name.toLowerCase());
  const encoding =
    guesses.find((guess) => /^(?:shift_jis|euc-|gb18030|big5|koi8|windows-125[1356]|iso-8859-[5-8])/.test(guess)) ??
    "windows-1252";
  const message = `${name} is not UTF-8 and was read as ${encoding}. If its text looks wrong, save it as UTF-8.`;
  return { text: decodeAs(bytes, encoding), encoding, warnings: [{ code: "encoding-guessed", message }] };
}
