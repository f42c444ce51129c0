import { cacheFolder, diskCache } from "../io/cache.ts";
import type { Context } from "../io/context.ts";
import { Http } from "../io/http.ts";
import { ChangelensError, foreseen } from "../model/errors.ts";
import type { Listing } from "../model/listing.ts";
import type { RepositoryLocation } from "../model/repository.ts";
import { parseVersion } from "../model/version.ts";
import { readRepository } from "./forge.ts";
import { connect } from "./forges.ts";
import { readFolder } from "./local/folder.ts";
import { findInstalled, safeFolder } from "./manifest.ts";
import { listVersions, readPackage } from "./registry.ts";
import { ceilingOf, type Online, type Query } from "./source.ts";
import type { RemoteTarget } from "./target.ts";

async function readForge(location: RepositoryLocation, query: Query, online: Online): Promise<Listing> {
  const client = await connect(location, "user", online);
  if (!client) {
    throw new ChangelensError("bad-source", `${location.url} is not on GitHub, the one forge that can be read.`, {
      hint: "Clone the repository and name its folder.",
    });
  }
  const inside = safeFolder(
    location.inside && decodeURIComponent(location.inside.replace(/%(?![0-7][\da-f])/gi, "%25")),
  );
  const file = location.isFile ? inside : undefined;
  const folder = file ? file.slice(0, Math.max(0, file.lastIndexOf("/"))) : inside;
  const choice = query.package ? { name: query.package } : undefined;
  const listing = await readRepository(client, { range: query.range, package: choice, folder, file }, online);
  if (listing.releases.length > 0) return listing;
  throw new ChangelensError("no-releases", `${client.name} has no releases on GitHub and no changelog.`, {
    hint: "If its changelog has an unusual name or place, give the address of that file.",
  });
}

async function readNpm(name: string, query: Query, online: Online): Promise<Listing> {
  const installed = await findInstalled(name, online);
  const from = installed && parseVersion(installed.version);
  const range = query.range ?? (from ? { kind: "between", from, to: "latest" } : undefined);
  try {
    const { readNpmPackage } = await import("./npm/packument.ts");
    const found = await readNpmPackage(name, online);
    const listing = query.versionsOnly ? listVersions(found) : await readPackage(found, range, online);
    return { ...listing, ...(installed && { installed: installed.version }) };
  } catch (error) {
    // The installed copy knows nothing of later versions, so it answers only for a range that ends within it.
    const { code, message } = foreseen(error);
    const end = ceilingOf(query.range)?.text;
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

export function goOnline(context: Context): Online {
  return { ...context, http: new Http(context, context.cache ?? diskCache(cacheFolder(context.env))) };
}

export function readRemote(target: RemoteTarget, query: Query, context: Context): Promise<Listing> {
  const online = goOnline(context);
  return target.kind === "npm" ? readNpm(target.name, query, online) : readForge(target.location, query, online);
}
