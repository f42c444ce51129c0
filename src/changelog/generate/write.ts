import { groupBy } from "../../core/model/collections.ts";
import { ChangelensError } from "../../core/model/errors.ts";
import { type Change, type Release, type Report, UNRELEASED } from "../../core/model/report.ts";
import { readLayout } from "../../core/notes/changelog.ts";
import { releaseSections } from "../../core/render/by-release/sections.ts";
import { releaseMarkdown, TITLE } from "../../core/render/templates/markdown.ts";
import { compareVersions, parseVersion } from "../../core/versions/version.ts";
import { type Edit, editTextFile } from "../../io/text-file.ts";
import { byVersion } from "../document/document.ts";
import { withoutGuesses } from "../guesses.ts";
import { isMarkdownTemplate, loadTemplate } from "../templates/index.ts";
import { breakWarnings, pendingWarnings, repeatWarnings, staleWarnings } from "./drift.ts";
import { type Addition, ExistingChangelog } from "./insert.ts";
import { inStyleOf, unwantedIn } from "./styled.ts";

export interface WriteOptions {
  /** What messages call the file. */
  name: string;
  template: string;
  /** Add the unreleased commits too, if the file has no section for them. */
  withUnreleased?: boolean | undefined;
  /** The version of the release that has no tag. */
  untagged?: string | undefined;
  /** A release is being made: the file's gaps are left, and so is work of a kind that it does not list. */
  isReleasing?: boolean | undefined;
  /** Write that work all the same. */
  all?: boolean | undefined;
  encoding?: string | undefined;
  dryRun?: boolean | undefined;
}

export interface Written {
  edit: Edit;
  /** The versions that were added, newest first. */
  added: string[];
  /** How many older releases the file still lacks. */
  older: number;
  /** How many changes were left out of the added releases. */
  omitted: number;
  /** What the maintainer should look at. */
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
  const { document, model } = existing;
  if (model && template === "keepachangelog" && report.groupBy === "category")
    return inStyleOf(document, model, report);
  if (document.format === "rst") throw cannotAdd(document.name, "reStructuredText is written only in its own style");
  if (!isMarkdownTemplate(template)) return fromFile(report, template, isNew);
  const style = { level: existing.level, bullet: existing.bullet };
  return releaseSections(report).map((chapter) => ({
    version: chapter.release.version,
    text: releaseMarkdown(chapter, report, template, style),
  }));
}

/** Without the unwanted changes, except in a release that would be left empty. */
function wantedOf(changes: readonly Change[], isUnwanted: (change: Change) => boolean): Change[] {
  const filled = new Set(changes.flatMap((change) => (isUnwanted(change) ? [] : change.version)));
  return changes.filter((change) => !isUnwanted(change) || !filled.has(change.version));
}

/** The new text of a changelog, and what there is to say of it. */
async function extended(
  text: string,
  whole: Report,
  options: WriteOptions,
): Promise<Omit<Written, "edit"> & { text: string }> {
  const { name, template, withUnreleased, untagged, isReleasing, all } = options;
  const isNew = text.trim() === "";
  const start = isNew && isMarkdownTemplate(template) ? `${TITLE}\n` : text;
  const existing = new ExistingChangelog(start, name);
  const newest = byVersion(existing.document)[0]?.title.version;
  const isNewer = (written: string): boolean => {
    const version = parseVersion(written);
    return !newest || !version || compareVersions(version, newest) > 0;
  };
  const isLacking = ({ version }: Release): boolean =>
    !existing.has(version) && (withUnreleased === true || version !== UNRELEASED);
  const lacking = whole.releases.filter(isLacking);
  const releases = lacking.filter(({ version }) => !isReleasing || version === untagged || isNewer(version));
  const added = releases.map(({ version }) => version);
  const versions = new Set(added);
  const inAdded = ({ changes }: Report): Change[] => changes.filter(({ version }) => versions.has(version));

  const report =
    isReleasing && !all ? { ...whole, changes: wantedOf(whole.changes, unwantedIn(existing.document)) } : whole;
  const changes = inAdded(report);
  const isWanted = untagged !== undefined && (withUnreleased || untagged !== UNRELEASED);
  const warnings = [
    ...(isWanted ? staleWarnings(existing, report, untagged, name) : []),
    ...repeatWarnings(existing, report, added, name),
    ...(isReleasing && untagged ? pendingWarnings(existing, changes, name) : []),
    ...breakWarnings(changes, untagged, report.releases),
  ];
  const outcome = {
    added,
    warnings,
    older: lacking.length - added.length,
    omitted: inAdded(whole).length - changes.length,
  };
  if (releases.length === 0) return { ...outcome, text: start };

  const additions = await additionsFor(
    withoutGuesses({ ...report, releases, changes, warnings: [] }),
    template,
    existing,
    isNew,
  );
  const edited = existing.with(
    additions,
    added.find((version) => parseVersion(version) && isNewer(version)),
  );
  // Were a release not found again, every later run would add it once more.
  const result = new ExistingChangelog(edited, name);
  const lost = [...added, ...existing.versions].find((version) => !result.has(version));
  if (lost === undefined) return { ...outcome, text: edited };
  throw cannotAdd(name, `afterwards it would have no heading that reads as the release ${lost}`);
}

/** Adds to a changelog the releases that it lacks, and leaves every entry that it has as it is. */
export async function writeChangelog(path: string, report: Report, options: WriteOptions): Promise<Written> {
  let outcome: Omit<Written, "edit"> = { added: [], older: 0, omitted: 0, warnings: [] };
  const change = async (before: string): Promise<string> => {
    const { text, ...rest } = await extended(before, report, options);
    outcome = rest;
    return text;
  };
  const edit = await editTextFile(path, change, options);
  return { ...outcome, edit };
}
