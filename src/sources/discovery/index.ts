import { ChangelensError, rethrowIfUnexpected } from "../../core/model/errors.ts";
import type { GuidePart, PublishedRelease } from "../../core/model/listing.ts";
import { formatList } from "../../core/model/phrases.ts";
import type { Guide } from "../../core/model/report.ts";
import type { Range } from "../../core/versions/range.ts";
import { compareNumbers, compatibleLine, parseVersion, type Version } from "../../core/versions/version.ts";
import type { Context } from "../../io/context.ts";
import { mergeByVersion } from "../merge.ts";
import { lowerBound, upperBound } from "../source.ts";
import { Coverage, versionsOf } from "./coverage.ts";
import { FileReader, type Snapshot } from "./file-reader.ts";
import { readGuides } from "./guides.ts";
import { fileNameOf, folderOf, hasTextEnding, stemOf, versionInName } from "./names.ts";
import { isOwnName, type Project, type Ranking, rankPaths, type Series } from "./rank.ts";
import { type Choose, NotesSearch } from "./search.ts";
import { Tags } from "./tags.ts";
import { type FileTree, listFolders, listPaths } from "./tree.ts";

export interface NotesRequest extends Project {
  range?: Range | undefined;
  /** A file or folder that the user named. Nothing else is searched for notes. */
  notes?: string | undefined;
  /** The changelog that a package's metadata links to. It may have moved since. */
  linked?: string | undefined;
  /** The forge's releases, whose notes need not be looked for. */
  known?: readonly PublishedRelease[];
  /** The registry's versions. */
  versions?: readonly string[] | undefined;
  choose?: Choose;
  /** False if the guides in the repository's root may be about another package. */
  sharesGuides?: boolean;
  /** Do not list the whole tree for a compatible step whose notes are in the usual place. */
  isFrugal?: boolean | undefined;
  /** The notes are not needed, only which versions there are. */
  versionsOnly?: boolean | undefined;
}

export interface Discovery {
  /** The first file with releases, and the folder of the project or package that it is about. */
  source: NotesSearch["source"];
  releases: PublishedRelease[];
  guides: Guide[];
  guideParts: GuidePart[];
  files: string[];
}

/** How many tags are opened for notes that the default branch no longer has. */
const MAX_TAGS = 4;

function namedSeries(notes: string, paths: readonly string[]): Series[] {
  const files = paths
    .filter((path) => path.startsWith(`${notes}/`) && (hasTextEnding(path) || !fileNameOf(path).includes(".")))
    .map((path) => ({ path, versions: versionInName(stemOf(path))?.readings ?? [] }));
  if (files.length === 0)
    return [
      {
        kind: "changelog",
        home: folderOf(notes),
        files: [{ path: notes, versions: versionInName(stemOf(notes))?.readings ?? [] }],
      },
    ];
  const [versioned, others] = [
    files.filter(({ versions }) => versions[0]),
    files.filter(({ versions }) => !versions[0]),
  ];
  return [
    { kind: "versioned", home: "", files: versioned },
    { kind: "changelog", home: "", files: others },
  ];
}

class Discoverer {
  private readonly head: Snapshot;
  private readonly request: NotesRequest;
  private readonly context: Context;
  private readonly coverage: Coverage;
  private readonly reader: FileReader;
  private readonly search: NotesSearch;
  private readonly tags: Tags;
  private readonly rankings = new Map<string | undefined, { ranking: Ranking; paths: Set<string> }>();

  constructor(tree: FileTree, request: NotesRequest, context: Context) {
    const { range, known = [], versions = [], choose = (releases) => releases } = request;
    this.head = { tree };
    this.request = request;
    this.context = context;
    this.coverage = new Coverage(range);
    this.coverage.expect([...versionsOf(known), ...versions.flatMap((text) => parseVersion(text) ?? [])]);
    this.coverage.add(known);
    this.reader = new FileReader(context);
    this.search = new NotesSearch(this.coverage, this.reader, choose);
    this.tags = new Tags(tree, request, known);
  }

