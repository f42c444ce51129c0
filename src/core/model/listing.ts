import type { VersionScheme } from "../versions/scheme.ts";
import type { Version } from "../versions/version.ts";
import type { Change, Guide, Release, Source, Warning } from "./report.ts";

export type NotesFormat = "markdown" | "rst" | "asciidoc" | "rdoc" | "text";

/** The notes of one release, not yet split into entries. */
export interface Notes {
  /** Markdown blocks, line for line with the original. Inline markup is still that of `format`. */
  lines: readonly string[];
  /** The line of the file that `lines[0]` is, counted from 1; null for a forge's release. */
  firstLine: number | null;
  format: NotesFormat;
  /** Link definitions from anywhere in the file, by lower-case label. */
  links: ReadonlyMap<string, string>;
  /** The address of the file, where it may be another than the release's `changelogUrl`. */
  url?: string | undefined;
  /** Its path from the folder of the project or package. */
  path?: string | undefined;
  /** The component of the project that the file is about. */
  scope?: string | undefined;
}

/** The part of an upgrade guide that leads to one version. */
export interface GuidePart {
  target: Version;
  notes: Notes;
  /** The name of the file. */
  title: string;
}

export interface PublishedRelease {
  release: Release;
  /** Several when a file has several sections for the version. */
  notes: Notes[];
  /** A second account of the release, such as the changelog's section beside a forge's release. */
  supplement?: Notes[];
  /** From git history, in place of notes. */
  changes?: Change[] | undefined;
  /** Set when its section is empty because a monorepo gives all its packages each new version. */
  isLockstep?: true;
  /** The registry's deprecation message. */
  deprecated?: string;
}

/** All that a source knows, before a range is chosen. */
export interface Listing {
  source: Source;
  releases: PublishedRelease[];
  warnings: Warning[];
  guides?: Guide[];
  guideParts?: GuidePart[];
  /** The paths of the files that were read. */
  files?: string[];
  /** Set for a package from a registry. */
  scheme?: VersionScheme;
  /** The packages that a monorepo releases. */
  packages?: string[];
  /** The version of the package in the user's project. */
  installed?: string;
}

/** One item or passage of the notes. */
export interface Entry {
  /** Markdown, with everything nested in it. */
  text: string;
  /** The headings above it, outermost first. */
  headings: readonly string[];
  line: number | null;
  endLine: number | null;
  /** Set when the entry is a line that leads a list: only its wording tells whether the two belong together. */
  group?: { lead: Entry; items: Entry[] };
  /** Set for a paragraph, as opposed to a list item. */
  prose?: true;
}
