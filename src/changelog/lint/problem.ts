export interface Problem {
  /** Counted from 1. */
  line: number;
  message: string;
}
