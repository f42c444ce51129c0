import { groupBy } from "../core/model/collections.ts";
import { ChangelensError } from "../core/model/errors.ts";
import { formatList } from "../core/model/phrases.ts";
import type { Warning } from "../core/model/report.ts";
import { parseTag } from "../core/versions/tag.ts";
import {
  compareVersions,
  isInLine,
  isLine,
  isPrerelease,
  parseVersion,
  type Version,
  versionIdentity,
} from "../core/versions/version.ts";
import type { Git } from "../io/git.ts";

export interface GitTag {
  name: string;
  commit: string;
  /** ISO 8601: an annotated tag's own date, else the committer's, in the time zone that it was written in. */
  date: string;
  isAnnotated: boolean;
}

export interface ReleaseTag extends GitTag {
  /** What the release is called: its version, or the tag's name if it has none. */
  label: string;
  version: Version | null;
  /** On the newest bare tag, when no rule chose it: the packages that have been tagged since. */
  overtakenBy?: string[];
}

/** Which tags are releases. With none of these: the bare versions, else those of the only package. */
export interface TagRules {
  /** The tags that are this and then a version. */
  prefix?: string | undefined;
  /** The tags that match, versions or not. A group named `version` names the release. */
  pattern?: RegExp | undefined;
  /** The tags `NAME@1.2.3`, `NAME-v1.2.3` and `NAME/v1.2.3`. */
  package?: string | undefined;
}

const FIELDS = ["refname:strip=2", "objecttype", "objectname", "*objecttype", "*objectname", "creatordate:iso-strict"];

/** Every tag that leads to a commit. */
export async function readTags(git: Git): Promise<GitTag[]> {
  const output = await git.run(["for-each-ref", `--format=%(${FIELDS.join(") %(")})`, "refs/tags"]);
  const tags: GitTag[] = [];
  const nested: GitTag[] = [];
  for (const line of output.split("\n")) {
    const [name = "", type, object = "", targetType, target, date = ""] = line.split(" ");
    const tag = { name, commit: target || object, date, isAnnotated: type === "tag" };
    if ((targetType || type) === "commit") tags.push(tag);
    else if (targetType === "tag") nested.push(tag);
  }
  if (nested.length === 0) return tags;

  // Git before 2.45 follows a tag of a tag for only one step.
  const input = nested.map(({ commit }) => `${commit}^{commit}\n`).join("");
  const commits = (await git.run(["cat-file", "--batch-check=%(objectname)"], { input })).split("\n");
  const followed = nested.map((tag, index) => ({ ...tag, commit: commits[index] ?? "" }));
  return [...tags, ...followed.filter(({ commit }) => /^[\da-f]+$/.test(commit))];
}

const asRelease = (tag: GitTag, version: Version): ReleaseTag => ({ ...tag, label: version.text, version });

function byPrefix(tags: readonly GitTag[], prefix: string): ReleaseTag[] {
  return tags.flatMap((tag) => {
    const rest = tag.name.startsWith(prefix) ? parseTag(tag.name.slice(prefix.length)) : null;
    return rest && !rest.package && !isLine(rest.version) ? asRelease(tag, rest.version) : [];
  });
}

function byPattern(tags: readonly GitTag[], pattern: RegExp, prefix = ""): ReleaseTag[] {
  return tags.flatMap((tag) => {
    const match = tag.name.startsWith(prefix) && pattern.exec(tag.name);
    if (!match) return [];
    const label = match.groups?.version ?? tag.name.slice(prefix.length);
    const version = match.groups?.version ? parseVersion(label) : parseTag(label)?.version;
    return version ? asRelease(tag, version) : { ...tag, label, version: null };
  });
}

/** A lone number, as in `sprint/12` or `2024-03-09`, is a version only after a `v`, or where no tag has more. */
const isPlainlyVersion = ({ name, version }: ReleaseTag): boolean =>
  (version?.numbers.length ?? 0) > 1 || name.toLowerCase().endsWith(`v${version?.text.toLowerCase()}`);

