/** Whether all of `text` fits a pattern in which `*` is any text and `?` one character. It never backtracks twice. */
export function fitsWildcard(pattern: string, text: string): boolean {
  const [marks, characters] = [[...pattern], [...text]];
  let [mark, at] = [0, 0];
  let star: { mark: number; at: number } | undefined;
  while (at < characters.length) {
    if (marks[mark] === "*") star = { mark: ++mark, at };
    else if (marks[mark] === "?" || marks[mark] === characters[at]) [mark, at] = [mark + 1, at + 1];
    else if (star) [mark, at] = [star.mark, ++star.at];
    else return false;
  }
  return marks.slice(mark).every((rest) => rest === "*");
}
