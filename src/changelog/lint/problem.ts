export interface Problem {
  /** Counted from 1. */
  line: number;
  message: string;
  /** Set for what does not fail a check: a `guess` from an entry's wording, or a break in a release that is `past`. */
  excuse?: "guess" | "past";
}
