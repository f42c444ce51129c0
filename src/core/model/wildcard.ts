/** Whether all of `text` fits a pattern in which `*` is any text and `?` one character. */
export function matchesWildcard(pattern: string, text: string): boolean {
  const [expected, actual] = [[...pattern], [...text]];
  let inPattern = 0;
  let inText = 0;
  // Only the last wildcard is ever retried, which keeps the time polynomial.
  let retry: { inPattern: number; inText: number } | undefined;
  while (inText < actual.length) {
    const character = expected[inPattern];
    if (character === "*") {
      inPattern++;
      retry = { inPattern, inText };
    } else if (character === "?" || character === actual[inText]) {
      inPattern++;
      inText++;
    } else if (retry) {
      retry.inText++;
      ({ inPattern, inText } = retry);
    } else return false;
  }
  return expected.slice(inPattern).every((rest) => rest === "*");
}
