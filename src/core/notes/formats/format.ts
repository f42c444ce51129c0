/** Turns a format into Markdown in two steps, so that only the entries in range pay for the second. */
export interface Format {
  /** Headings, lists and code. It gives one line for each line, so that changes keep their line numbers. */
  blocks(lines: readonly string[]): readonly string[];
  /** Emphasis, code spans and links, in text that is outside fenced code. */
  inline(text: string): string;
}

export const heading = (level: number, text: string): string => `${"#".repeat(Math.min(level, 6))} ${text.trim()}`;

/** A heading with no rank of its own, such as AsciiDoc's "Bug fixes::". */
export const label = (text: string): string => heading(6, text);

const ADDRESS = /(https?:\/\/[^\s<>]*[^\s<>.,;:)])/;

/** Escapes what Markdown would read as markup and the format does not. Addresses stay whole. */
export function literal(text: string, marks: RegExp): string {
  return text
    .split(ADDRESS)
    .map((part, index) => (index % 2 ? part : part.replace(marks, "\\$&")))
    .join("");
}

/** Converts the matches of `markup` with `convert`, and the text between them with `between`. */
export function convertInline(
  text: string,
  markup: RegExp,
  convert: (groups: Record<string, string | undefined>, all: string) => string,
  between: (part: string) => string,
): string {
  let [result, done] = ["", 0];
  for (const match of text.matchAll(markup)) {
    result += between(text.slice(done, match.index)) + convert(match.groups ?? {}, match[0]);
    done = match.index + match[0].length;
  }
  return result + between(text.slice(done));
}
