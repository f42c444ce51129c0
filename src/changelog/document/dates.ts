import { MONTH_NAMES } from "../../core/model/months.ts";
import { findDate } from "../../core/notes/dates.ts";

/** In UTC, so that everyone who runs a command at one moment gets the same day. */
export const today = (): string => new Date().toISOString().slice(0, 10);

export const isIsoDate = (text: string): boolean => /^\d{4}-\d\d-\d\d$/.test(text) && findDate(text)?.date === text;

function ordinal(day: number): string {
  const ending = day > 10 && day < 14 ? undefined : ["th", "st", "nd", "rd"][day % 10];
  return `${day}${ending ?? "th"}`;
}

/** A `YYYY-MM-DD` date, written as `model` is. One such as 03/04/2024 can be read two ways, so it is not copied. */
export function dateLike(model: string, date: string): string {
  const [year = "", month = "", day = ""] = date.split("-");
  const separator = /^\d{4}([/.])\d\d?\1\d\d?$/.exec(model)?.[1];
  if (separator) return [year, month, day].join(separator);

  const word = /(?<![a-z\d])[A-Z][a-z]{2,8}/.exec(model)?.[0] ?? "";
  const isPlain = /^(?:[A-Za-z]+\.? \d\d?(?:st|nd|rd|th)?|\d\d?(?:st|nd|rd|th)? [A-Za-z]+\.?),? \d{4}$/.test(model);
  if (!isPlain || !word || !MONTH_NAMES.some((name) => name.startsWith(word))) return date;
  const name = MONTH_NAMES[Number(month) - 1] ?? "";
  return model.replace(/(\d{4})|(\d\d?)(st|nd|rd|th)?|[A-Za-z]+/g, (_, isYear, number?: string, suffix?: string) => {
    if (isYear) return year;
    if (!number) return MONTH_NAMES.includes(word) ? name : name.slice(0, 3);
    if (suffix) return ordinal(Number(day));
    return number.startsWith("0") ? day : String(Number(day));
  });
}
