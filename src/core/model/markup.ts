// Every repeat here is bounded or stops at its own opening mark, so that time stays linear on hostile text.

/** A code span on one or two lines. */
export const CODE_SPAN: string = "(?<!`)(?:``(?:[^`]|`(?!`)){1,500}``|`[^`]{1,500}`)";

/** For use inside a class: the letters and digits of most scripts. `\p{L}` costs a millisecond in each pattern. */
export const ALPHANUMERIC: string = String.raw`A-Za-z\d\u00c0-\u1fff\u3040-\ud7ff`;

const INLINE_LINK =
  /!?\[([^[\]]{0,500}(?:\[[^[\]]{0,200}\][^[\]]{0,500}){0,4})\]\([^()]{0,2000}(?:\([^()]{0,200}\)[^()]{0,500}){0,2}\)/g;
const TAG =
  /<\/?(?:a|b|i|em|strong|small|sub|sup|span|code|tt|img|br|kbd|samp|font|u|time|div|p|h\d)\b[^<>]{0,1000}>/gi;
const EMPHASIS = /(?<![\w*\\])(\*{1,3}|_{1,3})(?=[^\s*_])([^*\n]{1,300}?)(?<=\S)\1(?![a-z\d*_])/gi;
const CODE = new RegExp(`(${CODE_SPAN})`);
const ENTITIES: Record<string, string> = { amp: "&", lt: "<", gt: ">", quot: '"', nbsp: " ", ndash: "–", mdash: "—" };

/** Changes the parts of a line or paragraph that are outside code spans. */
export function outsideCode(text: string, change: (part: string) => string): string {
  if (!text.includes("`")) return change(text);
  return text
    .split(CODE)
    .map((part, index) => (index % 2 ? part : change(part)))
    .join("");
}

/** Markdown as it reads: links give their text, and tags, emphasis and escapes go. Code keeps its backticks. */
export function stripMarkdown(markdown: string): string {
  const unlinked = markdown.includes("]") ? markdown.replace(INLINE_LINK, "$1") : markdown;
  if (!/[<*_\\&]/.test(unlinked)) return unlinked.trim();
  const bare = unlinked
    .replace(TAG, "")
    .replace(EMPHASIS, (all, _, inner: string, at: number, whole: string) => (whole[at - 1] === "`" ? all : inner));
  return outsideCode(bare, (part) =>
    part
      .replace(/(?<!\\)\*\*|\\([!-/:-@[-`{-~])/g, "$1")
      .replace(/&([a-z]{2,5});/g, (all, name: string) => (Object.hasOwn(ENTITIES, name) && ENTITIES[name]) || all),
  ).trim();
}

/** Escapes each match of a global pattern. Most texts have none, which a test tells far sooner than `replace` does. */
export const escapeMatches = (text: string, special: RegExp): string =>
  special.test(text) ? text.replace(special, "\\$&") : text;

const SPECIAL = /[\\`*[<~]|(?<![a-z\d])_|_(?![a-z\d])|&(?=#?\w{1,32};)/gi;

/** Text that Markdown must show as it is. */
export const escapeMarkdown = (text: string): string => escapeMatches(text, SPECIAL);

export function codeSpan(code: string): string {
  const longest = (code.match(/`+/g) ?? []).reduce((most, run) => Math.max(most, run.length), 0);
  const [mark, pad] = ["`".repeat(longest + 1), /^`|`$/.test(code) ? " " : ""];
  return `${mark}${pad}${code}${pad}${mark}`;
}