  async run(): Promise<Discovery> {
    const { search, request } = this;
    const found: Pick<Discovery, "guides" | "guideParts"> = { guides: [], guideParts: [] };
    const isDone = request.isFrugal && !this.crossesMajor() && (await this.readNearby());
    if (!isDone) {
      await this.orWarn("Some notes were not read.", () => this.readNotes());
      await this.orWarn(
        "The upgrade guide was not read.",
        async () => void Object.assign(found, await this.readGuides()),
      );
    }
    if (search.suspects.length > 0) {
      const message = `No release was found in ${formatList(search.suspects, 4)}, so any notes there are not in this report.`;
      this.context.warn({ code: "changelog-skipped", message });
    }
    const releases =
      search.source && !request.versions ? this.tags.complete(search.releases, request.range) : search.releases;
    return {
      source: search.source,
      releases: mergeByVersion(releases, this.namedOnly()),
      ...found,
      files: this.reader.files,
    };
  }

  /** A failure is an error as long as nothing has been found. */
  private async orWarn(what: string, work: () => Promise<void>): Promise<void> {
    try {
      await work();
    } catch (error) {
      if (!this.search.source && this.reader.files.length === 0) throw error;
      this.context.warn({ code: "notes-unavailable", message: `${what} ${rethrowIfUnexpected(error).message}` });
    }
  }

  private crossesMajor(): boolean {
    const [floor, ceiling] = [lowerBound(this.request.range), upperBound(this.request.range)];
    return typeof floor === "string" || !ceiling || compatibleLine(floor.text) !== compatibleLine(ceiling.text);
  }

  private get homes(): string[] {
    const { folders, linked, notes } = this.request;
    return [...(notes ? [folderOf(notes), notes] : []), ...(linked ? [folderOf(linked)] : []), ...folders, ""];
  }

  private seriesIn({ series }: Ranking, paths: ReadonlySet<string>): Series[] {
    const { notes, linked, folders } = this.request;
    if (notes)
      return [
        ...namedSeries(notes, [...paths]),
        ...series.filter(({ kind, home }) => kind === "archive" && home === folderOf(notes)),
      ];
    const home = folders.find((folder) => linked?.startsWith(`${folder}/`)) ?? "";
    const isLinked = linked !== undefined && paths.has(linked) && !/\d/.test(fileNameOf(linked));
    const own: Series[] = isLinked ? [{ kind: "changelog", home, files: [{ path: linked, versions: [] }] }] : [];
    // A file for each version tells its versions by its names.
    return [
      ...own,
      ...series.filter(({ kind, files }) => !(this.request.versionsOnly && kind === "versioned" && files.length > 20)),
    ];
  }

  /** The changelog in the package's folder or in the root. True if nothing is missing then. */
  private async readNearby(): Promise<boolean> {
    for (const home of new Set(this.homes)) {
      const paths = await listFolders(this.head.tree, [home]);
      const series = this.seriesIn(rankPaths(paths, this.request), new Set(paths));
      await this.search.readAll(
        this.head,
        series.filter(({ files }) => !/^release\./i.test(fileNameOf(files[0]?.path ?? ""))),
        new Set(paths),
        false,
      );
      if (this.search.source) break;
    }
    return this.coverage.isWhole;
  }

  private async rank(snapshot: Snapshot): Promise<{ ranking: Ranking; paths: Set<string> }> {
    let known = this.rankings.get(snapshot.tag);
    if (!known) {
      const paths = await listPaths(snapshot.tree, this.homes, (name) => isOwnName(this.request, name));
      known = { ranking: rankPaths(paths, this.request), paths: new Set(paths) };
      this.rankings.set(snapshot.tag, known);
    }
    return known;
  }

  private async readSnapshot(snapshot: Snapshot, version?: Version): Promise<void> {
    const { ranking, paths } = await this.rank(snapshot);
    const { notes, range } = this.request;
    const isOfComponents =
      version && !notes && (await this.search.readComponents(snapshot, ranking.components, version));
    if (!isOfComponents)
      await this.search.readAll(snapshot, this.seriesIn(ranking, paths), paths, lowerBound(range) === "latest");
  }

