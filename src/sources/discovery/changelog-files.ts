import { rethrowIfUnexpected } from "../../core/model/errors.ts";
import type { PublishedRelease } from "../../core/model/listing.ts";
import { formatList } from "../../core/model/phrases.ts";
import type { Guide } from "../../core/model/report.ts";
import { readChangelog, readReleaseBody } from "../../core/notes/changelog.ts";
import type { Range } from "../../core/versions/range.ts";
import { compareVersions, isInLine, isPrerelease, parseVersion, type Version } from "../../core/versions/version.ts";
import type { Context } from "../../io/context.ts";
import { decode } from "../../io/decode.ts";
import { mergeByVersion } from "../merge.ts";
import { lowerBound, mayBeInRange, needsOlderThan } from "../source.ts";

export interface FolderEntry {
  name: string;
  isFolder: boolean;
}

/** A repository, a folder or a tarball. Paths have forward slashes, and the root is "". */
export interface FileTree {
  /** Empty for a folder that does not exist. */
  list(folder: string): Promise<FolderEntry[]>;
  read(path: string): Promise<Uint8Array>;
  url(path: string): string | null;
}

export interface FoundChangelog {
  /** Null if there is none. */
  path: string | null;
  releases: PublishedRelease[];
  guides: Guide[];
}

const ENDING = /\.(?:md|markdown|mdx|rst|adoc|asciidoc|rdoc|txt|text)$/i;
/** Best first. */
const NAMES = [
  /^change[-_ ]?logs?$/i,
  /^changes$/i,
  /^history$/i,
  /^news$/i,
  /^release[-_ ]?(?:notes|history)$/i,
  /^releases$/i,
  /^whats[-_ ]?new$/i,
  /^change[-_ ]?log[._-]en(?:[-_]\w\w)?$/i,
];
const ARCHIVE =
  /^(?:change[-_ ]?log|changes|history|news|release[-_ ]?notes)[-_. ]?(?:v?\d|old|archive|legacy|pre)|^(?:old|o)[-_.]?(?:change|news|history)/i;
const ARCHIVE_FOLDER =
  /^(?:(?:old|archived?)[-_])?(?:change[-_]?logs?|changes|release[-_]?notes)(?:[-_](?:old|archives?))?$/i;
const GUIDE = /(?:^|[-_. ])(?:upgrad(?:e|ing)|migrat(?:ion|ing|e))(?:$|[-_. \d])/i;
/** A short file that only has a title, or says where the notes are. */
const isStub = (text: string): boolean =>
  text.length < 2000 && /release|change ?log|changes|history|news|notes|moved|\.md\b/i.test(text);

const stem = (name: string): string => name.replace(ENDING, "");
const inside = (folder: string, name: string): string => (folder ? `${folder}/${name}` : name);
const fileName = (path: string): string => path.slice(path.lastIndexOf("/") + 1);

export const isChangelogName = (name: string): boolean =>
  NAMES.some((pattern) => pattern.test(stem(name))) || ARCHIVE.test(name);

const isMarkdown = (name: string): boolean => /\.(?:md|markdown|mdx)$/i.test(name);

/** The changelogs in a folder, best first: by name, and then Markdown before other endings. */
export function changelogsIn(entries: readonly FolderEntry[]): string[] {
  const files = entries
    .filter(({ isFolder }) => !isFolder)
    .map(({ name }) => name)
    .sort()
    .sort((a, b) => Number(isMarkdown(b)) - Number(isMarkdown(a)));
  return NAMES.flatMap((pattern) => files.filter((name) => pattern.test(stem(name))));
}

/** The year or the version in an archive's name. */
const numberIn = (path: string): Version | null =>
  parseVersion(/\d+(?:\.\d+)*(?:-(?:alpha|beta|rc)[\d.]*\d)?/.exec(stem(fileName(path)))?.[0] ?? "");

/** Newest first, less those whose name puts them outside the range. */
function archivesFor(paths: readonly string[], range: Range | undefined): string[] {
  const floor = lowerBound(range);
  const isUseful = (path: string): boolean => {
    const number = numberIn(path);
    if (!number || typeof floor === "string" || /pre|before|old/i.test(fileName(path))) return true;
    const isYear = number.numbers.length === 1 && (number.numbers[0] ?? 0) > 1900;
    return isYear || isInLine(floor, number) || mayBeInRange(range, number);
  };
  const none: Version = { text: "", numbers: [-1], suffix: [], stage: "final" };
  return paths.filter(isUseful).sort((a, b) => compareVersions(numberIn(b) ?? none, numberIn(a) ?? none));
}

/** Finds a project's changelog, and as many of its archives as the range needs. */
export class ChangelogFinder {
  private readonly tree: FileTree;
  private readonly range: Range | undefined;
  private readonly context: Context;
  private readonly guides: Guide[] = [];
  /** The files that should have held releases, and held none. */
  private readonly skipped: string[] = [];

  constructor(tree: FileTree, range: Range | undefined, context: Context) {
    this.tree = tree;
    this.range = range;
    this.context = context;
  }

