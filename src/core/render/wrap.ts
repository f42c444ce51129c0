import stringWidth from "string-width";

/** A stretch of text in one style. Styles are put on after wrapping, so none runs over a line's end. */
export interface Run {
  text: string;
  style: (text: string) => string;
}

// Chinese and Japanese have no spaces, and may break after any character.
const PIECE = /\n|[^\S\n]+|[\u3000-\u9fff\uff00-\uffef]|[^\s\u3000-\u9fff\uff00-\uffef]+/g;

function paint(line: readonly Run[]): string {
  const merged: Run[] = [];
  for (const piece of line) {
    const last = merged.at(-1);
    if (last?.style === piece.style) last.text += piece.text;
    else merged.push({ ...piece });
  }
  return merged.map(({ text, style }) => style(text)).join("");
}

/** Breaks at spaces. A word longer than a line, such as an address, stays whole so that it can be copied. */
export function wrap(runs: readonly Run[], width: number): string[] {
  const lines: Run[][] = [[]];
  let [used, wordWidth] = [0, 0];
  let word: Run[] = [];
  let space: Run | null = null;
  const place = (): void => {
    if (word.length === 0) return;
    if (used > 0 && used + (space ? 1 : 0) + wordWidth > width) {
      lines.push([]);
      used = 0;
    }
    for (const piece of used > 0 && space ? [space, ...word] : word) lines.at(-1)?.push(piece);
    used += wordWidth + (used > 0 && space ? 1 : 0);
    [word, wordWidth, space] = [[], 0, null];
  };
  for (const { text, style } of runs) {
    for (const piece of text.match(PIECE) ?? []) {
      if (piece.trim()) {
        word.push({ text: piece, style });
        wordWidth += stringWidth(piece);
        if (piece >= "\u3000" && piece.length === 1) place();
        continue;
      }
      place();
      if (piece !== "\n") space = { text: " ", style };
      else {
        lines.push([]);
        used = 0;
      }
    }
  }
  place();
  return lines.map(paint);
}
