// What the review and the compiler's process tell each other, one JSON value a line.
import type { TypedPackage } from "../../../ecosystems/ecosystem.ts";

export type Side = "before" | "after";

/** Paths have forward slashes, and all but `root` and `boundary` start at the root. */
export interface Job {
  root: string;
  /** The top of the repository. Outside it, only packages and the compiler's own libraries are read. */
  boundary: string;
  /** The names of the packages under review. */
  moved: string[];
  /** The files to check. */
  files: string[];
  /** Files that declare globals or modules, which every program of theirs needs. */
  ambient: string[];
  /** The tsconfig.json and jsconfig.json files. */
  configs: string[];
  /** The folders of the project's own packages, by name. */
  workspaces: Record<string, string>;
  /** The `@types` packages that are loaded without an import, unless a tsconfig says which. */
  types: string[];
  /** The major version of the project's own compiler, whose defaults hold. */
  compilerVersion: number | undefined;
  /** Whether files outside any tsconfig are written for a bundler, and not for Node. */
  isBundled: boolean;
}

export interface Finding {
  file: string;
  line: number;
  column: number;
  /** Offsets in the file. */
  start: number;
  end: number;
  code: number;
  message: string;
  isDeprecation: boolean;
  /** The names of the packages whose types are involved, the likeliest first. */
  suspects: string[];
}

export type Request =
  /** `from` is a workspace's folder, or the `id` of a package. */
  | { type: "resolve"; side: Side; name: string; from: string; isPackage: boolean }
  | { type: "progress"; message: string }
  | { type: "result"; findings: Finding[] };

/** Its files are sent only the first time. */
export type Resolved = (TypedPackage & { id: string }) | null;
