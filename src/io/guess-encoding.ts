import { analyse } from "chardet";

const SAMPLE = 128 * 1024;
const NOT_WESTERN = /^(?:shift_jis|euc-|gb18030|big5|koi8|windows-125[1356]|iso-8859-[5-8])/;

/** For text in a legacy code page that is not Western. The tables for this load only when they are needed. */
export function guessEncoding(bytes: Uint8Array): string {
  const guesses = analyse(bytes.subarray(0, SAMPLE)).map((guess) => guess.name.toLowerCase());
  return guesses.find((guess) => NOT_WESTERN.test(guess)) ?? "windows-1252";
}
