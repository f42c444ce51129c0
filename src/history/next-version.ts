import { ChangelensError } from "../model/errors.ts";
import type { Change } from "../model/report.ts";
import { parseTag } from "../model/tag.ts";
import { isPrerelease, parseVersion, type Version, versionIdentity } from "../model/version.ts";
import type { History, HistoryRelease } from "./read.ts";
import { inTagOrder, isStable } from "./tags.ts";

const [MAJOR, MINOR, PATCH] = [0, 1, 2];

/** A break that is only implied is too unsure to spend a major number on. */
function partFor({ breaking, category }: Change): number {
  if (breaking?.kind === "marked") return MAJOR;
  return breaking || category === "features" || category === "deprecations" ? MINOR : PATCH;
}

/** The version that these changes call for, after `last`. After a prerelease it is the final one, if that is enough. */
function nextVersion(last: Version | undefined, changes: readonly Change[]): string {
  const [major = 0, minor = 0, patch = 0] = last?.numbers ?? [];
  if (last && major >= 1900) {
    throw new ChangelensError("bad-option", `${last.text} is a calendar version, so the next cannot be computed.`, {
      hint: "Give the version itself to --release.",
    });
  }
  const part = changes.reduce((highest, change) => Math.min(highest, partFor(change)), PATCH);
  const numbers = [major, minor, patch];
  const isEnough = last && isPrerelease(last) && numbers.slice(part + 1).every((number) => number === 0);
  return numbers
    .map((number, index) => (isEnough || index < part ? number : index === part ? number + 1 : 0))
    .join(".");
}

export interface Naming {
  /** A version, a tag's name, or `auto`. */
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
  const isAuto = naming.release === "auto";
  if (isAuto && changes.length === 0 && (!last || isStable(last))) return null;
  const base = last ? last.version : parseVersion(naming.current ?? "0.0.0");
  const version = parseTag(isAuto ? nextVersion(base ?? undefined, changes) : naming.release)?.version ?? null;
  const label = version?.text ?? naming.release;

  const taken = history.tags.find((tag) => versionIdentity(tag.label) === versionIdentity(label));
  if (taken && changes.length === 0) return null;
  if (taken) {
    throw new ChangelensError("bad-option", `${label} is already released, as ${taken.name}.`, {
      hint: "Give --release a version that has no tag yet.",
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