  private async readNotes(): Promise<void> {
    const { coverage, request, tags } = this;
    const { ranking, paths } = await this.rank(this.head);
    const { notes } = request;
    if (notes && !paths.has(notes) && paths.size > 0 && ![...paths].some((path) => path.startsWith(`${notes}/`)))
      throw new ChangelensError("not-found", `There is no file or folder ${notes}.`, {
        hint: "Check the path on the default branch.",
      });
    // Components often keep only the notes of their branch, so they are read at a tag.
    const hasComponents = ranking.components.length > 1 && !request.versionsOnly && !notes;
    if (!hasComponents) await this.readSnapshot(this.head);
    if (request.versionsOnly || (ranking.series.length === 0 && !hasComponents)) return;
    const isOpenEnded = !upperBound(request.range) && !request.known?.length;
    if (!request.versions && (isOpenEnded || !coverage.isWhole || !tags.isKnown(request.range, this.search.releases)))
      coverage.expect(await tags.versions());

    for (let opened = 0; opened < MAX_TAGS && !notes; opened++) {
      const version = coverage.missing.find((missing) => !coverage.hasSeries(missing));
      const snapshot = version && (await tags.snapshotOf(version));
      if (snapshot) await this.readSnapshot(snapshot, version);
      if (!snapshot || !coverage.hasSeries(version)) break;
    }
    if (hasComponents && (!this.search.source || coverage.missing.length > 0))
      await this.readSnapshot(this.head, coverage.top);
  }

  private async readGuides(): Promise<Pick<Discovery, "guides" | "guideParts">> {
    const { coverage, reader, request, head } = this;
    const own = ({ guides }: Ranking): Ranking["guides"] =>
      guides.filter(({ home }) => home !== "" || request.sharesGuides !== false);
    const files = own((await this.rank(head)).ranking);
    const guides = files
      .filter(({ path, home }) => /^(?:docs?\/)?[^/]+$/.test(path.slice(home ? home.length + 1 : 0)))
      .flatMap(({ path }) => {
        const url = head.tree.url(path);
        return url ? { title: fileNameOf(path), url } : [];
      });
    const [floor, top] = [lowerBound(request.range), upperBound(request.range) ?? coverage.top];
    const series = top && parseVersion(top.numbers.filter(Number.isFinite).slice(0, 2).join("."));
    if (files.length === 0 || request.versionsOnly || (series && floor !== "all" && !coverage.reaches(series)))
      return { guides, guideParts: [] };

    const { parts, targets } = await readGuides(head, files, request.names, coverage, reader);
    // A guide that only ever covers the newest major version has the older ones at their tags.
    const [major = 0] = top?.numbers ?? [];
    for (let number = major; number > Math.max(0, major - MAX_TAGS); number--) {
      const target = parseVersion(String(number));
      if (
        !target ||
        floor === "all" ||
        !coverage.reaches(target) ||
        parts.some((part) => part.target.numbers[0] === number)
      )
        continue;
      const isRolling = targets.length > 0 && targets.every((other) => compareNumbers(other, target) > 0);
      const snapshot = isRolling && (await this.tags.snapshotOf(target, top));
      if (!snapshot) continue;
      const older = await readGuides(
        snapshot,
        own((await this.rank(snapshot)).ranking),
        request.names,
        coverage,
        reader,
      );
      parts.push(...older.parts.filter((part) => part.target.numbers[0] === number));
    }
    return { guides: parts.length > 0 ? [] : guides, guideParts: parts };
  }

  /** The releases that have a file of their own, which the range did not need. */
  private namedOnly(): PublishedRelease[] {
    const series = this.rankings.get(undefined)?.ranking.series.find(({ kind }) => kind === "versioned");
    const isWanted = (version: Version): boolean =>
      version.numbers.length > 2 && (this.request.versionsOnly || !this.coverage.includes(version));
    return (series?.files ?? [])
      .flatMap(({ versions }) => versions.filter(isWanted))
      .map(({ text, stage }) => ({
        release: { version: text, tag: null, date: null, prerelease: stage === "pre", url: null },
        notes: [],
      }));
  }
}

/** Finds the notes and upgrade guides for a range in a repository, a folder or a tarball. */
export const discover = (tree: FileTree, request: NotesRequest, context: Context): Promise<Discovery> =>
  new Discoverer(tree, request, context).run();
