/** Whether all of `subject` fits `pattern`, in which `any` stands for a run of items and `fits` tests a single one. */
export function fitsSequence(
  pattern: readonly string[],
  subject: readonly string[],
  any: string,
  fits: (expected: string, actual: string) => boolean,
): boolean {
  let inPattern = 0;
  let inSubject = 0;
  // Only the last wildcard is ever retried, which keeps the time polynomial.
  let retry: { inPattern: number; inSubject: number } | undefined;
  while (inSubject < subject.length) {
    const expected = pattern[inPattern];
    if (expected === any) {
      inPattern++;
      retry = { inPattern, inSubject };
    } else if (expected !== undefined && fits(expected, subject[inSubject] ?? "")) {
      inPattern++;
      inSubject++;
    } else if (retry) {
      retry.inSubject++;
      ({ inPattern, inSubject } = retry);
    } else return false;
  }
  return pattern.slice(inPattern).every((rest) => rest === any);
}

/** Whether all of `text` fits a pattern in which `*` is any text and `?` one character. */
export function fitsWildcard(pattern: string, text: string): boolean {
  return fitsSequence([...pattern], [...text], "*", (expected, actual) => expected === "?" || expected === actual);
}
