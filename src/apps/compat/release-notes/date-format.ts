import { formatDate, parseIsoDate } from "../support/dates.ts";

/** The tokens of date-fns 1 that later versions spell otherwise. */
const RENAMED: Readonly<Record<string, string>> = {
  YYYY: "yyyy",
  YY: "yy",
  GGGG: "RRRR",
  DDDD: "DDD",
  DDDo: "Do",
  DDD: "D",
  DD: "dd",
  Do: "do",
  D: "d",
  dddd: "EEEE",
  ddd: "EEE",
  dd: "EEEEEE",
  E: "i",
  WW: "II",
  Wo: "Io",
  W: "I",
  A: "a",
  aa: "aaaa",
  a: "aaa",
  ZZ: "xx",
  Z: "xxx",
  X: "t",
  x: "T",
};
const KEPT = "Mo|M{1,4}|Qo?|HH?|hh?|mm?|ss?|S{1,3}";
/** Text in brackets, or a token. */
const OLD_TOKEN = new RegExp(String.raw`\[([^[\]]*)\]|${Object.keys(RENAMED).join("|")}|${KEPT}`, "g");
const OLD_DEFAULT = "YYYY-MM-DDTHH:mm:ss.SSSZ";

/** Later versions refuse each of these outside quotes. */
const isOld = (pattern: string): boolean => /YY|D|A|Z/.test(pattern.replace(/'[^']*'/g, "")) && !/yy/.test(pattern);

/** date-fns's `format`. It also takes what version 1 took, as the tool's own samples expect: text, and `YYYY-MM-DD`. */
export function dateFnsFormat(
  date: Date | string | number,
  pattern: string = OLD_DEFAULT,
  options: object = {},
): string {
  const time = typeof date === "string" ? parseIsoDate(date) || Date.parse(date) : date;
  // The samples also pass the pattern inside an array.
  const written = String(pattern);
  if (!isOld(written)) return formatDate(time, written, options);
  return written.replace(
    OLD_TOKEN,
    (token, text?: string) => text ?? formatDate(time, RENAMED[token] ?? token, { useAdditionalDayOfYearTokens: true }),
  );
}
