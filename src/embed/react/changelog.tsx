import { type ReactElement, useMemo } from "react";
import { ChangelensError, rethrowIfUnexpected } from "../../core/model/errors.ts";
import type { Changelog as Parsed } from "../../core/model/report.ts";
import type { ChangelogEntry } from "../../core/report/divide.ts";
import { parseChangelog } from "../../core/report/parse.ts";
import { ParsedChangelog, type ParsedChangelogProps } from "./parsed-changelog.tsx";
import { Message } from "./parts.tsx";

export interface ChangelogProps extends Omit<ParsedChangelogProps, "changelog"> {
  /** The text of a changelog in any format that changelens reads, or what `parseChangelog` or `divideChangelog` made of it. */
  changelog: string | Parsed | ChangelogEntry[] | null | undefined;
}

function read(changelog: ChangelogProps["changelog"]): Parsed | ChangelensError {
  if (Array.isArray(changelog)) return read(changelog.map(({ text }) => text).join("\n\n"));
  if (changelog && typeof changelog === "object") return changelog;
  try {
    // Each release stands by itself here, so what it repeats from its prereleases stays.
    return parseChangelog(changelog ?? "", { keepDuplicates: true });
  } catch (error) {
    return rethrowIfUnexpected(error);
  }
}

/** A changelog, release by release. */
export function Changelog({ changelog, ...rest }: ChangelogProps): ReactElement {
  const parsed = useMemo(() => read(changelog), [changelog]);
  if (!(parsed instanceof ChangelensError)) return <ParsedChangelog changelog={parsed} {...rest} />;
  return (
    <div className="changelens">
      <Message>{parsed.message}</Message>
    </div>
  );
}
