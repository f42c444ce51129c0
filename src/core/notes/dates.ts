/** A date as found. `swapped` is the other reading of one such as 03/04/2024; either is null if impossible. */
export interface WrittenDate {
  date: string | null;
  swapped?: string | null;
  index: number;
  length: number;
}

// English, German, French, Spanish, Portuguese, Italian, Dutch and Russian.
const MONTHS = [
  "jan|january|januar|janvier|janv|enero|ene|janeiro|gennaio|januari|января",
  "feb|febr|february|februar|février|fevrier|févr|febrero|fevereiro|febbraio|februari|февраля",
  "mar|march|märz|mars|marzo|março|maart|марта",
  "apr|april|avril|avr|abril|abr|aprile|апреля",
  "may|mai|mayo|maio|maggio|mei|мая",
  "jun|june|juni|juin|junio|junho|giugno|июня",
  "jul|july|juli|juillet|juil|julio|julho|luglio|июля",
  "aug|august|août|aout|agosto|augustus|августа",
  "sep|sept|september|septembre|septiembre|setembro|settembre|сентября",
  "oct|october|okt|oktober|octobre|octubre|outubro|ottobre|октября",
  "nov|november|novembre|noviembre|novembro|ноября",
  "dec|december|dez|dezember|décembre|decembre|déc|diciembre|dic|dezembro|dicembre|декабря",
];
const MONTH_NUMBERS = new Map(MONTHS.flatMap((names, index) => names.split("|").map((name) => [name, index + 1])));

const WEEKDAY = String.raw`(?:(?:mon|tue|wed|thu|fri|sat|sun)[a-z]{0,6}\.?,? +)?`;
const MONTH = String.raw`(?<month>[a-zà-ÿа-я]{3,10})\.?`;
const DAY = String.raw`(?<day>\d{1,2})(?:st|nd|rd|th|er|º|\.)?`;
const YEAR = String.raw`(?<year>(?:19|20)\d\d)`;
const TIME = String.raw`(?:[T ,]+\d\d?:\d\d(?::\d\d)?(?:\.\d+)?(?: ?[ap]m)?(?: ?(?:Z|[+-]\d\d:?\d\d|UTC|GMT|[a-z]{1,5}T)\b)?)?`;

const SPELLINGS = [
  String.raw`${YEAR} ?(?<mark>[-/.‐‑–]) ?(?<month>\d\d?) ?\k<mark> ?(?<day>\d\d?)`,
  String.raw`${YEAR} ?[年년] ?(?<month>\d\d?) ?[月월] ?(?<day>\d\d?) ?[日일]?`,
  `${YEAR}[-/ ]${MONTH}[-/ ]${DAY}`,
  `${DAY}(?: of | de |[-/ ] ?)?${MONTH}(?: de |,? +|[-/,])${YEAR}`,
  String.raw`${MONTH} ${DAY},? '(?<year>\d\d)`,
  `${DAY} ${MONTH}(?= \\d\\d:)${TIME} ${YEAR}`,
  `${MONTH},?[-/ ] ?(?:the )?${DAY}${TIME}(?: ?, *| +|[-/])${YEAR}`,
  String.raw`(?<first>\d\d?)(?<mark>[-/.])(?<second>\d\d?)\k<mark>${YEAR}`,
  String.raw`(?<first>\d\d?)/(?<second>\d\d?)/(?<year>\d\d)`,
  String.raw`${DAY}[- ]${MONTH}[- ]'?(?<year>\d\d)(?!:)`,
  String.raw`${YEAR}(?<month>0\d|1[0-2])(?<day>[0-3]\d)`,
].map((spelling) => new RegExp(String.raw`(?<![\da-z]|\d\.)${WEEKDAY}${spelling}(?!\d|\.\d)${TIME}`, "gi"));

function isoDate(year: number, month: number, day: number): string | null {
  const date = new Date(Date.UTC(year, month - 1, day));
  return date.getUTCMonth() === month - 1 && date.getUTCDate() === day ? date.toISOString().slice(0, 10) : null;
}

function readMatch(match: RegExpExecArray): WrittenDate | null {
  const { year: digits = "", month = "", day, first, second } = match.groups ?? {};
  const year = Number(digits) + (digits.length > 2 ? 0 : Number(digits) < 70 ? 2000 : 1900);
  const place = { index: match.index, length: match[0].length };
  if (first) {
    const [one, two] = [Number(first), Number(second)];
    return { date: isoDate(year, two, one), swapped: isoDate(year, one, two), ...place };
  }
  const number = /\d/.test(month) ? Number(month) : MONTH_NUMBERS.get(month.toLowerCase());
  return number === undefined ? null : { date: isoDate(year, number, Number(day)), ...place };
}

export function findDate(text: string): WrittenDate | null {
  if (!/(?:19|20)\d\d|\d\/\d\d?\/\d\d|\d\w{0,2}[- ]\w{3,9}[- ]'?\d\d| '\d\d/.test(text)) return null;
  for (const spelling of SPELLINGS) {
    spelling.lastIndex = 0;
    for (let match = spelling.exec(text); match; match = spelling.exec(text)) {
      const found = readMatch(match);
      if (found) return found;
      spelling.lastIndex = match.index + 1;
    }
  }
  return null;
}

/** A month and year with no day, such as "May 2019": no date, but a sign of a release heading. */
export function hasMonth(text: string): boolean {
  const words = [...text.matchAll(/([a-z]{3,9})\.?,? (?:19|20)\d\d\b/gi)];
  return words.some(([, word = ""]) => MONTH_NUMBERS.has(word.toLowerCase()));
}

function isInOrder(dates: readonly (string | null | undefined)[]): boolean {
  const known = dates.filter((date) => typeof date === "string");
  const sorted = known.toSorted().join();
  return sorted === known.join() || sorted === known.toReversed().join();
}

/**
 * The dates of one file, in its order. Whether 03/04 is in March or April is settled by the dates that can be
 * read one way only, else by which reading keeps the releases in order; failing both it is left out.
 */
export function settleDates(written: readonly (WrittenDate | null)[]): (string | null)[] {
  const dayFirst = written.map((found) => found?.date ?? null);
  if (written.every((found) => found?.swapped === undefined)) return dayFirst;
  const monthFirst = written.map((found) => (found?.swapped === undefined ? found?.date : found.swapped) ?? null);

  let fitsDayFirst = dayFirst.every((date, index) => date || !monthFirst[index]);
  let fitsMonthFirst = monthFirst.every((date, index) => date || !dayFirst[index]);
  if (fitsDayFirst && fitsMonthFirst) [fitsDayFirst, fitsMonthFirst] = [isInOrder(dayFirst), isInOrder(monthFirst)];
  if (fitsDayFirst !== fitsMonthFirst) return fitsDayFirst ? dayFirst : monthFirst;
  return dayFirst.map((date, index) => {
    const other = monthFirst[index] ?? null;
    return date && other && date !== other ? null : (date ?? other);
  });
}
