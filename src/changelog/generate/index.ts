import { basename, resolve } from "node:path";
import { groupBy } from "../../core/model/collections.ts";
import {
  type Change,
  type Report,
  type Repository,
  sortByCategory,
  UNRELEASED,
  type Warning,
} from "../../core/model/report.ts";
import type { RepositoryLocation, Revision } from "../../core/model/repository.ts";
import { narrowReport } from "../../core/report/narrow.ts";
import { byAudience } from "../../history/audience/index.ts";
import { creditsFor, mapCoAuthors } from "../../history/authors.ts";
import { CommitClassifier } from "../../history/changes.ts";
import { toRelease } from "../../history/listing.ts";
import { type Naming, nameRelease } from "../../history/next-version.ts";
import type { End } from "../../history/range.ts";
import { type History, type HistoryRelease, localGit, readHistory } from "../../history/read.ts";
import { type RemoteChoice, readRemote } from "../../history/remote.ts";
import { isIgnored, type Work, workOf } from "../../history/work.ts";
import { type Context, createContext } from "../../io/context.ts";
import type { Git } from "../../io/git.ts";
import { withWatchdog } from "../../io/watchdog.ts";
import { type Manifest, readManifest } from "../../sources/manifest.ts";
import type { Package } from "../packages.ts";
import { checkOptions, type GenerateOptions, selectionWarnings, toPattern, toQuery } from "./options.ts";

export type { GenerateOptions };

const toRevision = (end: End | null): Revision | undefined =>
  end ? { name: end.tag?.name ?? end.commit, isTag: end.tag !== null } : undefined;
const labelOf = (end: End | null): string | null => end && (end.tag?.label ?? end.name);

/** Whose history it is, and where its pages are. */
interface Origin {
  manifest: Manifest;
  location: RepositoryLocation | null;
  repository: Repository | undefined;
}

async function readOrigin(git: Git, choice: RemoteChoice, { cwd, env }: Context, member?: Package): Promise<Origin> {
  const [remote, nearest, own] = await Promise.all([
    readRemote(git, choice, env),
    readManifest(cwd),
    member && readManifest(member.folder),
  ]);
  const manifest = own ?? nearest;
  const location = remote ?? manifest.repository ?? nearest.repository;
  return { manifest, location, repository: location ? { forge: location.forge, url: location.url } : undefined };
}

interface Draft {
  release: HistoryRelease;
  work: Work[];
}

/** The changes of some releases, in the order of their work. */
type Classify = (releases: readonly { version: string; work: readonly Work[] }[]) => Promise<Change[]>;

function withCredits(changes: readonly Change[]): Change[] {
  return [...groupBy(changes, ({ version }) => version)].flatMap(([version, own]) => [
    ...own,
    ...creditsFor(own, version),
  ]);
}

/** The report with some categories only, and without the releases that have nothing in them. */
function narrowed(report: Report, only: NonNullable<GenerateOptions["only"]>): Report {
  const narrow = narrowReport(report, only);
  const filled = new Set(narrow.changes.map(({ version }) => version));
  return { ...narrow, releases: narrow.releases.filter(({ version }) => filled.has(version)) };
}

async function withNextRelease(
  drafts: readonly Draft[],
  history: History,
  classify: Classify,
  naming: Naming,
): Promise<Draft[]> {
  const pending = drafts.find(({ release }) => !release.tag);
  const work = pending?.work ?? [];
  const release = nameRelease(history, pending?.release, await classify([{ version: UNRELEASED, work }]), naming);
  return [...(release ? [{ release, work }] : []), ...drafts.filter((draft) => draft !== pending)];
}

export interface Generated {
  report: Report;
  /** The version of the release that has no tag, if there is one: what `release` named, or else `unreleased`. */
  untagged: string | undefined;
  latest: History["latest"];
}

