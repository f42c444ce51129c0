import { ChangelensError, rethrowIfUnexpected } from "../core/model/errors.ts";
import type { Listing } from "../core/model/listing.ts";
import type { RepositoryLocation } from "../core/model/repository.ts";
import { parseVersion } from "../core/versions/version.ts";
import { findPackage } from "../ecosystems/index.ts";
import type { RegistryKind } from "../ecosystems/names.ts";
import { listVersions, readPackage } from "../ecosystems/read-package.ts";
import { cacheFolder, diskCache } from "../io/cache.ts";
import type { Context } from "../io/context.ts";
import { Http } from "../io/http.ts";
import { defaultTiming } from "../io/retries.ts";
import { connect } from "../sources/forges/index.ts";
import { readRepository } from "../sources/forges/read-repository.ts";
import { readFolder } from "../sources/local/folder.ts";
import { findInstalled, safeFolder } from "../sources/manifest.ts";
import { type OnlineContext, type Query, upperBound } from "../sources/source.ts";
import type { RemoteTarget } from "./target.ts";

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
  const file = location.isFile ? inside : undefined;
  const folder = file ? file.slice(0, Math.max(0, file.lastIndexOf("/"))) : inside;
  const choice = query.package ? { name: query.package } : undefined;
  const published = await readRepository(client, { range: query.range, package: choice, folder, file }, online);
  const listing =
    file || folder
      ? published
      : await (await import("../sources/forges/github/commits.ts")).withCommits(published, query, online);
  if (listing.releases.length > 0) return listing;
  throw new ChangelensError("no-releases", `${client.name} has no releases, changelog or version tags.`, {
    hint: "If its changelog has an unusual name or place, give the address of that file.",
  });
}

async function readRegistry(kind: RegistryKind, name: string, query: Query, online: OnlineContext): Promise<Listing> {
  const found = await findPackage(kind, name, online);
  return query.versionsOnly ? listVersions(found) : readPackage(found, query.range, online);
}

async function readNpm(name: string, query: Query, online: OnlineContext): Promise<Listing> {
  const installed = await findInstalled(name, online);
  const from = installed && parseVersion(installed.version);
  const range = query.range ?? (from ? { kind: "between", from, to: "latest" } : undefined);
  try {
    const listing = await readRegistry("npm", name, { ...query, range }, online);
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

/** A page should say that it is rate-limited, and not hang for a minute. */
const VISITOR_WAIT = 3000;

export function withHttp(context: Context, freshFor = 0): OnlineContext {
  const timing = { ...defaultTiming, freshFor, ...(context.visitor && { longestWait: VISITOR_WAIT }) };
  return { ...context, http: new Http(context, context.cache ?? diskCache(cacheFolder(context.env)), timing) };
}

export function readRemote(target: RemoteTarget, query: Query, context: Context): Promise<Listing> {
  const online = withHttp(context);
  if (target.kind === "repository") return readForge(target.location, query, online);
  return target.kind === "npm"
    ? readNpm(target.name, query, online)
    : readRegistry(target.kind, target.name, query, online);
}
