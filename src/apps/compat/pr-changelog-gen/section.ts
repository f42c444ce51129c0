import { groupBy } from "../../../core/model/collections.ts";
import type { Repository } from "../../../core/model/report.ts";
import { pullRequestUrl } from "../../../core/model/repository.ts";
import { stripControlCharacters } from "../../../core/render/printable.ts";
import type { Merged } from "../../../sources/forges/pull-requests/merged.ts";
import type { Settings } from "./settings.ts";

interface Entry {
  pull: Merged;
  /** Undefined if it is in no group. */
  heading: string | undefined;
}

const OTHER = "Other";
const capitalised = (label: string): string => label.charAt(0).toUpperCase() + label.slice(1);

function entryOf(pull: Merged, settings: Settings): Entry | [] {
  // Unlike `test`, `search` keeps no state in a pattern with the flag g.
  const matches = (pattern: RegExp): boolean => pull.title.search(pattern) >= 0;
  if (settings.excludedNumbers.has(pull.number) || settings.excludedTitles.some(matches)) return [];
  const label = settings.labels.find((name) => pull.labels.includes(name));
  const matcher = settings.matchers.find(({ pattern }) => matches(pattern));
  if (!label && !matcher) return [];
  if (label && settings.groupByLabels) return { pull, heading: capitalised(label) };
  return { pull, heading: (settings.groupByMatchers && matcher?.label) || undefined };
}

function item({ title, number, body }: Merged, repository: Repository, withBody: boolean): string {
  const line = `- #### ${title} ([#${number}](${pullRequestUrl(repository, number)}))\n`;
  return withBody && body ? `${line}\n  ${body.replace(/\r\n?|\n/g, "\n  ")}\n` : line;
}

/** The section of a release, or "" if no pull request belongs in it. */
export function sectionOf(
  version: string,
  merged: readonly Merged[],
  repository: Repository,
  settings: Settings,
): string {
  const entries = merged.toSorted((a, b) => b.time - a.time).flatMap((pull) => entryOf(pull, settings));
  if (entries.length === 0) return "";
  const hasGroups = entries.some(({ heading }) => heading);
  const groups = groupBy(entries, ({ heading }) => heading ?? OTHER);
  const order = new Set([
    ...(settings.groupByLabels ? settings.labels.map(capitalised) : []),
    ...settings.matchers.flatMap(({ label }) => label ?? []),
    OTHER,
  ]);
  const blocks = [...order].flatMap((heading) => {
    const items = groups.get(heading)?.map(({ pull }) => item(pull, repository, settings.includePrBody)) ?? [];
    return hasGroups && items.length > 0 ? [`### ${heading}\n`, ...items] : items;
  });
  return stripControlCharacters([`## ${version} (${settings.date})\n`, ...blocks].join("\n"));
}