/** `generate` for options whose types are known to be right, and whose `package` is the name in the tags. */
export async function generateFor(
  range: string | undefined,
  options: GenerateOptions,
  member?: Package,
): Promise<Generated> {
  checkOptions(options);
  const warnings: Warning[] = [];
  const context = createContext({ ...options, cwd: resolve(options.cwd ?? ".") }, warnings);
  const ignore = (options.ignore ?? []).map((source) => toPattern(source, "--ignore"));
  const issuePattern = options.issuePattern ? toPattern(options.issuePattern, "--issue-pattern") : undefined;

  const git = localGit(context);
  context.progress("Reading the history");
  const [history, origin] = await Promise.all([
    readHistory(git, toQuery(range, options)),
    readOrigin(git, options, context, member),
  ]);
  const { manifest, location, repository } = origin;
  warnings.push(...history.warnings, ...selectionWarnings(history, options));

  let works = history.releases.map(({ commits }) =>
    workOf(commits, { ignore, firstParent: options.firstParent, forge: repository?.forge }),
  );
  if (options.pullRequests) {
    const { withPullRequests } = await import("../../sources/forges/pull-requests/index.ts");
    const told = await withPullRequests(works, location, options.excludeLabel ?? [], context);
    works = told.map((release) => release.filter((work) => !isIgnored(work, ignore)));
  }
  await mapCoAuthors(git, works);

  const interpreter = new CommitClassifier({
    repository,
    issuePattern,
    issueUrl: options.issueUrl,
    labels: options.labels,
  });
  const classify: Classify = (all) =>
    byAudience(
      git,
      all.flatMap(({ work }) => work),
      all.flatMap(({ version, work }) => interpreter.changesOf(work, version)),
    );
  const found = history.releases.map((release, index) => ({ release, work: works[index] ?? [] }));
  const drafts =
    options.release === undefined
      ? found
      : await withNextRelease(found, history, classify, {
          ...options,
          release: options.release,
          current: manifest.version,
        });
  const bounds = { from: toRevision(history.from), to: toRevision(history.to) };
  const releases = drafts
    .filter(({ release, work }) => release.tag || work.length > 0)
    .map(({ release, work }) => ({ release: toRelease(release, repository, bounds), work }));
  const own = await classify(releases.map(({ release: { version }, work }) => ({ version, work })));
  const changes = options.pullRequests ? withCredits(own) : own;
  const name = member?.name ?? options.package ?? manifest.name ?? location?.path ?? basename(context.cwd);
  const report: Report = {
    schema: 1,
    source: { kind: "git", name, url: repository?.url ?? null, ...(repository && { repository }) },
    range: { from: labelOf(history.from), to: labelOf(history.to) },
    releases: releases.map(({ release }) => release),
    changes: sortByCategory(changes),
    warnings,
    groupBy: options.groupBy ?? "category",
  };
  const tagged = new Set(history.tags.map(({ label }) => label));
  return {
    report: options.only ? narrowed(report, options.only) : report,
    untagged: report.releases.slice(0, 1).find(({ version }) => !tagged.has(version))?.version,
    latest: history.latest,
  };
}

/**
 * A changelog from git history, as a report that is laid out by release. It reads no configuration file.
 *
 * @param range Such as `v1.0.0..v2.0.0`, `main..feature` or one version. Without one, all that HEAD contains.
 */
export async function generate(range?: string, options: GenerateOptions = {}): Promise<Report> {
  (await import("./arguments.ts")).checkArguments(range, options);
  return withWatchdog(options, (watched) => generateInScope(range, watched));
}

async function generateInScope(range: string | undefined, options: GenerateOptions): Promise<Report> {
  if (options.package === undefined) return (await generateFor(range, options)).report;
  const { scopeOf } = await import("./scope.ts");
  const { member, tags } = await scopeOf({ config: {}, path: null, folder: resolve(options.cwd ?? ".") }, options);
  const path = options.path ?? (member && [member.folder]);
  return (await generateFor(range, { ...options, package: tags, path }, member)).report;
}
