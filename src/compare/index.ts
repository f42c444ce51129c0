import { badOption } from "../core/model/errors.ts";
import type { Category, Report, Warning } from "../core/model/report.ts";
import { buildReport } from "../core/report/build.ts";
import { versionsInAddress } from "../core/report/comparison.ts";
import { narrowReport } from "../core/report/narrow.ts";
import { parseRange, type Range } from "../core/versions/range.ts";
import { parseTag } from "../core/versions/tag.ts";
import { type Context, createContext, type Environment } from "../io/context.ts";
import { withWatchdog } from "../io/watchdog.ts";
import { safeFolder } from "../sources/manifest.ts";
import { readSource } from "./source.ts";

export interface CompareOptions {
  /** The package to take from a monorepo. */
  package?: string | undefined;
  /** The file or folder in the repository that holds the notes, where they are not found otherwise. */
  notes?: string | undefined;
  /** Keep only the changes of these categories. */
  only?: readonly Category[] | undefined;
  /** Keep entries that a release repeats from its prereleases or backports. */
  keepDuplicates?: boolean | undefined;
  /** False to ask OSV nothing about a package from a registry. */
  advisories?: boolean | undefined;
  /** Use only local files and the cache. */
  offline?: boolean | undefined;
  /** The encoding of a changelog that is not Unicode, such as `windows-1250`. */
  encoding?: string | undefined;
  /** Where paths, `.npmrc` and installed packages are looked for. The process's own by default. */
  cwd?: string | undefined;
  /** Tokens, addresses and proxies. The process's own by default. */
  env?: Environment | undefined;
  signal?: AbortSignal | undefined;
  onProgress?: ((message: string) => void) | undefined;
}

function readNotesPath(written: string): string {
  const path = safeFolder(written);
  if (path) return path;
  throw badOption(`"${written}" is not a path inside the repository.`, "Give it from the root, as in docs/releases.");
}

async function readRange(text: string): Promise<Range> {
  return parseRange(text) ?? (await import("../core/report/semver-range.ts")).parseSemverRange(text.trim());
}

/**
 * Everything between two versions, breaking changes first.
 *
 * @param source A path, `owner/repo`, a repository's address or an npm package.
 * @param range Such as `4.18.0..5.1.0`. Without one, an installed package is compared from its installed version
 * to the latest, and anything else gives its latest release.
 */
export async function compare(source: string, range?: string, options: CompareOptions = {}): Promise<Report> {
  return withWatchdog(options, (watched) => compareForServer({}, source, range, watched));
}

/** `compare` for a server, which has its own cache and asks on a visitor's behalf. */
export async function compareForServer(
  host: Pick<Context, "cache" | "visitor">,
  source: string,
  range: string | undefined,
  options: CompareOptions,
): Promise<Report> {
  const warnings: Warning[] = [];
  const context: Context = { ...createContext(options, warnings), ...host };
  const linked = /^https?:|^[\w.-]+\.[a-z]+\//.test(source) ? versionsInAddress(source) : null;
  const written = range?.trim() || (linked && (linked.from ? `${linked.from}..${linked.to}` : linked.to));
  const tagged = linked && parseTag(linked.from || linked.to)?.package;
  const query = {
    range: written ? await readRange(written) : undefined,
    package: options.package ?? tagged ?? undefined,
    notes: options.notes === undefined ? undefined : readNotesPath(options.notes),
  };
  const found = await readSource(source, query, context);
  const report =
    "schema" in found
      ? found
      : buildReport({ ...found, warnings }, { range: query.range, keepDuplicates: options.keepDuplicates });
  const isOfPackage = "scheme" in found && options.advisories !== false;
  const whole = isOfPackage ? await (await import("./remote.ts")).withAdvisories(report, context) : report;
  return options.only ? narrowReport(whole, options.only) : whole;
}
