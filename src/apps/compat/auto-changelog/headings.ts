import diff from "semver/functions/diff.js";
import parse from "semver/functions/parse.js";
import { ChangelensError } from "../../../core/model/errors.ts";
import { type GitTag, readTags } from "../../../history/tags.ts";
import type { Git } from "../../../io/git.ts";
import { printMessage } from "../../cli/streams.ts";
import { type Heading, niceDate } from "./data.ts";
import type { Links } from "./links.ts";
import { type Options, wordsOf } from "./options.ts";

export interface VersionTag extends GitTag {
  /** The name less its prefix, and with three numbers if it had fewer. */
  version: string;
  semver: ReturnType<typeof parse>;
}

/** A release before its commits are read: they are those of `tag`, or of HEAD, that `previous` lacks. */
export interface Outline {
  heading: Heading;
  tag: VersionTag | null;
  previous: VersionTag | undefined;
}

function versionOf(name: string, { tagPrefix }: Options): string {
  const bare = name.replace(tagPrefix, "");
  return /^v?\d+(?:\.\d+)?$/.test(bare) ? `${bare}.0${bare.includes(".") ? "" : ".0"}` : bare;
}

export async function tagNames(git: Git, args: readonly string[]): Promise<string[]> {
  return wordsOf(await git.run(["tag", "--list", "--no-column", "--format=%(refname:strip=2)", ...args]));
}

function highestFirst(a: VersionTag, b: VersionTag): number {
  if (a.semver && b.semver) return b.semver.compare(a.semver);
  return a.version < b.version ? 1 : -1;
}

/** Those of every branch, in the order of the changelog. */
export async function readVersionTags(git: Git, options: Options): Promise<VersionTag[]> {
  const args = wordsOf(options.appendGitTag);
  const [all, names] = await Promise.all([readTags(git), args.length > 0 ? tagNames(git, args) : null]);
  const byName = new Map(all.map((tag) => [tag.name, tag]));
  const pattern = options.tagPattern ? new RegExp(options.tagPattern) : null;
  const tags = (names?.flatMap((name) => byName.get(name) ?? []) ?? all)
    .map((tag) => {
      const version = versionOf(tag.name, options);
      return { ...tag, version, semver: parse(version) };
    })
    .filter(({ name, semver }) => (pattern ? pattern.test(name) : semver));
  return args.some((arg) => arg.startsWith("--sort")) ? tags : tags.sort(highestFirst);
}

function tagged(tag: VersionTag, previous: VersionTag | undefined, options: Options, links: Links): Outline {
  const day = tag.date.slice(0, 10);
  const step = tag.semver && previous?.semver && diff(tag.semver, previous.semver);
  const heading = {
    isoDate: day,
    niceDate: niceDate(new Date(day)),
    diff: previous ? `${previous.name}..${tag.name}` : tag.name,
    href: previous ? links.getCompareLink(previous.name, tag.name) : null,
    major: step === "major",
    minor: step === "minor" || step === "preminor",
    tag: tag.name,
    date: day,
    title: options.stripTagPrefix ? tag.name.replace(options.tagPrefix, "") : tag.name,
    version: tag.version,
  };
  return { heading, tag, previous };
}

function upcoming(previous: VersionTag | undefined, options: Options, links: Links): Outline {
  const { latestVersion: version, stripTagPrefix, tagPrefix } = options;
  const lacksV = /^v\d/.test(previous?.version ?? "") && !/^v\d/.test(version ?? "");
  const title = version ? `${lacksV ? "v" : ""}${version}` : "Unreleased";
  const isPrefixed = stripTagPrefix || (previous?.name.startsWith(tagPrefix) && !title.startsWith(tagPrefix));
  const futureTag = version ? `${isPrefixed ? tagPrefix : ""}${title}` : "HEAD";
  const now = new Date();
  const heading = {
    isoDate: now.toISOString().slice(0, 10),
    niceDate: niceDate(now),
    diff: previous ? `${previous.name}..` : "HEAD",
    href: previous ? links.getCompareLink(previous.name, futureTag) : null,
    major: false,
    minor: false,
    tag: null,
    title,
    date: now.toISOString(),
  };
  return { heading, tag: null, previous };
}

/** How many releases there are down to this one, which need not exist. */
function countDownTo(written: string, outlines: readonly Outline[], options: Options): number {
  const version = versionOf(written, options);
  const exact = outlines.findIndex(({ tag }) => tag?.name === written || tag?.name === version);
  if (exact >= 0) return exact + 1;
  const lowest = parse(version);
  if (!lowest) {
    throw new ChangelensError("unknown-version", `The starting version "${written}" is neither a tag nor a version.`, {
      hint: "List the tags with `git tag`.",
    });
  }
  const below = outlines.findIndex(({ tag }) => tag?.semver?.compare(lowest) === -1);
  return below < 0 ? outlines.length : below;
}

/** The releases that the options ask for. */
export function outlineReleases(tags: readonly VersionTag[], options: Options, links: Links): Outline[] {
  const { latestVersion, unreleased, unreleasedOnly, startingVersion, startingDate, endingVersion } = options;
  const outlines = [
    ...(latestVersion || unreleased || unreleasedOnly ? [upcoming(tags[0], options, links)] : []),
    ...tags.map((tag, index) => tagged(tag, tags[index + 1], options, links)),
  ];
  const first = endingVersion ? outlines.findIndex(({ tag }) => tag?.name === endingVersion) : 0;
  if (first < 0)
    printMessage("warning", `There is no release "${endingVersion}" to end at, so the newest are listed too.`);
  const start = Math.max(0, first);
  if (unreleasedOnly) return outlines.slice(start, 1);
  if (startingVersion) return outlines.slice(start, countDownTo(startingVersion, outlines, options));
  return outlines.slice(start).filter(({ heading }) => heading.isoDate >= (startingDate ?? ""));
}
