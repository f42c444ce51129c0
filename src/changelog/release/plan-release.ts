import { ChangelensError } from "../../core/model/errors.ts";
import { compareNumbers, compareVersions, parseVersion, type Version } from "../../core/versions/version.ts";
import { highestLevel, isLevel, type Level, nextVersion, type VersionHistory } from "../../history/increment.ts";
import { readPackageJson } from "../../io/config/files.ts";
import { Git } from "../../io/git.ts";
import { type Edit, planEdit, readTextFile, type TextFile } from "../../io/text-file.ts";
import { checkRecording, type Recording } from "../commit/record.ts";
import { releaseSubject } from "../commit/subject.ts";
import { addEntries, type NewEntry } from "../document/add.ts";
import { expectedLinks, tagLike } from "../document/addresses.ts";
import { isIsoDate, today } from "../document/dates.ts";
import { byVersion, type Document, type Unreleased } from "../document/document.ts";
import { promote } from "../document/promote.ts";
import { readEditable } from "../document/safety.ts";
import { linkOf } from "../document/title-link.ts";
import { noChangelog, type Project } from "../project.ts";
import type { Bump } from "./bump/index.ts";
import { levelOfEntries, writtenLevel } from "./level.ts";
import { checkIsNew, prereleaseOf, readVersion } from "./next-version.ts";
import { pendingChanges, pendingEntries } from "./pending.ts";
import { firstAddresses, hasTag, tagFor } from "./tag.ts";
import { wentWithoutUnreleased, whereWritten } from "./written.ts";

export interface ReleaseOptions {
  /** A version, or major, minor or patch. By default the changelog decides. */
  target?: string | undefined;
  prerelease?: string | true | undefined;
  date?: string | undefined;
  /** Adds the commits since the last tag to what is under Unreleased. */
  fromGit?: boolean | undefined;
  /** By default only when a release that is written already is committed. */
  bump?: boolean | undefined;
  commit?: boolean | undefined;
  tag?: boolean | undefined;
  /** The subject of the commit, with `{version}` in it. */
  message?: string | undefined;
  /** Leaves an empty Unreleased heading even in a file that does without one. */
  keepsUnreleased?: boolean | undefined;
}

/** All that a release will do. */
export interface ReleasePlan {
  version: string;
  edits: Edit[];
  recording: Recording | undefined;
  warnings: string[];
}

/** A final release needs no changes of its own after its prereleases, but its notes should say so. */
function finalEntries(document: Document, { target, prerelease }: ReleaseOptions): NewEntry[] {
  const [latest, final] = [byVersion(document)[0]?.title.version, parseVersion(target ?? "")];
  const isFinal =
    !prerelease && latest?.stage === "pre" && final?.stage === "final" && compareNumbers(latest, final) === 0;
  return isFinal ? [{ type: "changed", message: `The same as ${latest.text}, now stable.` }] : [];
}

const filledSection = (document: Document): Unreleased | undefined =>
  document.unreleased.find((section) => pendingEntries(document, section).length > 0);

/** The changelog with everything that is to be released under Unreleased. */
function withPending(
  original: Document,
  gathered: readonly NewEntry[],
  options: ReleaseOptions,
): [Document, Unreleased] {
  const { name, written } = original;
  const entries = gathered.length > 0 || filledSection(original) ? gathered : finalEntries(original, options);
  const document = entries.length > 0 ? readEditable(addEntries(written.join("\n"), name, entries), name) : original;
  const unreleased = filledSection(document);
  if (unreleased) return [document, unreleased];

  const latest = byVersion(document)[0]?.title.version;
  const final =
    latest?.stage === "pre"
      ? ` To make ${latest.text} final, run \`changelens release ${latest.numbers.join(".")}\`.`
      : "";
  const finish =
    options.bump || options.commit || options.tag
      ? ""
      : " To commit and tag a release that was just written, add --tag.";
  const reason = `${name} has no entries under Unreleased${options.fromGit ? ", and git history has no changes for users" : ""}`;
  throw new ChangelensError("nothing-to-do", `There is nothing to release: ${reason}.`, {
    hint: `Add an entry with \`changelens add\`.${final}${finish}`,
  });
}

function chooseVersion(
  document: Document,
  unreleased: Unreleased,
  past: VersionHistory,
  level: Level,
  { target, prerelease }: ReleaseOptions,
): Version {
  const wanted = target ?? unreleased.planned?.text.replace(/[-.](?:dev|snapshot)$/i, "") ?? level;
  const final = isLevel(wanted)
    ? nextVersion(past, wanted, {
        code: "unknown-version",
        hint: "Name the new version, as in `changelens release VERSION`.",
      })
    : readVersion(wanted);
  const version = prerelease ? prereleaseOf(final, prerelease, past) : final;
  checkIsNew(version, past, document.name);
  return version;
}

/** Before 1.0 anything may break, and in a new major version it is expected to. */
function warningsFor(
  document: Document,
  unreleased: Unreleased,
  version: Version,
  { released }: VersionHistory,
): string[] {
  const [major = 0] = released.find(({ stage }) => stage !== "pre")?.numbers ?? [];
  if (major === 0 || major >= 1900 || version.numbers[0] !== major) return [];
  if (levelOfEntries(document, unreleased) === "major")
    return [`${version.text} is not a major release, but it has breaking changes.`];
  return pendingChanges(document, unreleased)
    .filter(({ breaking }) => breaking)
    .map(
      ({ text }) =>
        `${version.text} is not a major release, but this reads as a breaking change: ${text.slice(0, 120)}`,
    );
}

