// The tool passes each line through Node.js's Markdown formatter. This writes what that one settles on.

const WORD_CHARACTER = String.raw`[^\s\p{P}\p{S}]`;
/** Underscores inside a word need no escape, and are matched first in order to be passed over. */
const MARKUP = new RegExp(
  [
    `((?<=${WORD_CHARACTER})_+(?=${WORD_CHARACTER}))`,
    "[_*~`[]",
    String.raw`<(?=[A-Za-z/!?]|[^\s<>@]{1,64}@)`,
    "&(?=[A-Za-z#])",
    String.raw`(?<=\])\(`,
    String.raw`\\(?=[!-/:-@[-\x60{-~]|$)`,
    // What is left of these is no link, and must not look like one.
    String.raw`(?<=[\w.+\-])@(?=[\w.\-])`,
    String.raw`(?<=[Ww]{3})\.`,
    "(?<=[PSps]):(?=/)",
  ].join("|"),
  "gu",
);

const ADDRESS =
  /(?<![a-z\d])(?:https?:\/\/|www\.)[a-z\d][^\s<>]*|(?<![\w.+/-])[\w.+-]+@(?:(?!-)[a-z\d-]{1,63}(?<!-)\.)+[a-z]+(?![\w-]|\.\w)/gi;

const escapePlain = (text: string): string => text.replace(MARKUP, (found, inWord) => inWord ?? `\\${found}`);

export const link = (label: string, url: string): string => `[${label}](${url.replace(/[()\\]/g, "\\$&")})`;

/** Punctuation after an address is the sentence's, but for a bracket that the address opened. */
function trimAddress(written: string): string {
  let unopened = written.split(")").length - written.split("(").length;
  let end = written.length;
  while (/[!"'*,.:;?\]_~]/.test(written.charAt(end - 1)) || (written[end - 1] === ")" && unopened-- > 0)) end--;
  return written.slice(0, end);
}

function escapeProse(text: string): string {
  let [result, done] = ["", 0];
  for (const { 0: written, index } of text.matchAll(ADDRESS)) {
    const address = trimAddress(written);
    const before = escapePlain(text.slice(done, index));
    result += /^www\./i.test(address)
      ? before.replace(/!$/, "\\!") + link(address.replace(/[[\]\\*_~`]|&(?=#?\w+;)/g, "\\$&"), `http://${address}`)
      : `${before}<${address}>`;
    done = index + address.length;
  }
  return result + escapePlain(text.slice(done));
}

/** Markdown takes a space off both ends of a code span, so they are written only where they matter. */
function codeSpan(code: string): string {
  const isPadded = (text: string): boolean => text.startsWith(" ") && text.endsWith(" ") && text.trim() !== "";
  const inner = code.slice(1, -1);
  return `\`${isPadded(code) && !isPadded(inner) ? inner : code}\``;
}

/** Code spans stay, if they are plain and balanced. */
function escapeAroundCode(text: string): string {
  const parts = text.split("`");
  if (parts.length % 2 === 0 || /[\\`]`/.test(text)) return escapeProse(text);
  return parts.map((part, index) => (index % 2 ? codeSpan(part) : escapeProse(part))).join("");
}

/** Text as Markdown that shows it as written, if no punctuation follows. */
export const toMarkdown = (text: string): string => escapeAroundCode(`${text} `).slice(0, -1);
