import type { PublishedRelease } from "../../core/model/listing.ts";
import { isInLine, type Version } from "../../core/versions/version.ts";
import { mergeByVersion } from "../merge.ts";
import { type Coverage, versionsOf } from "./coverage.ts";
import type { FileReader, Snapshot } from "./file-reader.ts";
import { fileNameOf, folderOf, hasTextEnding } from "./names.ts";
import { isPullRequestList, isStub, pathsIn, releasesInFile } from "./notes-file.ts";
import type { NotesFile, Series } from "./rank.ts";

/** Picks the releases that are the package's own from a file in a home folder. */
export type Choose = (releases: PublishedRelease[], home: string) => PublishedRelease[];

/** Of series that are read and turn out to hold nothing new. */
const MAX_MISSES = 4;
const MIN_COMPONENTS = 2;

/** Reads a project's notes, the likeliest files first, until the range is covered. */
export class NotesSearch {
  releases: PublishedRelease[] = [];
  /** The first file that held any. */
  source: { path: string; home: string } | undefined;
  /** The files that should have held releases, and held none. */
  readonly skipped: string[] = [];
  private readonly coverage: Coverage;
  private readonly reader: FileReader;
  private readonly choose: Choose;
  private readonly done = new Set<string>();

  constructor(coverage: Coverage, reader: FileReader, choose: Choose) {
    this.coverage = coverage;
    this.reader = reader;
    this.choose = choose;
  }

  /** `isLatest` is set when only the newest release is wanted. `paths` are those that a stub may point to. */
  async readAll(
    snapshot: Snapshot,
    all: readonly Series[],
    paths: ReadonlySet<string>,
    isLatest: boolean,
  ): Promise<void> {
    const { coverage } = this;
    // The names of files tell which versions exist, even where an older changelog seems to have them all.
    const named = all.find(({ kind, files }) => kind === "versioned" && files.length > 1)?.files ?? [];
    coverage.expect(named.flatMap(({ versions }) => (versions.length === 1 ? versions : [])));
    let misses = 0;
    for (const series of all) {
      const { kind, home, files } = series;
      const isGenerated = kind === "versioned" && this.inRange().some(isPullRequestList);
      if (misses >= MAX_MISSES || (this.source?.home && this.source.home !== home)) return;
      if (this.source && coverage.isWhole && !isGenerated) continue;
      const before = this.inRange().length;
      const wanted = files.filter((file) => this.isWanted(file, series));
      for (const file of isLatest ? wanted.slice(0, 3) : wanted) {
        if (kind === "archive" && this.source && coverage.isWhole) break;
        this.add(await this.readFile(snapshot, file, series, paths), file.path, home);
      }
      if (wanted.length > 0 && this.inRange().length === before) misses++;
    }
  }

  /** Components that are released together, as one project. False if they do not have the version. */
  async readComponents(snapshot: Snapshot, paths: readonly string[], version: Version): Promise<boolean> {
    let merged: PublishedRelease[] = [];
    let hits = 0;
    for (const [index, path] of paths.entries()) {
      if (index > MIN_COMPONENTS && hits < MIN_COMPONENTS) return false;
      const releases = releasesInFile(await this.reader.read(snapshot, path), path, snapshot.tree.url(path));
      if (!versionsOf(releases).some((found) => isInLine(found, version))) continue;
      hits++;
      const scope = fileNameOf(folderOf(path));
      const scoped = releases.map((item) => ({ ...item, notes: item.notes.map((notes) => ({ ...notes, scope })) }));
      merged = mergeByVersion(merged, scoped, (first, second) => ({
        ...first,
        notes: [...first.notes, ...second.notes],
      }));
    }
    if (hits >= MIN_COMPONENTS) this.add(merged, paths[0] ?? "", "");
    return hits >= MIN_COMPONENTS;
  }

  private inRange(): PublishedRelease[] {
    return this.releases.filter((item) => versionsOf([item]).some((version) => this.coverage.includes(version)));
  }

  private isWanted({ versions }: NotesFile, { kind }: Series): boolean {
    return kind !== "versioned" || versions.some((version) => this.coverage.overlaps(version));
  }

  private add(releases: PublishedRelease[], path: string, home: string): void {
    // Once the notes are found, a file with nothing in the range may well be about something else.
    const isRelevant = versionsOf(releases).some(
      (version) => this.coverage.includes(version) || this.coverage.lacksStart,
    );
    if (releases.length === 0 || (this.source && !isRelevant)) return;
    this.source ??= { path, home };
    this.coverage.add(releases);
    const isBetter = (first: PublishedRelease, second: PublishedRelease): boolean =>
      second.notes.length > 0 &&
      (first.notes.length === 0 || first.release.unreleased === true || isPullRequestList(first));
    this.releases = mergeByVersion(this.releases, releases, (first, second) =>
      isBetter(first, second) ? second : first,
    );
  }

  private async readFile(
    snapshot: Snapshot,
    { path, versions }: NotesFile,
    series: Series,
    paths: ReadonlySet<string>,
  ): Promise<PublishedRelease[]> {
    const key = `${snapshot.tag}:${path}`;
    if (this.done.has(key)) return [];
    this.done.add(key);
    const text = await this.reader.read(snapshot, path);
    const named =
      series.kind === "versioned" ? versions.findLast((version) => this.coverage.overlaps(version)) : undefined;
    if (named && /^(?:title:|#) .*\b(?:migration|upgrade) guide\b/im.test(text.slice(0, 200))) return [];
    const releases = releasesInFile(text, path, snapshot.tree.url(path), named);
    const { home } = series;
    for (const { notes } of releases)
      for (const part of notes) part.path = path.slice(home && path.startsWith(home) ? home.length + 1 : 0);
    if (releases.length > 0) return this.choose(releases, home);
    if (!isStub(text)) {
      // GNU projects keep a ChangeLog without releases beside the NEWS that has them.
      if (folderOf(path) === series.home && !/^release\./i.test(fileNameOf(path))) this.skipped.push(path);
      return [];
    }
    const target = pathsIn(text, path).find((other) => other !== path && paths.has(other));
    return target ? this.readFile(snapshot, { path: target, versions: [] }, series, paths) : [];
  }

  /** The skipped files that are worth a warning. */
  get suspects(): string[] {
    return this.skipped.filter((path) => !this.source || hasTextEnding(path));
  }
}
