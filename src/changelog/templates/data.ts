import type {
  Author,
  Breaking,
  Category,
  Change,
  Issue,
  PullRequest,
  Report,
  Source,
  Warning,
} from "../../core/model/report.ts";
import { pageUrl } from "../../core/model/repository.ts";
import { releaseSections } from "../../core/render/by-release/sections.ts";
import { outline } from "../../core/render/outline.ts";
import { oneLine, stripControlCharacters } from "../../core/render/printable.ts";
import { shortHash } from "../../core/render/provenance.ts";
import { changeMarkdown } from "../../core/render/templates/entry.ts";
import { plainOpening } from "../../core/render/templates/plain.ts";
import { toHtml } from "../../core/render/to-html.ts";
import { safeUrl } from "../../core/render/tree/index.ts";

export interface TemplateChange {
  version: string;
  category: Category;
  scope: string | null;
  type: string | null;
  breaking: Breaking | null;
  /** The first paragraph as plain text. */
  subject: string;
  /** All of it as safe Markdown, without its scope and links. */
  text: string;
  /** The entry as the built-in templates write it, less the bullet, with later lines indented under it. */
  markdown: string;
  /** All of it as sanitised HTML, with its links. */
  html: string;
  commit: { hash: string; shortHash: string; date: string; url: string | null } | null;
  authors: Author[];
  pullRequest: PullRequest | null;
  issues: Issue[];
}

export interface TemplateGroup {
  title: string | null;
  category: Category | null;
  changes: TemplateChange[];
}

export interface TemplateRelease {
  version: string;
  title: string;
  tag: string | null;
  date: string | null;
  url: string | null;
  prerelease: boolean;
  unreleased: boolean;
  groups: TemplateGroup[];
  changes: TemplateChange[];
}

/** What a template file is given. */
export interface TemplateData {
  title: string;
  source: Source;
  range: Report["range"];
  releases: TemplateRelease[];
  /** The changes of all the releases together. */
  categories: TemplateGroup[];
  changes: TemplateChange[];
  warnings: Warning[];
}

export function templateData(report: Report): TemplateData {
  const view = outline(report);
  const { repository } = report.source;
  const expose = (change: Change): TemplateChange => {
    const { commit } = change;
    const changelogUrl = view.releaseOf(change)?.changelogUrl;
    // Each form costs a parse, and a template uses one.
    return {
      version: change.version,
      category: change.category,
      scope: change.scope ? oneLine(change.scope) : null,
      type: commit?.type ?? null,
      breaking: change.breaking,
      get subject() {
        return plainOpening(change);
      },
      get text() {
        return changeMarkdown({ ...change, breaking: null }, report, {
          labels: { kind: "", scope: "" },
          credit: "",
          changelogUrl,
        });
      },
      get markdown() {
        return changeMarkdown(change, report, { changelogUrl }).replace(/\n(?=.)/g, "\n  ");
      },
      get html() {
        return stripControlCharacters(toHtml(view.treeOf(change)));
      },
      commit: commit
        ? {
            hash: commit.hash,
            shortHash: shortHash(commit.hash),
            date: commit.date,
            url: repository ? pageUrl(repository, "commit", commit.hash) : null,
          }
        : null,
      authors: commit?.authors ?? [],
      pullRequest: commit?.pullRequest ?? null,
      issues: commit?.issues ?? [],
    };
  };
  const exposed = new Map(report.changes.map((change) => [change, expose(change)]));
  const all = (changes: readonly Change[]): TemplateChange[] =>
    [...new Set(changes)].flatMap((change) => exposed.get(change) ?? []);
  return {
    title: view.title,
    source: report.source,
    range: report.range,
    releases: releaseSections(report).map(({ release, title, groups }) => ({
      version: release.version,
      title,
      tag: release.tag,
      date: release.date,
      url: safeUrl(release.url),
      prerelease: release.prerelease,
      unreleased: release.unreleased ?? false,
      groups: groups.map(({ title, category, changes }) => ({ title, category, changes: all(changes) })),
      changes: all(groups.flatMap(({ changes }) => changes)),
    })),
    categories: view.sections.map(({ title, category, groups }) => ({
      title,
      category,
      changes: all(groups.flatMap(({ changes }) => changes)),
    })),
    changes: [...exposed.values()],
    warnings: report.warnings,
  };
}
