import { parseVersion, type Version } from "./version.ts";

export interface Tag {
  /** Null for a bare tag such as `v1.2.3`. */
  package: string | null;
  version: Version;
}

const GENERIC_PREFIX = /^(?:rel|release|releases|version|ver|tags?|stable|r|v)$/i;

/** Reads `v1.2.3`, `NAME@1.2.3`, `NAME-v1.2.3`, `NAME/v1.2.3`, `NAME1.2.3` and `NAME_1_2_3`. */
export function parseTag(written: string): Tag | null {
  if (written.length > 256) return null;
  const tag = written.replace(/\d+(?:_\d+){1,3}$/, (numbers, at: number) =>
    written[at - 1] === "." ? numbers : numbers.replaceAll("_", "."),
  );
  const bare = parseVersion(tag);
  if (bare) return { package: null, version: bare };

  // The surest separators first: "base-64@1.0.0" is not version 64 of "base".
  for (const separator of [/[@/=](?=v?\d)/gi, /[-_ ](?=v?\d+\.\d|v\d)/gi, /(?<=^[a-z]+)(?=\d+\.\d)/gi]) {
    for (const match of tag.matchAll(separator)) {
      const version = parseVersion(tag.slice(match.index + match[0].length));
      const name = tag.slice(0, match.index).replace(/=$/, "");
      if (version && name) return { package: GENERIC_PREFIX.test(name) ? null : name, version };
    }
  }
  return null;
}
