import { basename, resolve } from "node:path";
import { checkOptions, type GenerateOptions, selectionWarnings, toPattern, toQuery } from "./generate/options.ts";
import { mapCoAuthors } from "./history/authors.ts";
import { creditsFor, Interpreter } from "./history/changes.ts";
import { toRelease } from "./history/listing.ts";
import { nameRelease } from "./history/next-version.ts";
import type { End } from "./history/range.ts";
import { localGit, readHistory } from "./history/read.ts";
import { readRemote } from "./history/remote.ts";
import { isIgnored, workOf } from "./history/work.ts";
import type { Context } from "./io/context.ts";
import { inCategoryOrder, type Report, UNRELEASED, type Warning } from "./model/report.ts";
import type { Revision } from "./model/repository.ts";
import { readManifest } from "./sources/manifest.ts";

export type { GenerateOptions };

const toRevision = (end: End | null): Revision | undefined =>
  end ? { name: end.tag?.name ?? end.commit, isTag: end.tag !== null } : undefined;
const labelOf = (end: End | null): string | null => end && (end.tag?.label ?? end.name);

/**
 * A changelog from git history, as a report that is laid out by release. It reads no configuration file.
 *
 * @param range Such as `v1.0.0..v2.0.0`, `main..feature` or one version. Without one, all that HEAD contains.
 */
export async function generate(range?: string, options: GenerateOptions = {}): Promise<Report> {
  checkOptions(options);
  const warnings: Warning[] = [];
  const context: Context = {
    cwd: resolve(options.cwd ?? "."),
    env: options.env ?? process.env,
    offline: options.offline ?? false,
    signal: options.signal,
    progress: options.onProgress ?? (() => {}),
    warn: (warning) => void warnings.push(warning),
  };
  const ignore = (options.ignore ?? []).map((source) => toPattern(source, "--ignore"));
  const issuePattern = options.issuePattern ? toPattern(options.issuePattern, "--issue-pattern") : undefined;

  const git = localGit(context);
  context.progress("Reading the history");
  const [history, remote, manifest] = await Promise.all([
    readHistory(git, toQuery(range, options)),
    readRemote(git, options, context.env),
    readManifest(context.cwd),
  ]);
  warnings.push(...history.warnings, ...selectionWarnings(history, options));
  const location = remote ?? manifest.repository;
  const repository = location ? { forge: location.forge, url: location.url } : undefined;

  let works = history.releases.map(({ commits }) => workOf(commits, { ignore, firstParent: options.firstParent }));
  if (options.pullRequests) {
    const { withPullRequests } = await import("./sources/pull-requests/index.ts");
    const told = await withPullRequests(works, location, options.excludeLabel ?? [], context);
    works = told.map((release) => release.filter((work) => !isIgnored(work, ignore)));
  }
  await mapCoAuthors(git, works.flat());

  const interpreter = new Interpreter({ repository, issuePattern, issueUrl: options.issueUrl, labels: options.labels });
  const drafts = history.releases.map((found, index) => ({ found, work: works[index] ?? [] }));
  if (options.release !== undefined) {
    const pending = drafts[0] && !drafts[0].found.tag ? drafts.shift() : undefined;
    const changes = interpreter.changesOf(pending?.work ?? [], UNRELEASED);
    const found = nameRelease(history, pending?.found, changes, {
      ...options,
      release: options.release,
      current: manifest.version,
    });
    if (found) drafts.unshift({ found, work: pending?.work ?? [] });
  }
  const bounds = { from: toRevision(history.from), to: toRevision(history.to) };
  const chapters = drafts
    .filter(({ found, work }) => found.tag || work.length > 0)
    .map(({ found, work }) => {
      const release = toRelease(found, repository, bounds);
      const changes = interpreter.changesOf(work, release.version);
      return {
        release,
        changes: options.pullRequests ? [...changes, ...creditsFor(changes, release.version)] : changes,
      };
    });
  const name = options.package ?? manifest.name ?? location?.path ?? basename(context.cwd);
  return {
    schema: 1,
    source: { kind: "git", name, url: repository?.url ?? null, ...(repository && { repository }) },
    range: { from: labelOf(history.from), to: labelOf(history.to) },
    releases: chapters.map(({ release }) => release),
    changes: inCategoryOrder(chapters.flatMap(({ changes }) => changes)),
    warnings,
    groupBy: options.groupBy ?? "category",
  };
}