/** A repository that became a monorepo keeps its old bare tags, which then stop short of its latest releases. */
function markOvertaken(bare: ReleaseTag[], packages: readonly string[], tagsOf: (name: string) => ReleaseTag[]): void {
  if (packages.length === 0) return;
  const newest = bare.reduce((a, b) => (Date.parse(b.date) >= Date.parse(a.date) ? b : a));
  const time = Date.parse(newest.date);
  const newer = packages.filter((name) => tagsOf(name).some(({ date }) => Date.parse(date) > time));
  if (newer.length > 0) newest.overtakenBy = newer;
}

/** Says so if the bare tags were taken though packages have newer ones. */
export function outOfOrderWarnings(tags: readonly ReleaseTag[], canUseFlags = true): Warning[] {
  const { name, overtakenBy } = tags.find((tag) => tag.overtakenBy) ?? {};
  if (!overtakenBy) return [];
  const message = `Only the tags without a package's name were read, and the newest is ${name}. For the newer tags of ${formatList(overtakenBy)}, ${canUseFlags ? "use --package" : "choose that package"}.`;
  return [{ code: "tags-skipped", message }];
}

function byPackage(tags: readonly GitTag[], name: string | undefined): ReleaseTag[] {
  const families = new Map<string, ReleaseTag[]>();
  for (const tag of tags) {
    const parsed = parseTag(tag.name);
    if (!parsed || isLine(parsed.version)) continue;
    const key = parsed.package?.toLowerCase() ?? "";
    if (!families.has(key)) families.set(key, []);
    families.get(key)?.push(asRelease(tag, parsed.version));
  }
  if (name) return families.get(name.toLowerCase()) ?? [];

  const plain = (key: string): ReleaseTag[] => families.get(key)?.filter(isPlainlyVersion) ?? [];
  const packages = [...families.keys()].filter((key) => key && plain(key).length > 0).sort();
  const bare = plain("");
  if (bare.length > 0) {
    markOvertaken(bare, packages, plain);
    return bare;
  }
  if (packages.length < 2) return packages[0] ? plain(packages[0]) : (families.get("") ?? []);
  throw new ChangelensError("ambiguous-package", `The tags are those of ${packages.length} packages.`, {
    hint: `They are ${formatList(packages, 40)}. Choose one with --package.`,
  });
}

export function releaseTags(tags: readonly GitTag[], { prefix, pattern, package: name }: TagRules): ReleaseTag[] {
  if (pattern) return byPattern(tags, pattern, prefix);
  return prefix ? byPrefix(tags, prefix) : byPackage(tags, name);
}

export const isStable = ({ version }: ReleaseTag): boolean => !version || !isPrerelease(version);

const length = ({ version }: ReleaseTag): number => version?.numbers.length ?? 0;

/** One tag for each release: `v1.2.0` stands for `1.2.0` and `v1.2` too, and for a moving `v1` on its commit. */
export function withoutAliases(tags: readonly ReleaseTag[]): ReleaseTag[] {
  const byCommit = groupBy(tags, ({ commit }) => commit);
  const isMoving = ({ commit, version }: ReleaseTag): boolean =>
    version?.stage === "final" &&
    version.numbers.length < 3 &&
    (byCommit.get(commit) ?? []).some(
      (other) =>
        other.version?.stage === "final" && length(other) > version.numbers.length && isInLine(other.version, version),
    );
  const spellings = groupBy(
    tags.filter((tag) => !isMoving(tag)),
    ({ label }) => versionIdentity(label),
  );
  return [...spellings.values()].flatMap((same) =>
    same.sort((a, b) => length(b) - length(a) || Number(b.isAnnotated) - Number(a.isAnnotated)).slice(0, 1),
  );
}

/** From the lowest version; from the oldest, if some are not versions. */
export function inTagOrder(tags: readonly ReleaseTag[]): ReleaseTag[] {
  const allVersions = tags.every(({ version }) => version);
  return tags.toSorted((a, b) =>
    allVersions && a.version && b.version
      ? compareVersions(a.version, b.version)
      : Date.parse(a.date) - Date.parse(b.date) || 0,
  );
}
