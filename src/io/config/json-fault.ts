// The package's main file loads its parts in a way that cannot be bundled.
import { visit } from "jsonc-parser";

/** The line of the first mistake in some JSON, counted from 1. */
export function faultLine(text: string): number | undefined {
  let line: number | undefined;
  const onError = (_code: unknown, _offset: number, _length: number, index: number): void => {
    line ??= index + 1;
  };
  try {
    visit(text, { onError }, { disallowComments: true });
  } catch (error) {
    // The parser recurses, so nesting without end runs it out of stack.
    if (!(error instanceof RangeError)) throw error;
  }
  return line;
}
