import { POINTER_RULE } from "../core/classify/pointer.ts";
import { ChangelensError, rethrowIfUnexpected } from "../core/model/errors.ts";
import type { Change, Report, Warning } from "../core/model/report.ts";
import { buildReport } from "../core/report/build.ts";
import { isPrerelease, parseVersion, type Version } from "../core/versions/version.ts";
import type { FoundPackage, Notice } from "../ecosystems/ecosystem.ts";
import { findPackage } from "../ecosystems/index.ts";
import { PrivateRegistryError } from "../ecosystems/private.ts";
import { readPackage } from "../ecosystems/read-package.ts";
import { type BrokenLine, NoVersionsError, sortVersions, versionIn } from "../ecosystems/registry-package.ts";
import type { ProjectFiles } from "../io/project-files.ts";
import type { OnlineContext } from "../sources/source.ts";
import type { Copy, Move } from "./moves.ts";
import type { Target } from "./options.ts";
import { releaseAt } from "./references.ts";
import type { Problem, Upgrade } from "./review.ts";
import { NOT_CHECKED } from "./verdict.ts";

export interface Examined {
  move: Move;
  upgrade: Upgrade;
}

/** How many of a version's numbers a target keeps. */
const FIXED_NUMBERS: Record<Target, number> = { latest: 0, minor: 1, patch: 2 };

function versionOf(name: string, { version, isUnpublished, order }: Copy): Version {
  if (order && !isUnpublished) return order;
  const message = isUnpublished
    ? `${version} is a commit or an address, and not a release of ${name}.`
    : `"${version}" cannot be read as a version of ${name}.`;
  throw new ChangelensError("unknown-version", message, { hint: "Read its history in its repository." });
}

/** The highest version within the target. It is never past the registry's "latest", which its authors chose. */
function destination(found: FoundPackage, from: Version, target: Target): Version | undefined {
  const { parse, compare } = found.ecosystem.versions;
  const [latest, { variantOf }] = [parse(found.latest), found.ecosystem];
  const kept = Array.from({ length: FIXED_NUMBERS[target] }, (_, index) => index);
  const isAhead = !latest || compare(from, latest) > 0;
  const isAllowed = (version: Version): boolean =>
    compare(version, from) > 0 &&
    (isAhead || compare(version, latest) <= 0) &&
    (!isPrerelease(version) || version.text === latest?.text) &&
    variantOf?.(version.text).variant === variantOf?.(from.text).variant &&
    kept.every((index) => (version.numbers[index] ?? 0) === (from.numbers[index] ?? 0));
  const available = found.versions.filter(({ yanked }) => !yanked);
  return sortVersions(available, found.ecosystem.versions).findLast(isAllowed);
}

/** Undefined for a branch. The version beside a pinned commit is taken as written. */
function releaseOf(found: FoundPackage, copy: Copy): Version | undefined {
  const version = versionOf(found.name, copy);
  return found.ecosystem.hasMovingTags && !copy.commit ? releaseAt(found, version) : version;
}

function skipBranch(name: string, { warn }: OnlineContext): null {
  warn({
    code: "branches-skipped",
    message: `${name} was passed over, since its reference is none of its version tags.`,
  });
  return null;
}

function addBreaks(upgrade: Upgrade, lines: readonly BrokenLine[]): void {
  for (const { symbol, isDeprecation, ...line } of lines) {
    const isNamed = ({ text }: Change): boolean =>
      text.includes(`\`${symbol}\``) || (/[-_]/.test(symbol) && text.includes(symbol));
    const index = upgrade.report?.changes.findIndex(isNamed) ?? -1;
    (isDeprecation ? upgrade.deprecatedUses : upgrade.impacts).push({ ...line, change: index < 0 ? null : index });
  }
}

function noticesFor(found: FoundPackage, from: string, to: string): Notice[] {
  const [before, after] = [versionIn(found, from), versionIn(found, to)];
  const notices = (before && after && found.ecosystem.notices?.(before, after)) ?? [];
  if (!after?.deprecated) return notices;
  return [
    ...notices,
    { kind: "deprecated", category: "deprecations", message: `${to} is deprecated: ${after.deprecated}` },
  ];
}

