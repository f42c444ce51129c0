import { stripMarkdown } from "../model/markup.ts";
import { anyOf } from "./rule.ts";

/** An entry, taken apart for the rules. */
export interface Statement {
  /** The first paragraph as it reads. */
  opening: string;
  /** The opening, less the labels and references before it: what the entry is about. */
  subject: string;
  /** Those labels: `fix` and `parser` from "fix(parser):", `Docs` from "[Docs]", and emoji. */
  labels: string[];
  /** The other paragraphs and nested items, less code blocks. */
  details: string[];
}

/** Rules read this much of a paragraph, which keeps their time flat on a huge one. */
const MAX_READ = 1200;
const BREAK = /\n\s*\n|\n(?= *(?:[-*+>]|\d+[.)]) )/;

/** Emphasis, tags and images are lost in the wording, and here they are what makes the word a marker. */
const FLAG = "(?:(?:[a-z]{2,12}ly )?breaking(?: change)?|backwards?[- ]incompatible)";
const STRESSED_MARKER = anyOf(
  String.raw`(?<![a-z,] |[\w[*])(\*\*?|__?)${FLAG}\1(?! ?:|[\w*])|\*\*${FLAG}!\*\*`,
  String.raw`<(?:kbd|sup|mark)>${FLAG}</\w+>|!\[${FLAG}\]\([^()]{0,300}\)|!\[\]\[[\w-]{0,20}breaking\]`,
);

const REFERENCE =
  /^(?:[[(]?(?:(?:PR|GH|issue|bug)[ -]?#?|[a-z]{2,10} #|[\w./-]{0,60}#)\d+[\])]?|[[(]?`?(?=[a-f]*\d)[\da-f]{7,40}\b`?[\])]?|Thanks @[^\s!]+(?: @[^\s!]+)* ?!|[-–—:,>+] ?|\[[ x]\])[:,]? */i;
const LABELS = [
  /^(\w[\w-]{0,20})\(([^()]{1,60})\)(?:!?: *| (?=[\w`]))/,
  /^\[([^[\]]{1,40})\]:? */,
  /^\(([^()]{1,30})\):? */,
  /^(:[a-z_+-]{1,30}:|[\u2190-\u2bff]|[\ud83c-\ud83e][\udc00-\udfff])\ufe0f? */,
  // "Renamed:" and "Removed old handlers:" are the start of the statement.
  /^(?!(?:remov|renam|mov|dropp?|delet|replac|requir)(?:ed?|es)? |renamed?:|moved:|dropped:|minimum )([\w@/.,&`-]{1,40}(?: [\w/&-]{1,20}){0,2})!?(?:: +|：)/i,
  /^(`[^`]{1,40}`|[A-Z]{3,12}) [-–] /,
  /^(WARNING|IMPORTANT|NOTE|CAUTION) /,
];

/** Cheap pre-filter that matches every text with a label. */
const LABEL_CUE = /[:：(]|^[^a-z]/;

function withoutFences(text: string): string {
  if (!text.includes("```") && !text.includes("~~~")) return text;
  let inside = false;
  const isProse = (line: string): boolean => {
    const isFence = /^ *(?:```[^`]*$|~~~)/.test(line);
    if (isFence) inside = !inside;
    return !isFence && !inside;
  };
  return text
    .split("\n")
    .map((line) => (isProse(line) ? line : ""))
    .join("\n");
}

function read(paragraph: string): string {
  // Addresses can fill a paragraph many times over, so the cut comes after they are gone.
  const start = paragraph.slice(0, 8 * MAX_READ);
  const marked = /breaking|incompatible/i.test(start) ? start.replace(STRESSED_MARKER, "[breaking]") : start;
  const text = stripMarkdown(marked).slice(0, MAX_READ);
  return text.includes("\n") || text.includes("  ") ? text.replace(/\s+/g, " ") : text;
}

function takeLabel(text: string, labels: string[]): string {
  if (!LABEL_CUE.test(text)) return text;
  for (const pattern of LABELS) {
    const match = pattern.exec(text);
    if (!match) continue;
    labels.push(...match.slice(1));
    return text.slice(match[0].length);
  }
  return text;
}

export function readStatement(text: string): Statement {
  const paragraphs = text.includes("\n")
    ? withoutFences(text)
        .replace(/^ +$/gm, "")
        .replace(/\n{3,}/g, "\n\n")
        .split(BREAK)
    : [text];
  const [opening = "", ...details] = paragraphs.map(read);
  const labels: string[] = [];
  let subject = opening;
  for (let round = 0; round < 12; round++) {
    const rest = takeLabel(subject.replace(REFERENCE, ""), labels);
    if (rest === subject) break;
    subject = rest;
  }
  return { opening, subject, labels, details: details.map((detail) => detail.replace(/^(?:[-*+>]|\d+[.)]) +/, "")) };
}
