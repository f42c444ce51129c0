import { ChangelensError, foreseen } from "../../model/errors.ts";
import { parseVersion } from "../../model/version.ts";
import { readRepository } from "../forge.ts";
import { connect } from "../forges/index.ts";
import { locate } from "../hosts.ts";
import { safeFolder } from "../manifest.ts";
import type { PackageChoice } from "../packages.ts";
import { highestVersion, type RegistryPackage, type RegistryVersion } from "../registry.ts";
import type { Online } from "../source.ts";
import { RegistryAccess, type RegistrySettings } from "./access.ts";
import { findModuleHome, moduleStem } from "./go-import.ts";

const PROXY: RegistrySettings = { name: "The Go module proxy", variable: "GOPROXY", usual: "https://proxy.golang.org" };
const MOST_MAJORS = 30;

/** The proxy must not learn the names of the modules in `GONOPROXY` or `GOPRIVATE`. */
function isPrivate(path: string, { env }: Online): boolean {
  const segments = path.split("/");
  const fits = (pattern: string, index: number): boolean => {
    // Taking everything between the first and the last wildcard for one errs on the side of silence.
    const [start = "", ...rest] = pattern.split(/[*?]|\[.*\]/);
    const segment = segments[index] ?? "";
    return rest.length === 0 ? segment === start : segment.startsWith(start) && segment.endsWith(rest.at(-1) ?? "");
  };
  const patterns = (env.GONOPROXY || env.GOPRIVATE || "").split(",").filter(Boolean);
  return patterns.some((pattern) => pattern.trim().split("/").filter(Boolean).every(fits));
}

/** A module's versions and those of its later majors, each of which has a path of its own. */
async function proxyVersions(path: string, online: Online): Promise<RegistryVersion[]> {
  const [proxy = ""] = (online.env.GOPROXY || PROXY.usual).split(/[,|]/);
  if (!proxy.startsWith("http") || isPrivate(path, online)) return [];
  const access = new RegistryAccess(PROXY, online, { ...online.env, GOPROXY: proxy });
  const versions: RegistryVersion[] = [];
  for (let [module, asked] = [path, 0]; asked < MOST_MAJORS; asked++) {
    const escaped = module.replace(/[A-Z]/g, (letter) => `!${letter.toLowerCase()}`);
    const listed = await access.get(`/${escaped}/@v/list`, ({ body }) => {
      const lines = new TextDecoder().decode(body).split(/\r?\n/).filter(Boolean);
      if (!lines.every((line) => /^v\d/.test(line))) throw new Error("not a list of versions");
      return lines.map((line) => ({ version: line.slice(1).replace(/\+incompatible| .*/g, ""), date: null }));
    });
    if (!listed?.length) break;
    for (const entry of listed) versions.push(entry);
    const major = parseVersion(highestVersion(listed) ?? "")?.numbers[0] ?? 0;
    module = `${moduleStem(path)}${path.startsWith("gopkg.in/") ? "." : "/"}v${Math.max(2, major + 1)}`;
  }
  return versions;
}

type Home = Pick<RegistryPackage, "repository" | "folder"> & { tags: PackageChoice };

async function repositoryVersions({ repository, folder, tags }: Home, online: Online): Promise<RegistryVersion[]> {
  // Reading the notes gives the same warnings again.
  const quietly = { ...online, warn() {} };
  const client = repository && (await connect(repository, "package", quietly));
  const listing = client && (await readRepository(client, { folder, package: tags }, quietly));
  return (listing?.releases ?? [])
    .filter(({ release }) => !release.unreleased)
    .map(({ release: { version, date } }) => ({ version, date }));
}

/** A module has no registry of its own: its versions are the proxy's or, failing that, its repository's. */
export async function readGoModule(path: string, online: Online): Promise<RegistryPackage> {
  let failure: ChangelensError | undefined;
  const survive = (error: unknown): undefined => {
    failure ??= foreseen(error);
  };
  const [found, fromProxy] = await Promise.all([
    findModuleHome(path, online).catch(survive),
    proxyVersions(path, online).catch(survive),
  ]);
  const folder = safeFolder(found?.folder);
  // The tags of a module in a folder start with that folder, and the bare ones are another module's.
  const tags = folder ? { name: folder } : { name: "", fromRegistry: true };
  const home = { repository: found ? locate(found.address, online.env) : null, folder, tags };
  const versions = fromProxy?.length ? fromProxy : await repositoryVersions(home, online);
  const latest = highestVersion(versions);
  if (latest && found !== undefined) return { kind: "go", name: path, ...home, latest, versions, isPartial: true };
  const hint = "Check the module's path. One without tags has no releases to compare.";
  throw failure ?? new ChangelensError("unknown-package", `No version of the Go module ${path} was found.`, { hint });
}
