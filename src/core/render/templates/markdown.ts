import type { AnyReport, ReportFrame } from "../../model/lazy-report.ts";
import type { Change } from "../../model/report.ts";
import { type Chapter, eachChapter, type Group, labelsOf } from "../by-release/chapters.ts";
import type { RenderOptions } from "../outline.ts";
import { oneLine } from "../printable.ts";
import { isHandle, provenanceOf, shortHash } from "../provenance.ts";
import { escapeText, indented, link } from "../to-markdown.ts";
import { safeUrl } from "../tree/index.ts";
import { changeMarkdown, provenanceMarkdown } from "./entry.ts";

export type MarkdownTemplate = "keepachangelog" | "compact" | "github";

export interface ChapterOptions extends RenderOptions {
  /** Of the release's heading; 2 unless given. */
  level?: number | undefined;
  bullet?: string | undefined;
}

/** " by @name in #12", as GitHub writes it. It links these itself, and lists the people under the release. */
function gitHubCredit(change: Change, report: ReportFrame): string {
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
  { release, groups }: Chapter,
  report: ReportFrame,
  template: MarkdownTemplate,
  options: ChapterOptions,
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
export function chapterMarkdown(
  chapter: Chapter,
  report: ReportFrame,
  template: MarkdownTemplate,
  options: ChapterOptions = {},
): string {
  const { title, release } = chapter;
  const date = release.date ? ` - ${escapeText(oneLine(release.date))}` : "";
  const heading = `${"#".repeat(options.level ?? 2)} ${link(title, safeUrl(release.url))}${date}`;
  return [heading, ...chapterBody(chapter, report, template, options)].join("\n\n");
}

export const TITLE = "# Changelog";

/**
 * A whole changelog, a release at a time, so that a long one can be written out without being held. In the `github`
 * template one release alone is the body of a release, and has no headings above.
 */
export function* changelogMarkdown(
  report: AnyReport,
  template: MarkdownTemplate,
  options: RenderOptions = {},
): Generator<string> {
  const chapters = eachChapter(report);
  const warnings = report.warnings.map(({ message }) => `> **Warning:** ${escapeText(oneLine(message))}`);
  const [only] = template === "github" && report.releases.length === 1 ? chapters : [];
  if (only) {
    const url = safeUrl(only.release.url);
    const body = chapterBody(only, report, template, options);
    yield [...warnings, ...body, ...(url ? [`**Full Changelog**: <${url}>`] : [])].join("\n\n");
  } else {
    yield [TITLE, ...warnings].join("\n\n");
    for (const chapter of chapters) yield `\n\n${chapterMarkdown(chapter, report, template, options)}`;
  }
  yield "\n";
}
