import pLimit from "p-limit";
import { lookUpAdvisories } from "../compare/advisories.ts";
import type { CompareOptions } from "../compare/index.ts";
import { ChangelensError } from "../core/model/errors.ts";
import { formatList, pluralize } from "../core/model/phrases.ts";
import type { Warning } from "../core/model/report.ts";
import { ecosystems } from "../ecosystems/index.ts";
import { type Context, createContext } from "../io/context.ts";
import { withWatchdog } from "../io/watchdog.ts";
import { withHttp } from "../sources/online.ts";
import type { OnlineContext } from "../sources/source.ts";
import { checkArguments } from "./arguments.ts";
import { type Examined, examine } from "./examine.ts";
import { addMentions } from "./impact/mentions/search.ts";
import type { Lockfile } from "./lockfiles.ts";
import { type Move, movesBetween, movesFrom } from "./moves.ts";
import { type Target, targets } from "./options.ts";
import { findProject, type Project, readCurrent, readPast, unlockedIn } from "./project.ts";
import { resolvePins, runningVersion } from "./references.ts";
import type { Review } from "./review.ts";
import { byRisk, compareText, hasWarning } from "./risk.ts";
import { Selection } from "./selection.ts";
import { verdictOf } from "./verdict.ts";

export interface UpgradesOptions
  extends Pick<CompareOptions, "cwd" | "env" | "signal" | "onProgress" | "offline" | "advisories"> {
  /** A git ref. With it, the lockfiles are compared with those at that ref, and not with the latest versions. */
  since?: string | undefined;
  /** How far to go from the locked versions: `minor` keeps the first number, and `patch` the first two. */
  target?: Target | undefined;
  /** Only these packages. `*` stands for any characters, and a prefix such as `pypi:` picks an ecosystem. */
  names?: readonly string[] | undefined;
  /** Packages to leave out, written like `names`. */
  exclude?: readonly string[] | undefined;
  /** Take in the indirect dependencies too. */
  all?: boolean | undefined;
  /** False to skip checking JavaScript and TypeScript against the new versions' types. */
  typeCheck?: boolean | undefined;
}

/** With four pages for each, this stays below the hundred requests at once that GitHub allows. */
const PACKAGES_AT_ONCE = 24;
/** So that a second look, in another format or with other flags, costs no request. */
const FRESH_SECONDS = 300;

function checkOptions({ since, target }: UpgradesOptions): void {
  if (target !== undefined && !targets.includes(target))
    throw new ChangelensError("bad-option", `There is no target "${target}".`, {
      hint: `Use one of: ${targets.join(", ")}.`,
    });
  if (target === undefined || since === undefined) return;
  throw new ChangelensError("bad-option", "A target cannot be given together with a git ref.", {
    hint: "Against a ref, the lockfile says which versions the packages go to. Leave out the target.",
  });
}

function plannedMoves(current: readonly Lockfile[], past: readonly Lockfile[] | null): Move[] {
  return Object.values(ecosystems).flatMap((ecosystem) => {
    const [was, is] = [past, current].map((all) => all?.find((lockfile) => lockfile.ecosystem === ecosystem));
    return past
      ? movesBetween(ecosystem, was?.dependencies ?? [], is?.dependencies ?? [], is?.installsOneVersion)
      : movesFrom(ecosystem, is?.dependencies ?? []);
  });
}

const namesOf = (packages: readonly { name: string }[]): string[] => [...new Set(packages.map(({ name }) => name))];

/** A commit has no latest version to go to, so such a package is skipped. */
function setUnpublishedAside(all: readonly Move[], { warn }: Context): { moves: Move[]; skipped: string[] } {
  const skipped = namesOf(all.filter(({ before }) => before?.isUnpublished));
  if (skipped.length > 0)
    warn({ code: "lockfile", message: `Not checked, being locked to a commit or an address: ${formatList(skipped)}.` });
  return { moves: all.filter(({ before }) => !before?.isUnpublished), skipped };
}

function warnOfNewLockfiles(
  current: readonly Lockfile[],
  past: readonly Lockfile[],
  since: string,
  { warn }: Context,
): void {
  for (const { name, ecosystem } of current) {
    if (past.some((lockfile) => lockfile.ecosystem === ecosystem)) continue;
    warn({ code: "lockfile", message: `There was no ${name} at ${since}, so all that it holds counts as added.` });
  }
}

/** Each report says so too. Here the reader sees them together, and how to get the forge's fuller notes. */
function warnOfTarballs(examined: readonly Examined[], { http, warn }: OnlineContext): void {
  const names = examined.filter(({ upgrade }) => hasWarning(upgrade, ["from-tarball"])).map(({ move }) => move.name);
  if (names.length === 0) return;
  const sentences = [
    `The notes of ${pluralize(names.length, "package")} come from the changelog in the tarball: ${formatList(names, 20)}.`,
    ...http.exhausted.flatMap(({ message, hint }) => [message, hint]),
  ];
  warn({ code: "from-tarball", message: sentences.join(" ") });
}

