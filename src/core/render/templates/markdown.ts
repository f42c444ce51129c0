import type { Change, Report } from "../../model/report.ts";
import { type Group, labelsOf, type ReleaseSection, releaseSections } from "../by-release/sections.ts";
import type { RenderOptions } from "../outline.ts";
import { oneLine } from "../printable.ts";
import { isHandle, provenanceOf, shortHash } from "../provenance.ts";
import { escapeText, indented, link } from "../to-markdown.ts";
import { safeUrl } from "../tree/index.ts";
import { changeMarkdown, provenanceMarkdown } from "./entry.ts";

export type MarkdownTemplate = "keepachangelog" | "compact" | "github";

export interface SectionOptions extends RenderOptions {
  /** Of the release's heading; 2 unless given. */
  level?: number | undefined;
  bullet?: string | undefined;
}

/** " by @name in #12", as GitHub writes it. It links these itself, and lists the people under the release. */
function gitHubCredit(change: Change, report: Report): string {
  const { commit } = change;
  if (!commit) return "";
  const names = commit.authors.map(({ name, handle }) => (isHandle(handle) ? `@${handle}` : escapeText(oneLine(name))));
  const mentions = provenanceOf(change, report.source.repository);
  const [place] = commit.pullRequest ? mentions : mentions.slice(-1);
  const issues = mentions.slice(commit.pullRequest ? 1 : 0, -1).filter(({ lead }) => lead !== "by ");
  const where = place ? link(place.label, place.url) : shortHash(commit.hash);
  return `${provenanceMarkdown(issues)}${names.length > 0 ? ` by ${names.join(", ")}` : ""} in ${where}`;
}

/** Without headings for the categories, each entry names its own. */
function flattened(groups: readonly Group[]): Group[] {
  const isMerged = ({ category }: Group): boolean => category !== null && category !== "credits";
  const changes = groups.filter(isMerged).flatMap((group) => group.changes);
  const rest = groups.filter((group) => !isMerged(group));
  return changes.length > 0 ? [{ title: null, url: null, category: null, changes }, ...rest] : rest;
}

function chapterBody(
  { release, groups }: ReleaseSection,
  report: Report,
  template: MarkdownTemplate,
  options: SectionOptions,
): string[] {
  const { level = 2, bullet = "-", explain } = options;
  const item = (change: Change, group: Group): string => {
    const labels = labelsOf(change, group, report.groupBy);
    const credit = template === "github" ? gitHubCredit(change, report) : undefined;
    const entry = changeMarkdown(change, report, { explain, labels, credit, changelogUrl: release.changelogUrl });
    return entry.includes("\n") ? indented(entry, `${bullet} `) : `${bullet} ${entry}`;
  };
  const blocks: string[] = [];
  for (const group of template === "compact" ? flattened(groups) : groups) {
    if (group.title) blocks.push(`${"#".repeat(Math.min(6, level + 1))} ${link(group.title, safeUrl(group.url))}`);
    blocks.push(group.changes.map((change) => item(change, group)).join("\n"));
  }
  return blocks;
}

/** One release, from its heading on, with no line end after it. */
export function releaseMarkdown(
  chapter: ReleaseSection,
  report: Report,
  template: MarkdownTemplate,
  options: SectionOptions = {},
): string {
  const { title, release } = chapter;
  const date = release.date ? ` - ${escapeText(oneLine(release.date))}` : "";
  const heading = `${"#".repeat(options.level ?? 2)} ${link(title, safeUrl(release.url))}${date}`;
  return [heading, ...chapterBody(chapter, report, template, options)].join("\n\n");
}

export const TITLE = "# Changelog";

/** A whole changelog. In the `github` template a single release is written as a release body, without headings above. */
export function changelogMarkdown(report: Report, template: MarkdownTemplate, options: RenderOptions = {}): string {
  const chapters = releaseSections(report);
  const warnings = report.warnings.map(({ message }) => `> **Warning:** ${escapeText(oneLine(message))}`);
  const [only] = template === "github" && chapters.length === 1 ? chapters : [];
  const url = safeUrl(only?.release.url);
  const blocks = only
    ? [...warnings, ...chapterBody(only, report, template, options), ...(url ? [`**Full Changelog**: <${url}>`] : [])]
    : [TITLE, ...warnings, ...chapters.map((chapter) => releaseMarkdown(chapter, report, template, options))];
  return `${blocks.join("\n\n")}\n`;
}
