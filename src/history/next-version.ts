import { ChangelensError } from "../core/model/errors.ts";
import type { Change } from "../core/model/report.ts";
import { parseTag } from "../core/versions/tag.ts";
import { compareVersions, versionIdentity } from "../core/versions/version.ts";
import { highestLevel, isLevel, levelOf, nextVersion } from "./increment.ts";
import type { History, HistoryRelease } from "./read.ts";
import { inTagOrder, isStable } from "./tags.ts";

/** Whether `--release` leaves the version to be worked out. */
export const isComputed = (release: string): boolean => release === "auto" || isLevel(release);

export interface Naming {
  /** A version, a tag's name, a level, or `auto`. */
  release: string;
  date?: string | undefined;
  tagPrefix?: string | undefined;
  package?: string | undefined;
  /** The version in package.json, from which `auto` counts if there is no tag. */
  current?: string | undefined;
}

/** The unreleased commits as the release that they are about to be; null if there is to be none. */
export function nameRelease(
  history: History,
  pending: HistoryRelease | undefined,
  changes: readonly Change[],
  naming: Naming,
): HistoryRelease | null {
  const last = history.latest ?? (history.from && inTagOrder(history.tags).at(-1));
  const isAuto = isComputed(naming.release);
  if (isAuto && changes.length === 0 && (!last || isStable(last))) return null;
  const past = { released: last?.version ? [last.version] : [], manifest: last ? undefined : naming.current };
  const level = isLevel(naming.release) ? naming.release : (highestLevel(changes.map(levelOf)) ?? "patch");
  const version = isAuto
    ? nextVersion(past, level, { code: "bad-option", hint: "Give the version itself to --release." })
    : (parseTag(naming.release)?.version ?? null);
  const label = version?.text ?? naming.release;

  const taken = history.tags.find((tag) => versionIdentity(tag.label) === versionIdentity(label));
  if (taken && changes.length === 0) return null;
  if (taken) {
    throw new ChangelensError("bad-option", `${label} is already released, as ${taken.name}.`, {
      hint: "Give --release a version that has no tag yet.",
    });
  }
  const reached = history.latest;
  if (version && reached?.version && compareVersions(version, reached.version) < 0) {
    throw new ChangelensError("bad-option", `${label} is lower than ${reached.name}, which these commits follow.`, {
      hint: "Give --release a higher version. For a backport, run this on the branch of its line.",
    });
  }
  // The tag to come will be spelled like the last one.
  const prefix = last?.name.endsWith(last.label)
    ? last.name.slice(0, -last.label.length)
    : (naming.tagPrefix ?? (naming.package ? `${naming.package}@` : "v"));
  const date = naming.date ?? new Date().toISOString();
  const tag = {
    name: prefix + label,
    commit: pending?.commits[0]?.hash ?? "",
    date,
    isAnnotated: false,
    label,
    version,
  };
  return { tag, previous: pending ? pending.previous : (last ?? null), commits: pending?.commits ?? [] };
}