async function readReport(found: FoundPackage, from: Version, to: Version, online: OnlineContext): Promise<Report> {
  const warnings: Warning[] = [];
  const exact = (version: Version): Version => {
    const published = parseVersion(versionIn(found, version.text)?.version ?? "") ?? version;
    // In a range, 4.2 may stand for the highest of its line. In a lockfile it is 4.2.0.
    return { ...published, numbers: [...published.numbers, 0, 0].slice(0, Math.max(3, published.numbers.length)) };
  };
  const range = { kind: "between", from: exact(from), to: exact(to) } as const;
  const listing = await readPackage(
    found,
    { range, isFrugal: true },
    { ...online, warn: (warning) => void warnings.push(warning) },
  );
  return buildReport({ ...listing, warnings }, { range });
}

/** A report without a word of notes would look like that of a harmless upgrade. */
function lackOfNotes({ changes, releases, warnings }: Report): Problem | null {
  const isOnlyPointers = changes.every(({ rule }) => rule === POINTER_RULE);
  const isLockstep = changes.length === 0 && !warnings.some(({ code }) => code.startsWith("notes-"));
  if ((!isOnlyPointers || isLockstep) && releases.length > 0) return null;
  const cause = ["notes-unavailable", "notes-missing"]
    .map((code) => warnings.find((warning) => warning.code === code))
    .find(Boolean);
  return {
    code: "no-releases",
    message: cause?.message ?? "No notes were found for these versions.",
    hint: "Compare the two versions in its repository before you upgrade.",
  };
}

function rowFor({ name, ecosystem, kind, before, after, declarations }: Move): Upgrade {
  const versions = { from: before?.version ?? null, to: after?.version ?? null };
  const findings = { report: null, mentions: [], filesSearched: null, notices: [], problem: null };
  const reason = ecosystem.openDeclarations ? NOT_CHECKED.skipped : NOT_CHECKED.otherLanguage;
  const checks = { impacts: [], deprecatedUses: [], typeCheck: { checked: false, reason }, advisories: null };
  return {
    name,
    ecosystem: ecosystem.id,
    kind,
    ...versions,
    direct: declarations.length > 0,
    verdict: "unknown",
    ...findings,
    ...checks,
  };
}

/** Fetches one upgrade's release notes. Null if the package is up to date. A failure becomes the row's `problem`. */
export async function examine(
  move: Move,
  target: Target,
  files: ProjectFiles,
  online: OnlineContext,
): Promise<Upgrade | null> {
  const { ecosystem, name, kind, before, after } = move;
  const upgrade = rowFor(move);
  // Whichever way it goes, a step to a commit brings code that no release describes.
  if (!before || (kind !== "upgraded" && !after?.isUnpublished)) return upgrade;
  try {
    const [written] = [versionOf(name, before), after && versionOf(name, after)];
    await ecosystem.checkRegistry?.(name, (after ?? before).registry, online);
    const found = await findPackage(ecosystem, name, online);
    const [start, locked] = [releaseOf(found, before), after && releaseOf(found, after)];
    if (!start || locked === undefined) return skipBranch(name, online);
    const order = locked && ecosystem.hasMovingTags ? ecosystem.versions.compare(start, locked) : -1;
    // Both references stand for one release.
    if (order === 0) return null;
    // A moving tag may have passed the release that has taken its place.
    const from = order > 0 ? written : start;
    const to = locked ?? destination(found, from, target);
    if (!to) {
      const deprecated = versionIn(found, before.version)?.deprecated;
      if (deprecated)
        online.warn({ code: "deprecated", message: `${name} ${before.version} is deprecated: ${deprecated}` });
      return null;
    }
    upgrade.to ??= to.text;
    upgrade.notices = noticesFor(found, before.version, upgrade.to);
    upgrade.report = await readReport(found, from, to, online);
    upgrade.problem = lackOfNotes(upgrade.report);
    addBreaks(upgrade, (await found.findBreaks?.(start.text, to.text, move.declarations, files)) ?? []);
  } catch (error) {
    if (error instanceof NoVersionsError && !(after ?? before).commit) return skipBranch(name, online);
    const { code, message, hint } = rethrowIfUnexpected(error);
    upgrade.problem = { code, message, hint, ...(error instanceof PrivateRegistryError && { isPrivate: true }) };
  }
  return upgrade;
}
