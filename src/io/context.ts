import type { Warning } from "../core/model/report.ts";
import type { Cache } from "./cache.ts";

export type Environment = Readonly<Record<string, string | undefined>>;

/** Someone who asks through the web app, and may read no file outside `cwd`. */
export interface Visitor {
  /**
   * True on a public server. A stranger reads no file at all, reaches only the configured services, and sees nothing
   * that only the server's own tokens can see.
   */
  isPublic: boolean;
  /** Set when the visitor has signed in. */
  gitHubToken?: string | undefined;
}

/** What one piece of work knows of the world around it. */
export interface Context {
  cwd: string;
  env: Environment;
  /** Use only local files and the cache. */
  offline: boolean;
  signal?: AbortSignal | undefined;
  /** For files that are not Unicode. */
  encoding?: string | undefined;
  /** In place of the one on disk. */
  cache?: Cache | undefined;
  visitor?: Visitor | undefined;
  progress(message: string): void;
  warn(warning: Warning): void;
}

export interface ContextOptions {
  cwd?: string | undefined;
  env?: Environment | undefined;
  offline?: boolean | undefined;
  encoding?: string | undefined;
  signal?: AbortSignal | undefined;
  onProgress?: ((message: string) => void) | undefined;
}

/** The context of a call to the library. Its warnings are gathered in `warnings`. */
export function createContext(options: ContextOptions, warnings: Warning[]): Context {
  return {
    cwd: options.cwd ?? process.cwd(),
    env: options.env ?? process.env,
    offline: options.offline ?? false,
    encoding: options.encoding,
    signal: options.signal,
    progress: options.onProgress ?? (() => {}),
    warn: (warning) => void warnings.push(warning),
  };
}
