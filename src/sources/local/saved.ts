import * as v from "valibot";
import { ChangelensError } from "../../core/model/errors.ts";
import type { Listing } from "../../core/model/listing.ts";
import { categories, forges, groupings, type Report } from "../../core/model/report.ts";
import type { Context } from "../../io/context.ts";
import { parseReleases, repositoryOf } from "../forges/github/schema.ts";
import { fromForge } from "../forges/read-repository.ts";
import { defaultReleases, releasesNamed, unknownPackage, warnOfNewerPackages } from "../packages.ts";
import type { Query } from "../source.ts";

const HINT = "Save releases with: gh api --paginate repos/OWNER/REPO/releases > releases.json";

const text = v.nullable(v.string());
const extra = v.optional(v.string());
const address = v.pipe(v.string(), v.url(), v.regex(/^https?:/));
const category = v.picklist(categories);
const reference = { id: v.string(), url: text };
const commit = v.looseObject({
  hash: v.pipe(v.string(), v.hexadecimal()),
  date: v.string(),
  type: extra,
  authors: v.array(v.looseObject({ name: v.string(), handle: extra })),
  pullRequest: v.optional(v.looseObject({ ...reference, labels: v.optional(v.array(v.string())), body: extra })),
  issues: v.optional(v.array(v.looseObject(reference))),
});
// Loose, so that what a later release adds to a report passes through.
const report = v.looseObject({
  schema: v.literal(1),
  source: v.looseObject({
    kind: v.string(),
    name: v.string(),
    url: text,
    repository: v.optional(v.object({ forge: v.picklist(forges), url: address })),
  }),
  range: v.object({ from: text, to: text }),
  releases: v.array(
    v.looseObject({ version: v.string(), date: text, url: text, package: extra, changelogUrl: v.optional(address) }),
  ),
  changes: v.array(
    v.looseObject({
      version: v.string(),
      package: extra,
      category,
      heading: text,
      scope: extra,
      text: v.string(),
      breaking: v.nullable(v.object({ kind: v.picklist(["marked", "implied"]), rule: v.string() })),
      rule: v.nullish(v.string()),
      url: extra,
      cues: v.optional(v.array(v.string())),
      commit: v.optional(commit),
    }),
  ),
  warnings: v.array(v.object({ code: v.string(), message: v.string() })),
  guides: v.optional(v.array(v.object({ title: v.string(), url: v.string() }))),
  files: v.optional(v.array(v.string())),
  advisories: v.optional(
    v.array(
      v.looseObject({
        id: v.string(),
        aliases: v.array(v.string()),
        summary: v.string(),
        severity: text,
        url: v.string(),
        status: v.string(),
      }),
    ),
  ),
  only: v.optional(v.array(category)),
  groupBy: v.optional(v.picklist(groupings)),
});

function parseJson(content: string, name: string): unknown {
  try {
    return JSON.parse(content);
  } catch (cause) {
    try {
      // `gh api --paginate` may write its pages one after another. A string can hold the same brackets, and is stepped over.
      return JSON.parse(
        `[${content.replace(/"[^"\\]*(?:\\.[^"\\]*)*"|\]\s*\[/g, (part) => (part[0] === "]" ? "],[" : part))}]`,
      );
    } catch {
      const position = Number(/position (\d+)/.exec(String(cause))?.[1] ?? Number.NaN);
      const place = Number.isNaN(position) ? "" : ` at line ${content.slice(0, position).split("\n").length}`;
      const problem = /Unexpected end|Unterminated/.test(String(cause)) ? ": it is cut short" : place;
      throw new ChangelensError("bad-json", `${name} is not valid JSON${problem}.`, { hint: HINT, cause });
    }
  }
}

function checked<Value>(read: () => Value, name: string, expected: string): Value {
  try {
    return read();
  } catch (cause) {
    const path = v.isValiError(cause) && v.getDotPath(cause.issues[0]);
    throw new ChangelensError("bad-json", `${name} is not ${expected}${path ? `: ${path} is missing or wrong` : ""}.`, {
      hint: HINT,
      cause,
    });
  }
}

/** A saved reply of GitHub's "list releases", or a report saved with `--format json`. */
export function readSaved(content: string, name: string, query: Query, context: Context): Listing | Report {
  const value = parseJson(content, name);
  if (typeof value === "object" && value !== null && "schema" in value) {
    checked(() => v.assert(report, value), name, "a report that this version of changelens can read");
    if (!query.range && !query.package) return value as Report;
    throw new ChangelensError("bad-option", `${name} is a finished report.`, {
      hint: "Leave the range and the package out, or compare its source again.",
    });
  }
  const saved = checked(
    () => parseReleases(Array.isArray(value) ? value.flat() : value),
    name,
    "a list of GitHub releases",
  );
  const all = fromForge(saved, context.warn);
  if (all.length === 0)
    throw new ChangelensError("no-releases", `${name} has no published release with a version.`, { hint: HINT });

  if (!query.package) warnOfNewerPackages(all, context);
  const found = repositoryOf(saved);
  const releases = query.package
    ? releasesNamed(all, { name: query.package })
    : defaultReleases(found?.path ?? name, all);
  if (query.package && releases.length === 0) throw unknownPackage(name, query.package, all);
  const repository = found && { forge: found.forge, url: found.url };
  return {
    source: {
      kind: "file",
      name: query.package ?? found?.path ?? name,
      url: found?.url ?? null,
      ...(repository && { repository }),
    },
    releases,
    warnings: [],
  };
}
