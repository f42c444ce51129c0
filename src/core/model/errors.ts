import { formatMegabytes } from "./phrases.ts";

export type ErrorCode =
  | "bad-option"
  | "bad-source"
  | "bad-range"
  | "reversed-range"
  | "unknown-version"
  | "unknown-package"
  | "ambiguous-package"
  | "not-found"
  | "no-releases"
  | "unreadable"
  | "empty-file"
  | "binary-file"
  | "bad-json"
  | "too-large"
  | "too-deep"
  | "unauthorized"
  | "rate-limited"
  | "unreachable"
  | "offline"
  | "bad-reply"
  | "integrity"
  | "forbidden"
  | "unwritable"
  | "bad-config"
  | "bad-template"
  | "bad-lockfile"
  | "no-project"
  | "not-a-repository"
  | "no-commits"
  | "unknown-ref"
  | "git-failed"
  | "command-failed"
  | "dirty-tree"
  | "unsafe-edit"
  | "locked"
  | "unfinished"
  | "nothing-to-do";

/** Every failure that changelens foresees. Branch on `code`; the wording may change. */
export class ChangelensError extends Error {
  override readonly name = "ChangelensError";
  readonly code: ErrorCode;
  /** What to try next. */
  readonly hint: string;

  constructor(code: ErrorCode, message: string, options: { hint: string; cause?: unknown }) {
    super(message, "cause" in options ? { cause: options.cause } : undefined);
    this.code = code;
    this.hint = options.hint;
  }

  /** The entries for Node and for browsers are bundled apart, and each has a copy of this class. */
  static override [Symbol.hasInstance](value: unknown): boolean {
    // biome-ignore lint/complexity/noThisInStatic: a subclass must keep the usual test
    if (this !== ChangelensError) return Function.prototype[Symbol.hasInstance].call(this, value);
    return value instanceof Error && value.name === "ChangelensError";
  }
}

export const badOption = (message: string, hint: string, cause?: unknown): ChangelensError =>
  new ChangelensError("bad-option", message, cause === undefined ? { hint } : { hint, cause });

export function tooLarge(
  name: string,
  limit: number,
  hint = "Check that it is the right one, or cut it down to the releases that you need.",
): ChangelensError {
  return new ChangelensError("too-large", `${name} is larger than the limit of ${formatMegabytes(limit)}.`, { hint });
}

/** For a `catch` that survives a foreseen failure: bugs and cancellations go on up. */
export function rethrowIfUnexpected(error: unknown): ChangelensError {
  if (error instanceof ChangelensError) return error;
  throw error;
}
