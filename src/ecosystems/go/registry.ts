import semver from "semver";
import { ChangelensError, rethrowIfUnexpected } from "../../core/model/errors.ts";
import { locate } from "../../sources/forges/hosts.ts";
import { connect } from "../../sources/forges/index.ts";
import { readRepository } from "../../sources/forges/read-repository.ts";
import { safeFolder } from "../../sources/manifest.ts";
import type { PackageChoice } from "../../sources/packages.ts";
import type { OnlineContext } from "../../sources/source.ts";
import { PrivateRegistryError } from "../private.ts";
import { RegistryAccess, type RegistrySettings } from "../registry-access.ts";
import { highestVersion, type RegistryPackage, type RegistryVersion } from "../registry-package.ts";
import { semverScheme } from "../semver.ts";
import { directives, retractionsIn } from "./directives.ts";
import { findModuleHome, moduleStem } from "./go-import.ts";
import { readGoSettings } from "./settings.ts";

const PROXY: RegistrySettings = { name: "The Go module proxy", variable: "GOPROXY", usual: "https://proxy.golang.org" };
const MAX_MAJORS = 30;

interface ModuleVersion extends RegistryVersion {
  /** A `+incompatible` version of a module that has a go.mod, which the go command never takes for the latest. */
  isSuperseded?: boolean;
}

const isIncompatible = (version: string): boolean => version.endsWith("+incompatible");

/** The versions under one path, oldest first. The go.mod of the highest compatible one says which are retracted. */
async function versionsAt(module: string, access: RegistryAccess): Promise<ModuleVersion[]> {
  const escaped = (text: string): string => text.replace(/[A-Z]/g, (letter) => `!${letter.toLowerCase()}`);
  const listed = await access.get(`/${escaped(module)}/@v/list`, ({ body }) => {
    const lines = new TextDecoder().decode(body).split(/\r?\n/).filter(Boolean);
    if (!lines.every((line) => /^v\d/.test(line))) throw new Error("not a list of versions");
    return lines.map((line) => line.slice(1).replace(/ .*/, "")).filter((version) => semver.valid(version));
  });
  const all = semver.sort([...(listed ?? [])]);
  const compatible = all.filter((version) => !isIncompatible(version));
  const highest = compatible.findLast((version) => !semver.prerelease(version)) ?? compatible.at(-1);
  const goMod = highest
    ? await access.get(`/${escaped(`${module}/@v/v${highest}`)}.mod`, ({ body }) =>
        directives(new TextDecoder().decode(body)),
      )
    : null;
  const isRetracted = retractionsIn(goMod ?? []);
  // For a version without a go.mod, the proxy makes up one that holds only the module's name.
  const hasGoMod = goMod !== null && goMod.length > 1;
  return all.map((version) => ({
    version: version.replace("+incompatible", ""),
    date: null,
    yanked: isRetracted(version),
    isSuperseded: hasGoMod && isIncompatible(version),
  }));
}

/** A module's versions and those of its later majors, each of which has a path of its own. */
async function proxyVersions(path: string, proxies: string, online: OnlineContext): Promise<ModuleVersion[]> {
  const [proxy = ""] = (proxies || PROXY.usual).split(/[,|]/);
  if (!proxy.startsWith("http")) return [];
  const access = new RegistryAccess(PROXY, online, { ...online.env, GOPROXY: proxy });
  const majors: ModuleVersion[][] = [];
  for (let module = path; majors.length < MAX_MAJORS; ) {
    const listed = await versionsAt(module, access);
    const highest = listed.at(-1);
    if (!highest) break;
    majors.push(listed);
    module = `${moduleStem(path)}${path.startsWith("gopkg.in/") ? "." : "/"}v${Math.max(2, semver.major(highest.version) + 1)}`;
  }
  return majors.flat();
}

/** A module may have retracted all its versions, and they can still be compared. */
const latestOf = (versions: readonly ModuleVersion[]): string | undefined =>
  highestVersion(
    versions.filter(({ isSuperseded }) => !isSuperseded),
    semverScheme,
  ) ??
  highestVersion(versions, semverScheme) ??
  versions.at(-1)?.version;

type Home = Pick<RegistryPackage, "repository" | "folder"> & { tags: PackageChoice };

async function repositoryVersions(
  { repository, folder, tags }: Home,
  online: OnlineContext,
): Promise<RegistryVersion[]> {
  // Reading the notes gives the same warnings again.
  const quietly = { ...online, warn() {} };
  const client = repository && (await connect(repository, "package", quietly));
  const listing = client && (await readRepository(client, { folder, package: tags }, quietly));
  return (listing?.releases ?? [])
    .filter(({ release }) => !release.unreleased)
    .map(({ release: { version, date } }) => ({ version, date }));
}

/** A module has no registry of its own: its versions are the proxy's or, failing that, its repository's. */
export async function readGoModule(path: string, online: OnlineContext): Promise<RegistryPackage> {
  let failure: ChangelensError | undefined;
  const survive = (error: unknown): undefined => {
    failure ??= rethrowIfUnexpected(error);
  };
  const settings = await online.http.once("go settings", () => readGoSettings(online.env));
  const isPrivate = settings.isPrivate(path);
  const [found, fromProxy] = await Promise.all([
    findModuleHome(path, online).catch(survive),
    isPrivate ? [] : proxyVersions(path, settings.proxies, online).catch(survive),
  ]);
  const folder = safeFolder(found?.folder);
  // The tags of a module in a folder start with that folder, and the bare ones are another module's.
  const tags = folder ? { name: folder } : { name: "", fromRegistry: true };
  const home = { repository: found ? locate(found.address, online.env) : null, folder, tags };
  const versions = fromProxy?.length ? fromProxy : await repositoryVersions(home, online);
  const latest = latestOf(versions);
  if (latest && found !== undefined) return { name: path, ...home, latest, versions, isPartial: true };
  if (isPrivate && !failure) {
    const message = `${path} is a private module, so the proxy was not asked, and no releases were found in its repository.`;
    throw new PrivateRegistryError(message, "Set the address of its forge, and a token that can read it.");
  }
  const hint = "Check the module's path. One without tags has no releases to compare.";
  throw failure ?? new ChangelensError("unknown-package", `No version of the Go module ${path} was found.`, { hint });
}
