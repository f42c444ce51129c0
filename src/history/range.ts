import { ChangelensError, rethrowIfUnexpected } from "../core/model/errors.ts";
import { compareVersions, isInLine, parseVersion, versionIdentity } from "../core/versions/version.ts";
import { type Git, unknownRef } from "../io/git.ts";
import { inTagOrder, isStable, type ReleaseTag } from "./tags.ts";

/** One end of a range. */
export interface End {
  /** The tag's name, or the ref as it was written. */
  name: string;
  commit: string;
  tag: ReleaseTag | null;
}

export interface WrittenRange {
  from: string | null;
  to: string | null;
  /** Written without dots. */
  isSingle: boolean;
}

export function splitRange(written: string): WrittenRange {
  const ends = written.split(/\.{2,3}/).map((end) => end.trim() || null);
  if (ends.length > 2) {
    throw new ChangelensError("bad-range", `"${written.slice(0, 80)}" is not a range.`, {
      hint: "Write a range as v1.0.0..v2.0.0, v1.0.0.. or main..feature.",
    });
  }
  const [first = null, second] = ends;
  return second === undefined
    ? { from: null, to: first, isSingle: true }
    : { from: first, to: second, isSingle: false };
}

/** `latest` is the highest stable version, and `4.2` that release if there is one, else the highest of its line. */
function findVersion(written: string, tags: readonly ReleaseTag[]): ReleaseTag | undefined {
  if (written === "latest") return tags.findLast(isStable);
  const line = parseVersion(written);
  const exact = tags.find(({ label }) => label === (line?.text ?? written));
  if (exact || !line) return exact;
  const isShort = line.numbers.filter(Number.isFinite).length < 3 && line.stage === "final";
  return isShort
    ? tags.findLast((tag) => tag.version && isStable(tag) && isInLine(tag.version, line))
    : tags.find(({ label }) => versionIdentity(label) === versionIdentity(written));
}

function unknownEnd(written: string, tags: readonly ReleaseTag[]): ChangelensError {
  const error = unknownRef(written);
  const wanted = parseVersion(written);
  if (!wanted || tags.length === 0) return error;
  const isLower = ({ version }: ReleaseTag): boolean => version !== null && compareVersions(version, wanted) < 0;
  const nearest = [tags.findLast(isLower), tags.find((tag) => !isLower(tag))].flatMap((tag) => tag?.name ?? []);
  const hint = `The nearest ${nearest.length > 1 ? "releases are" : "release is"} ${nearest.join(" and ")}.`;
  return new ChangelensError(error.code, error.message, { hint });
}

/** A ref of that name comes first; then a version, however its tag is spelled. */
export async function resolveEnd(git: Git, written: string, releases: readonly ReleaseTag[]): Promise<End> {
  const endAt = (tag: ReleaseTag): End => ({ name: tag.name, commit: tag.commit, tag });
  const named = releases.find(({ name }) => name === written);
  if (named) return endAt(named);
  try {
    return { name: written, commit: await git.resolve(written), tag: null };
  } catch (error) {
    if (rethrowIfUnexpected(error).code !== "unknown-ref") throw error;
    const tags = inTagOrder(releases);
    const tag = findVersion(written, tags);
    if (tag) return endAt(tag);
    throw unknownEnd(written, tags);
  }
}

export function reversedRange(from: End, to: End): ChangelensError {
  return new ChangelensError("reversed-range", `${to.name} comes before ${from.name}.`, {
    hint: `Swap them: ${to.name}..${from.name}.`,
  });
}
