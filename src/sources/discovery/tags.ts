import type { PublishedRelease } from "../../core/model/listing.ts";
import type { Range } from "../../core/versions/range.ts";
import { parseTag } from "../../core/versions/tag.ts";
import {
  compareNumbers,
  compareVersions,
  isInLine,
  isPrerelease,
  parseVersion,
  type Version,
} from "../../core/versions/version.ts";
import { mergeByVersion } from "../merge.ts";
import { lowerBound, mayBeInRange, upperBound } from "../source.ts";
import { versionsOf } from "./coverage.ts";
import type { Snapshot } from "./file-reader.ts";
import { isOwnName, type Project } from "./rank.ts";
import type { FileTree } from "./tree.ts";

interface VersionTag {
  name: string;
  version: Version;
}

/** The version tags of one project or package. They are listed once, and only if the forge's releases will not do. */
export class Tags {
  private readonly tree: FileTree;
  private readonly project: Project;
  private readonly released: VersionTag[];
  private listed: VersionTag[] | undefined;

  constructor(tree: FileTree, project: Project, known: readonly PublishedRelease[]) {
    this.tree = tree;
    this.project = project;
    this.released = known.flatMap(({ release }) => {
      const version = parseVersion(release.version);
      return version && release.tag ? { name: release.tag, version } : [];
    });
  }

  private async list(): Promise<VersionTag[]> {
    if (this.listed) return this.listed;
    const all = ((await this.tree.tags?.()) ?? []).flatMap((name) => {
      const tag = parseTag(name);
      return tag && tag.version.numbers.length > 1 ? { name, ...tag } : [];
    });
    const own = all.filter(
      (tag) => tag.package && isOwnName({ ...this.project, names: this.project.names.slice(0, 1) }, tag.package),
    );
    const isOneOfMany = this.project.folders.length > 0 && own.length > 0;
    this.listed = isOneOfMany ? own : [...all.filter((tag) => !tag.package), ...own];
    return this.listed;
  }

  async versions(): Promise<Version[]> {
    return (await this.list()).map(({ version }) => version);
  }

  /** Whether both ends of a range are among the releases. */
  isKnown(range: Range | undefined, releases: readonly PublishedRelease[]): boolean {
    const versions = [...this.released.map(({ version }) => version), ...versionsOf(releases)];
    const ends = [lowerBound(range), upperBound(range)].filter((end) => typeof end === "object");
    return range?.kind === "semver" || ends.every((end) => versions.some((version) => isInLine(version, end)));
  }

  /** The files at the newest tag of a version or a whole line, up to `limit`. */
  async snapshotOf(line: Version, limit?: Version): Promise<Snapshot | undefined> {
    const newest = (tags: readonly VersionTag[]): VersionTag | undefined =>
      tags
        .filter(({ version }) => isInLine(version, line) && !(limit && compareNumbers(version, limit) > 0))
        .sort((a, b) => compareVersions(a.version, b.version))
        .at(-1);
    const tag = this.tree.at && (newest(this.released) ?? newest(await this.list()));
    return tag && this.tree.at && { tree: this.tree.at(tag.name), tag: tag.name };
  }

  /** Adds the stable tags in the range that have no notes, and marks notes that are ahead of every tag. */
  complete(releases: readonly PublishedRelease[], range: Range | undefined): PublishedRelease[] {
    const tags = (this.listed ?? []).filter(({ version }) => !isPrerelease(version));
    const newest = tags
      .map(({ version }) => version)
      .sort(compareVersions)
      .at(-1);
    const isWanted = (version: Version): boolean =>
      lowerBound(range) === "latest" ? version === newest : mayBeInRange(range, version);
    const bare = tags
      .filter(({ version }) => isWanted(version))
      .map(({ name, version }) => ({
        release: { version: version.text, tag: name, date: null, prerelease: false, url: null },
        notes: [],
      }));
    const isAhead = (item: PublishedRelease): boolean =>
      !item.release.date &&
      versionsOf([item]).some((version) => newest && !isPrerelease(version) && compareVersions(version, newest) > 0);
    const marked = releases.map(
      (item): PublishedRelease => (isAhead(item) ? { ...item, release: { ...item.release, unreleased: true } } : item),
    );
    return mergeByVersion(marked, bare);
  }
}
