import { utc } from "@date-fns/utc";
import { format } from "date-fns/format";
import { parseISO } from "date-fns/parseISO";

/** Without a zone, the date is in UTC. */
export const parseIsoDate = (text: string): number => parseISO(text, { in: utc }).getTime();

/** By a date-fns pattern, in UTC whatever the machine's time zone. */
export function formatDate(time: Date | number, pattern: string, options: object = {}): string {
  return format(time, pattern, { in: utc, ...options });
}
