import { NOTHING } from "../core/classify/markers.ts";
import { matchesOf } from "../core/model/collections.ts";
import { Quotations } from "./quotations.ts";

/** What the body of a commit or a pull request says in a fixed form. */
export interface Footers {
  /** The text after each `BREAKING CHANGE:`, which may be empty. */
  breaking: string[];
  /** The values of `Fixes`, `Closes` and `Refs`. */
  references: { value: string; closes: boolean }[];
  coAuthors: { name: string; email: string }[];
  pullRequestUrl: string | undefined;
}

const NONE: Footers = { breaking: [], references: [], coAuthors: [], pullRequestUrl: undefined };
const CUE = /[:#]|BREAKING/;
const LINE_CUE = /[:#`~<]|BREAKING/;
const BREAKING =
  /^(?:[-*] |#{1,4} )?(?:\*\*)?(?:BREAKING[ -]CHANGES?(?:\*\*)?(?::(?:\*\*)?|$)|BREAKING:|Breaking[ -][Cc]hanges?:) */;
/** A commit in the list that a squash merge leaves in its body. */
const SQUASHED = /^\* [a-z]{2,12}(?:\([^()]{0,60}\))?(!?): +(?=\S)/;
const TRAILER =
  /^(?:([A-Za-z]+(?:-[A-Za-z]+)+|Refs?|References|Fix(?:e[sd])?|Close[sd]?|Resolve[sd]?|Issues?): *)(\S.*)$/i;
const CLOSING =
  /\b(?:fix(?:e[sd])?|close[sd]?|resolve[sd]?):? ((?:(?:[\w-]{1,40}\/[\w.-]{1,100})?#\d+|https?:\/\/\S{1,300}\/issues\/\d+)(?:(?:,| and|, and)? #\d+){0,50})/gi;
const REFERRING = /^(?:refs?|references|see|related(?: to)?) (#\d.*)/i;
const RULE = /^(?:-{3,}|_{3,})$|^\(cherry picked from|^This reverts commit/;

function readTrailer(key: string, value: string, footers: Footers): void {
  if (key === "co-authored-by") {
    const open = value.lastIndexOf("<");
    const name = (open < 0 ? value : value.slice(0, open)).trim();
    if (name) footers.coAuthors.push({ name, email: open < 0 ? "" : value.slice(open + 1).replace(/>.*/, "") });
  } else if (key === "pr-url" || key === "reviewed-on" || key === "pull-request") footers.pullRequestUrl = value.trim();
  else if (!key.includes("-")) footers.references.push({ value, closes: !/^(?:ref|issue)/.test(key) });
}

/** Reads a line that is a footer other than a breaking change, and tells whether it was one. */
function readFooter(line: string, footers: Footers): boolean {
  const trailer = TRAILER.exec(line);
  const key = trailer?.[1];
  if (key) readTrailer(key.toLowerCase(), trailer[2] ?? "", footers);
  if (key || !/#\d|\/issues\//.test(line)) return key !== undefined;
  const referred = REFERRING.exec(line)?.[1];
  if (referred) footers.references.push({ value: referred, closes: false });
  const closings = matchesOf(CLOSING, line);
  for (const closing of closings) footers.references.push({ value: closing[1] ?? "", closes: true });
  return referred !== undefined || closings[0]?.index === 0;
}

/** What closes an issue in running text, as "fix #12" does in a subject. */
export const closedIn = (text: string): string[] =>
  text.includes("#") ? matchesOf(CLOSING, text).map((closing) => closing[1] ?? "") : [];

export function readFooters(body: string): Footers {
  if (!CUE.test(body)) return NONE;
  const footers: Footers = { breaking: [], references: [], coAuthors: [], pullRequestUrl: undefined };
  const notes: string[][] = [];
  let note: string[] | null = null;
  const quotations = new Quotations();
  for (const line of body.split("\n")) {
    if (!note && !LINE_CUE.test(line)) continue;
    if (quotations.holds(line)) {
      note?.push(line);
      continue;
    }
    const marker = BREAKING.exec(line);
    const squashed = SQUASHED.exec(line);
    if (marker) {
      note = [line.slice(marker[0].length)];
      notes.push(note);
    } else if (squashed || readFooter(line, footers) || RULE.test(line)) {
      if (squashed?.[1]) notes.push([line.slice(squashed[0].length)]);
      note = null;
    } else note?.push(line);
  }
  if (notes.length === 0) return footers;
  const saysNone = (text: string): boolean => /^[a-z]/i.test(text) && NOTHING.test(text.split("\n", 1)[0] ?? "");
  footers.breaking = notes.map((lines) => lines.join("\n").trim()).filter((text) => !saysNone(text));
  return footers;
}