  /** Looks in each folder in turn, and in its `docs`. `preferred` is a file that the user named; `linked` may not exist. */
  async find(folders: readonly string[], preferred?: string, linked?: string): Promise<FoundChangelog> {
    const found = await this.search(folders, preferred, linked);
    // GNU projects keep a ChangeLog without releases beside the NEWS that has them.
    const skipped = this.skipped.filter((path) => found.path === null || ENDING.test(path));
    if (skipped.length > 0) {
      this.context.warn({
        code: "changelog-skipped",
        message: `No release was found in ${formatList(skipped, 4)}, so any notes there are not in this report.`,
      });
    }
    return { ...found, guides: this.guides };
  }

  private async search(
    folders: readonly string[],
    preferred?: string,
    linked?: string,
  ): Promise<Omit<FoundChangelog, "guides">> {
    const queue = [...new Set(folders)];
    for (const folder of queue) {
      const entries = await this.list(folder);
      const pointedTo = entries.filter(({ name, isFolder }) => !isFolder && inside(folder, name) === linked);
      const usual = new Set([...pointedTo.map(({ name }) => name), ...changelogsIn(entries)]);
      const names = preferred?.startsWith(folder) && folder === queue[0] ? [fileName(preferred)] : usual;
      for (const name of names) {
        const path = inside(folder, name);
        const releases = await this.read(path);
        if (releases.length > 0) return { path, releases: await this.withArchives(releases, folder, entries) };
      }
      const archived = await this.withArchives([], folder, entries);
      if (archived.length > 0) return { path: folder, releases: archived };
      const docs = folders.includes(folder) && entries.find(({ name, isFolder }) => isFolder && /^docs?$/i.test(name));
      if (docs) queue.splice(queue.indexOf(folder) + 1, 0, inside(folder, docs.name));
    }
    return { path: null, releases: [] };
  }

  private async list(folder: string): Promise<FolderEntry[]> {
    const entries = await this.tree.list(folder);
    for (const { name, isFolder } of entries) {
      const url =
        !isFolder &&
        GUIDE.test(stem(name)) &&
        (ENDING.test(name) || /^[A-Z]+$/.test(name)) &&
        this.tree.url(inside(folder, name));
      if (url) this.guides.push({ title: name, url });
    }
    return entries;
  }

  private async read(path: string): Promise<PublishedRelease[]> {
    this.context.progress(`Reading ${path}`);
    const { text, warnings } = await decode(await this.tree.read(path), path, this.context.encoding);
    for (const warning of warnings) this.context.warn(warning);
    const releases = readChangelog(text, { fileName: path });
    // A folder of notes has a file for each release, which need not repeat the version in its name.
    const version = releases.length === 0 && numberIn(path);
    if (version && version.numbers.length > 2) {
      const notes = readReleaseBody(text).map((part) => ({ ...part, firstLine: 1 }));
      releases.push({
        release: { version: version.text, tag: null, date: null, prerelease: isPrerelease(version), url: null },
        notes,
      });
    }
    if (releases.length === 0 && !isStub(text)) this.skipped.push(path);
    const url = this.tree.url(path);
    for (const { release, notes } of url?.startsWith("http") ? releases : []) {
      release.changelogUrl = String(url);
      release.url ??= notes[0] ? `${url}?plain=1#L${notes[0].firstLine}` : url;
    }
    return releases;
  }

  private async withArchives(
    current: PublishedRelease[],
    folder: string,
    entries: readonly FolderEntry[],
  ): Promise<PublishedRelease[]> {
    let releases = current;
    const needsMore = (): boolean =>
      needsOlderThan(
        this.range,
        releases.map(({ release }) => release.version),
      );
    if (!needsMore()) return releases;
    let unread = entries
      .filter(({ name, isFolder }) => (isFolder ? ARCHIVE_FOLDER : ARCHIVE).test(name))
      .map(({ name }) => inside(folder, name));
    try {
      const paths: string[] = [];
      for (const { name, isFolder } of entries) {
        const path = inside(folder, name);
        if (!unread.includes(path)) continue;
        const files = isFolder ? (await this.tree.list(path)).filter((entry) => !entry.isFolder) : [];
        // Fragments that wait for the next release are named like "1234.bugfix.md" or "1234.md".
        const archives = files.filter(
          (file) =>
            ARCHIVE.test(file.name) ||
            /^(?:\w+[-_])?(?:v?\d+(?:\.[\dx]+)+(?:-[\w.]+)?|v\d+|20\d\d)$/i.test(stem(file.name)),
        );
        paths.push(...(isFolder ? archives.map((file) => inside(path, file.name)) : [path]));
      }
      for (unread = archivesFor(paths, this.range); unread[0] && needsMore(); unread.shift()) {
        releases = mergeByVersion(releases, await this.read(unread[0]));
      }
    } catch (error) {
      this.context.warn({
        code: "notes-unavailable",
        message: `Older notes in ${formatList(unread, 4)} were not read. ${rethrowIfUnexpected(error).message}`,
      });
    }
    return releases;
  }
}
