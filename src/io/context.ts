import type { Warning } from "../model/report.ts";

export type Environment = Readonly<Record<string, string | undefined>>;

/** What one piece of work knows of the world around it. */
export interface Context {
  cwd: string;
  env: Environment;
  /** Use only local files and the cache. */
  offline: boolean;
  signal?: AbortSignal | undefined;
  /** For files that are not Unicode. */
  encoding?: string | undefined;
  progress(message: string): void;
  warn(warning: Warning): void;
}