async function versionHistoryOf(
  { folder }: Project,
  document: Document,
  tagged: Version | null | undefined,
): Promise<VersionHistory> {
  const written = byVersion(document).map(({ title }) => title.version);
  // The tag is never behind the changelog, and may be ahead of it.
  const released = tagged ? [tagged, ...written] : written;
  if (released.length > 0) return { released, manifest: undefined };
  const { version } = await readPackageJson(folder);
  return { released, manifest: typeof version === "string" ? version : undefined };
}

async function planRecording(
  git: Git,
  project: Project,
  { version, tag, changelog, bumps }: { version: string; tag: string; changelog: TextFile; bumps: readonly Edit[] },
  options: ReleaseOptions,
): Promise<Recording | undefined> {
  if (!options.commit && !options.tag) return undefined;
  const wanted = options.tag ? tag : undefined;
  const paths = await checkRecording(git, { version, tag: wanted }, changelog, bumps);
  const subject =
    options.message?.replaceAll("{version}", version) ||
    releaseSubject(project.config.commit ?? {}, project.package, version);
  return { subject, tag: wanted, paths };
}

const planBump = async (project: Project, bump: Bump): Promise<Edit[]> =>
  (await import("./bump/index.ts")).planBump(project, bump);

const changing = (edits: readonly Edit[]): Edit[] => edits.filter(({ file, text }) => text !== file.text);

/** The bump, the commit and the tag for a release that was just written, as by `generate --release --write`. */
async function planWritten(
  project: Project,
  changelog: TextFile,
  document: Document,
  options: ReleaseOptions,
): Promise<ReleasePlan | undefined> {
  const { target, bump, commit } = options;
  const [newest, previous] = byVersion(document).map(({ title }) => title.version);
  if (!newest || options.prerelease || !(bump || commit || options.tag)) return undefined;
  const named = parseVersion(target ?? "");
  if (target === undefined ? filledSection(document) : !named || compareVersions(named, newest) !== 0) return undefined;

  const [git, version] = [new Git({ cwd: project.folder }), newest.text];
  const tag = await tagFor(git, project, version, expectedLinks(document, document.unreleased[0], version).tag);
  const place = (await hasTag(git, tag)) ? undefined : await whereWritten(git, changelog, newest);
  if (!place) return undefined;
  const bumps = bump === false ? [] : await planBump(project, { version: newest, previous, isOptional: !bump });
  const edits = changing(bumps);
  if (edits.length === 0 && !options.tag && !(commit && place === "work-tree")) return undefined;
  const recording = await planRecording(git, project, { version, tag, changelog, bumps }, options);
  return { version, edits, recording, warnings: [] };
}

/** Works out a release and checks all that can be checked, without writing anything. */
export async function planRelease(project: Project, options: ReleaseOptions): Promise<ReleasePlan> {
  const { date = today() } = options;
  if (!isIsoDate(date))
    throw new ChangelensError("bad-option", `"${date}" is not a date.`, { hint: "Write it as 2024-03-09." });
  const file = await readTextFile(project.changelog.path, project.changelog);
  if (!file.status && !options.fromGit) throw noChangelog(project);
  const original = readEditable(file.text, file.name);
  const written = await planWritten(project, file, original, options);
  if (written) return written;
  const history = options.fromGit ? await (await import("./from-git.ts")).entriesFromGit(project, original) : undefined;
  const [document, unreleased] = withPending(original, history?.entries ?? [], options);

  const past = await versionHistoryOf(project, document, history?.since);
  const byHand = filledSection(original);
  const level = highestLevel([byHand && levelOfEntries(original, byHand), history?.level]);
  // Only a level that the maintainer's file had counts, and not one that came with the gathered entries.
  const stated = original.unreleased[0] && writtenLevel(original.unreleased[0]) && writtenLevel(unreleased);
  const chosen = chooseVersion(document, unreleased, past, stated ?? level ?? "patch", options);
  const version = chosen.text;

  const git = new Git({ cwd: project.folder });
  const isFirst = byVersion(document).length === 0;
  const tag = await tagFor(git, project, version, expectedLinks(document, unreleased, version).tag);
  const addresses = isFirst
    ? await firstAddresses(git, project, tag, linkOf(document, unreleased.mark)?.url)
    : undefined;
  const lastTag = past.released[0] && tagLike(tag, past.released[0].text);
  const isTransient =
    !isFirst &&
    !options.keepsUnreleased &&
    (original.unreleased.length === 0 || (lastTag !== undefined && (await wentWithoutUnreleased(git, file, lastTag))));
  const edit = await planEdit(file, promote(document, unreleased, { version, date, addresses, isTransient }));
  const bumps = options.bump ? await planBump(project, { version: chosen, previous: past.released[0] }) : [];

  const recording = await planRecording(git, project, { version, tag, changelog: file, bumps }, options);
  const warnings = [...(history?.warnings ?? []), ...warningsFor(document, unreleased, chosen, past)];
  if (!options.tag && (await hasTag(git, tag)))
    warnings.push(`The tag ${tag} exists already, so ${version} may have been released before.`);
  return { version, edits: [edit, ...changing(bumps)], recording, warnings };
}
