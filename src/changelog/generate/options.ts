import { badOption } from "../../core/model/errors.ts";
import { formatList } from "../../core/model/phrases.ts";
import type { Category, Warning } from "../../core/model/report.ts";
import { parseTag } from "../../core/versions/tag.ts";
import { isPrerelease } from "../../core/versions/version.ts";
import { isComputed } from "../../history/next-version.ts";
import type { History, HistoryQuery } from "../../history/read.ts";
import { outOfOrderWarnings } from "../../history/tags.ts";
import type { HistoryConfig } from "../../io/config/schema.ts";
import type { Environment } from "../../io/context.ts";

export interface GenerateOptions extends HistoryConfig {
  /** Only the commits after the last release. */
  unreleased?: boolean | undefined;
  /** Only the newest release. */
  latest?: boolean | undefined;
  /** The version that the unreleased commits get: itself, `major`, `minor`, `patch`, or `auto` for the one that they call for. */
  release?: string | undefined;
  /** The date of that release, as `YYYY-MM-DD`. Today in UTC by default. */
  date?: string | undefined;
  /** The package whose tags to take from a monorepo. If it is a workspace, its folder is the default `path`. */
  package?: string | undefined;
  /** Keep only the changes of these categories. */
  only?: readonly Category[] | undefined;
  /** With `pullRequests`, use only the cache. */
  offline?: boolean | undefined;
  /** A folder of the repository, from which paths start. The process's own by default. */
  cwd?: string | undefined;
  /** Tokens, addresses and proxies. The process's own by default. */
  env?: Environment | undefined;
  signal?: AbortSignal | undefined;
  onProgress?: ((message: string) => void) | undefined;
}

export function toPattern(source: string, flag: string): RegExp {
  try {
    return new RegExp(source);
  } catch (cause) {
    throw badOption(
      `"${source}" for ${flag} is not a regular expression.`,
      "Put \\ before a character such as ( or [.",
      cause,
    );
  }
}

export function checkOptions({ unreleased, latest, release, date, issueUrl }: GenerateOptions): void {
  if (latest && (unreleased || release !== undefined))
    throw badOption(
      `--latest cannot go with ${unreleased ? "--unreleased" : "--release"}.`,
      "For a release that has no tag yet, use --unreleased --release VERSION.",
    );
  if (release !== undefined && !isComputed(release) && !parseTag(release))
    throw badOption(
      `"${release}" is not a version.`,
      "Give --release one such as 1.4.0, or major, minor, patch or auto.",
    );
  if (date !== undefined && (new Date(date).toJSON() ?? "").slice(0, 10) !== (date || null))
    throw badOption(`"${date}" is not a date.`, "Write it as 2025-03-09.");
  if (date !== undefined && release === undefined)
    throw badOption("--date needs --release.", "A tagged release has its tag's date.");
  if (issueUrl !== undefined && !/^https?:\/\/.*\{id\}/.test(issueUrl))
    throw badOption(
      "--issue-url must be a web address that holds {id}.",
      "Write it as https://tracker.example.com/browse/{id}.",
    );
}

export function toQuery(range: string | undefined, options: GenerateOptions): HistoryQuery {
  const { tagPrefix, tagPattern, release } = options;
  const named = parseTag(release ?? "")?.version;
  const isStableNext = isComputed(release ?? "") || (named !== undefined && !isPrerelease(named));
  return {
    range,
    only: options.unreleased ? "unreleased" : options.latest ? "latest" : undefined,
    tags: {
      prefix: tagPrefix,
      package: options.package,
      pattern: tagPattern ? toPattern(tagPattern, "--tag-pattern") : undefined,
    },
    paths: options.path,
    firstParent: options.firstParent,
    rollUp: (options.rollUp ?? options.unreleased) && isStableNext ? "all" : options.rollUp,
  };
}

/** A selection that finds nothing is more often a slip than the truth. */
export function selectionWarnings({ releases, tags, latest, to }: History, options: GenerateOptions): Warning[] {
  const { tagPrefix, tagPattern, package: name, path = [] } = options;
  const rule = tagPattern
    ? `matches ${tagPattern}`
    : tagPrefix
      ? `is ${tagPrefix} and a version`
      : name && `is of a package named ${name}`;
  const warnings = to ? [] : outOfOrderWarnings(tags);
  if (rule && tags.length === 0)
    warnings.push({ code: "tags-skipped", message: `No tag ${rule}, so every commit is unreleased.` });
  if (releases.some(({ commits }) => commits.length > 0)) return warnings;
  if (path.length > 0)
    return [...warnings, { code: "path-unused", message: `No commit in the range touches ${formatList(path)}.` }];
  if (releases.length > 0 || !isComputed(options.release ?? "auto")) return warnings;
  return [
    ...warnings,
    { code: "range-empty", message: `There are no commits ${latest ? `after ${latest.name}` : "in the range"}.` },
  ];
}
