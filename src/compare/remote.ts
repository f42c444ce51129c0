import { ChangelensError, rethrowIfUnexpected } from "../core/model/errors.ts";
import type { Listing } from "../core/model/listing.ts";
import type { Report } from "../core/model/report.ts";
import type { RepositoryLocation } from "../core/model/repository.ts";
import { parseVersion } from "../core/versions/version.ts";
import type { Ecosystem } from "../ecosystems/ecosystem.ts";
import { ecosystems, findPackage } from "../ecosystems/index.ts";
import { listVersions, readPackage } from "../ecosystems/read-package.ts";
import type { Context } from "../io/context.ts";
import { folderOf } from "../sources/discovery/names.ts";
import { enterpriseRunner } from "../sources/forges/hosts.ts";
import { connect } from "../sources/forges/index.ts";
import { readRepository } from "../sources/forges/read-repository.ts";
import { readFolder } from "../sources/local/folder.ts";
import { safeFolder } from "../sources/manifest.ts";
import { withHttp } from "../sources/online.ts";
import { type OnlineContext, type Query, upperBound } from "../sources/source.ts";
import { lookUpAdvisories } from "./advisories.ts";
import { parseTarget } from "./target.ts";

async function readForge(location: RepositoryLocation, query: Query, online: OnlineContext): Promise<Listing> {
  const client = await connect(location, "user", online);
  if (!client) {
    throw new ChangelensError("bad-source", `${location.url} is not on GitHub, GitLab, Gitea or Bitbucket Cloud.`, {
      hint: "Clone the repository and name its folder.",
    });
  }
  const inside = safeFolder(
    location.inside && decodeURIComponent(location.inside.replace(/%(?![0-7][\da-f])/gi, "%25")),
  );
  const notes = query.notes ?? (location.isFile ? inside : undefined);
  const folder = location.isFile ? folderOf(inside ?? "") : inside;
  const choice = query.package ? { name: query.package } : undefined;
  const published = await readRepository(client, { ...query, package: choice, folder, notes }, online);
  const listing =
    notes || folder
      ? published
      : await (await import("../sources/forges/github/commits.ts")).withCommits(published, query, online);
  if (listing.releases.length > 0) return listing;
  throw new ChangelensError("no-releases", `${client.name} has no releases, changelog or version tags.`, {
    hint: "If its changelog has an unusual name or place, name it with --notes.",
  });
}

async function readRegistry(ecosystem: Ecosystem, name: string, query: Query, online: OnlineContext): Promise<Listing> {
  const installed = await ecosystem.findInstalled?.(name, online);
  const from = installed && parseVersion(installed.version);
  const range = query.range ?? (from ? { kind: "between", from, to: "latest" } : undefined);
  try {
    const found = await findPackage(ecosystem, name, online);
    const listing = query.versionsOnly
      ? listVersions(found)
      : await readPackage(found, { range, notes: query.notes }, online);
    return { ...listing, ...(installed && { installed: installed.version }) };
  } catch (error) {
    // The installed copy knows nothing of later versions, so it answers only for a range that ends within it.
    const { code, message } = rethrowIfUnexpected(error);
    const end = upperBound(query.range)?.text;
    const local =
      installed && end && (code === "offline" || code === "unreachable")
        ? await readFolder(installed.path, name, query, online).catch(() => null)
        : null;
    if (!local?.releases.some(({ release }) => release.version === end)) throw error;
    online.warn({
      code: "from-installed",
      message: `${message} The notes come from the changelog of the installed ${name}@${installed?.version}.`,
    });
    return local;
  }
}

/** A package's report with what going across its range does about known vulnerabilities. */
export async function withAdvisories(report: Report, context: Context): Promise<Report> {
  const { source, range, releases } = report;
  const ecosystem = Object.values(ecosystems).find(({ id }) => id === source.kind);
  const to = releases.find(({ unreleased }) => !unreleased)?.version;
  if (!ecosystem || !to) return report;
  const warnings = [...report.warnings];
  const online = withHttp({ ...context, warn: (warning) => void warnings.push(warning) });
  const [advisories] = await lookUpAdvisories([{ ecosystem, name: source.name, from: range.from, to }], online);
  return { ...report, warnings, ...(advisories && { advisories }) };
}

/** Reads a source that is not an existing path: a repository on a forge, or a package in a registry. */
export function readRemote(source: string, query: Query, context: Context): Promise<Listing> {
  const target = parseTarget(source, context.env, enterpriseRunner(context));
  const online = withHttp(context);
  return "location" in target
    ? readForge(target.location, query, online)
    : readRegistry(target.ecosystem, target.name, query, online);
}