async function examineAll(
  moves: readonly Move[],
  target: Target,
  { files }: Project,
  online: OnlineContext,
  context: Context,
): Promise<Examined[]> {
  // By name, packages from one repository tend to be read at the same time, and can then share its releases.
  const sorted = moves.toSorted((a, b) => compareText(a.name, b.name));
  let done = 0;
  context.progress(`Checking ${pluralize(moves.length, "package")}`);
  const examined = await pLimit(PACKAGES_AT_ONCE).map(sorted, async (move) => {
    context.signal?.throwIfAborted();
    const upgrade = await examine(move, target, files, online);
    context.progress(`Checked ${++done} of ${pluralize(moves.length, "package")}: ${move.name}`);
    return upgrade ? [{ move, upgrade }] : [];
  });
  warnOfTarballs(examined.flat(), online);
  return examined.flat();
}

async function addAdvisories(examined: readonly Examined[], online: OnlineContext): Promise<void> {
  const published = examined.filter(
    ({ move: { before, after }, upgrade }) =>
      !before?.isUnpublished && !after?.isUnpublished && (upgrade.to || upgrade.kind === "removed"),
  );
  const steps = await Promise.all(
    published.map(async ({ move: { ecosystem, before, after }, upgrade: { name, from, to } }) => ({
      ecosystem,
      name,
      from: before?.commit ? from : await runningVersion(ecosystem, name, from, online),
      to: await runningVersion(ecosystem, name, to, online),
      registry: (after ?? before)?.registry,
    })),
  );
  const found = await lookUpAdvisories(steps, online);
  for (const [index, { upgrade }] of published.entries()) upgrade.advisories = found[index] ?? null;
}

/**
 * Reviews a project's dependencies: what going to their latest versions would bring or, with `since`, what the
 * changes to its lockfiles have brought. A package whose notes cannot be had gets a `problem`, and never stops it.
 */
export async function upgrades(options: UpgradesOptions = {}): Promise<Review> {
  checkArguments(options);
  return withWatchdog(options, (watched) => upgradesForServer({}, watched));
}

/** `upgrades` for a server, which has its own cache and asks on a visitor's behalf. */
export async function upgradesForServer(
  host: Pick<Context, "cache" | "visitor">,
  options: UpgradesOptions,
  isAlone = true,
): Promise<Review> {
  if (host.visitor?.isPublic) {
    throw new ChangelensError("forbidden", "This server reads no files.", {
      hint: "Run `changelens upgrades` or `changelens serve` in your own project.",
    });
  }
  checkOptions(options);
  const { since = null, target = "latest" } = options;
  const warnings: Warning[] = [];
  const context = { ...createContext(options, warnings), ...host };
  context.progress("Reading the lockfiles");
  const project = await findProject(context, !isAlone);
  const current = await readCurrent(project, since !== null, context);
  const past = since === null ? null : await readPast(project, since, isAlone, context);
  if (past && since !== null) warnOfNewLockfiles(current, past, since, context);

  const selection = new Selection(options, [...current, ...(past ?? [])]);

  // A workspace has the registries that are configured at the project's root.
  const online = withHttp({ ...context, cwd: project.root }, FRESH_SECONDS);
  await resolvePins(current, past, (ecosystem, name) => selection.asksFor(ecosystem, name), online);
  const chosen = plannedMoves(current, past).filter((move) => selection.has(move));
  const { moves, skipped } = past ? { moves: chosen, skipped: [] } : setUnpublishedAside(chosen, context);
  // What each package is doing would flicker by. A wait for a rate limit is still explained, by the HTTP client.
  const examined = await examineAll(moves, target, project, { ...online, progress: () => {} }, context);
  // Another copy of a skipped package may have been checked.
  const whollySkipped = skipped.filter((name) => !moves.some((move) => move.name === name));
  const unlocked = (await unlockedIn(project, current)).filter(({ ecosystem, name }) =>
    selection.asksFor(ecosystem, name),
  );
  const typed = options.typeCheck === false ? undefined : current.find(({ ecosystem }) => ecosystem.openDeclarations);
  const typedBefore = past?.find(({ ecosystem }) => ecosystem === typed?.ecosystem);
  await Promise.all([
    typed &&
      import("./impact/compiler/index.ts").then(({ addImpacts }) =>
        addImpacts(examined, typed, typedBefore, project, online),
      ),
    addMentions(examined, current, project, context),
    options.advisories === false || addAdvisories(examined, online),
  ]);
  for (const { upgrade } of examined) upgrade.verdict = verdictOf(upgrade);

  return {
    schema: 1,
    since,
    checked: selection.size - whollySkipped.length,
    unchecked: [...new Set([...namesOf(unlocked), ...skipped])].sort(compareText),
    upgrades: byRisk(examined.map(({ upgrade }) => upgrade)),
    warnings: warnings.toSorted((a, b) => compareText(a.message, b.message)),
  };
}
