import type { ErrorCode, Warning } from "../../core/index.ts";
import type { Suggestion } from "./search.ts";

export type { Versions } from "../../compare/versions.ts";
export type { Suggestion };

export interface Failure {
  code: ErrorCode | "too-many-requests" | "busy" | "internal";
  message: string;
  hint: string;
}

export interface Search {
  results: Suggestion[];
  warnings: Warning[];
}

export interface Session {
  isPublic: boolean;
  canSignIn: boolean;
  /** The visitor's name on GitHub. */
  login: string | null;
}

export interface Project {
  name: string;
  dependencies: { name: string; version: string }[];
}
