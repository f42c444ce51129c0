import { groupBy } from "../../core/model/collections.ts";
import { ChangelensError } from "../../core/model/errors.ts";
import { type Release, type Report, UNRELEASED } from "../../core/model/report.ts";
import { readLayout } from "../../core/notes/changelog.ts";
import { releaseSections } from "../../core/render/by-release/sections.ts";
import { releaseMarkdown, TITLE } from "../../core/render/templates/markdown.ts";
import { type Edit, editTextFile } from "../../io/text-file.ts";
import { isMarkdownTemplate, loadTemplate } from "../templates/index.ts";
import { repeatWarnings, staleWarnings } from "./drift.ts";
import { type Addition, ExistingChangelog } from "./insert.ts";

export interface WriteOptions {
  /** What messages call the file. */
  name: string;
  template: string;
  /** Add the unreleased commits too, if the file has no section for them. */
  withUnreleased?: boolean | undefined;
  /** The version of the release that has no tag. */
  untagged?: string | undefined;
  encoding?: string | undefined;
  dryRun?: boolean | undefined;
}

export interface Written {
  edit: Edit;
  /** The versions that the file lacked, newest first. */
  added: string[];
  /** Where the lines that it had no longer agree with the history. */
  warnings: string[];
}

function cannotAdd(name: string, reason: string): ChangelensError {
  return new ChangelensError("unsafe-edit", `Nothing was added to ${name}: ${reason}.`, {
    hint: "Print the releases without --write, and copy them in.",
  });
}

/** A template file writes whole changelogs, so it is given one release at a time and its title is cut off. */
async function fromFile(report: Report, template: string, isNew: boolean): Promise<Addition[]> {
  const fill = await loadTemplate(template);
  if (isNew) return [{ version: report.releases[0]?.version ?? "", text: fill(report).trimEnd() }];
  const changes = groupBy(report.changes, ({ version }) => version);
  return report.releases.map((release) => {
    const text = fill({ ...report, releases: [release], changes: changes.get(release.version) ?? [] });
    const start = readLayout(text).sections[0]?.mark.start;
    return { version: release.version, text: text.split("\n").slice(start).join("\n").trim() };
  });
}

async function additionsFor(
  report: Report,
  template: string,
  existing: ExistingChangelog,
  isNew: boolean,
): Promise<Addition[]> {
  if (!isMarkdownTemplate(template)) return fromFile(report, template, isNew);
  const style = { level: existing.level, bullet: existing.bullet };
  return releaseSections(report).map((chapter) => ({
    version: chapter.release.version,
    text: releaseMarkdown(chapter, report, template, style),
  }));
}

/** Adds to a changelog the releases that it lacks, and leaves every line that it has as it is. */
export async function writeChangelog(path: string, report: Report, options: WriteOptions): Promise<Written> {
  const { name, template, withUnreleased, untagged } = options;
  let added: string[] = [];
  let warnings: string[] = [];
  const edit = await editTextFile(
    path,
    async (text) => {
      const isNew = text.trim() === "";
      const start = isNew && isMarkdownTemplate(template) ? `${TITLE}\n` : text;
      const existing = new ExistingChangelog(start, name);
      const isLacking = ({ version }: Release): boolean =>
        !existing.has(version) && (withUnreleased === true || version !== UNRELEASED);
      const releases = report.releases.filter(isLacking);
      added = releases.map(({ version }) => version);
      const isWanted = untagged !== undefined && (withUnreleased || untagged !== UNRELEASED);
      warnings = [
        ...(isWanted ? staleWarnings(existing, report, untagged, name) : []),
        ...repeatWarnings(existing, report, added, name),
      ];
      if (releases.length === 0) return start;

      const lacking = new Set(added);
      const changes = report.changes.filter(({ version }) => lacking.has(version));
      const edited = existing.with(
        await additionsFor({ ...report, releases, changes, warnings: [] }, template, existing, isNew),
      );
      // Were a release not found again, every later run would add it once more.
      const result = new ExistingChangelog(edited, name);
      const lost = [...added, ...existing.versions].find((version) => !result.has(version));
      if (lost === undefined) return edited;
      throw cannotAdd(name, `afterwards it would have no heading that reads as the release ${lost}`);
    },
    options,
  );
  return { edit, added, warnings };
}
