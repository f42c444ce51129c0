import { join } from "node:path";
import pLimit from "p-limit";
import maxSatisfying from "semver/ranges/max-satisfying.js";
import validRange from "semver/ranges/valid.js";
import * as v from "valibot";
import { groupBy } from "../../core/model/collections.ts";
import { ChangelensError } from "../../core/model/errors.ts";
import { readOptionalPackageJson } from "../../io/config/files.ts";
import { json } from "../../io/http.ts";
import type { OnlineContext } from "../../sources/source.ts";
import { type Dist, readTarballFiles, type Selection } from "../../sources/tarball.ts";
import type { Declarations, TypedPackage } from "../ecosystem.ts";
import type { Dependency } from "../lockfile.ts";
import { npmAccess } from "./config.ts";
import { locateInstalled } from "./lockfiles/installed.ts";
import { splitAtName } from "./lockfiles/package-json.ts";
import { checkNpmRegistry } from "./private.ts";
import { dist } from "./registry.ts";

const DECLARATIONS: Selection = {
  id: "declarations",
  isWanted: (path) => /\.[cm]?tsx?$|(?:^|\/)(?:package|tsconfig[^/]*)\.json$|^[^/]*\.json$/.test(path),
  // The compiler never reads a package's JavaScript, but an import resolves only if the file is there.
  isListed: (path) => /\.(?:[cm]?jsx?|json|css|node)$/.test(path),
  limit: 128 * 1024 * 1024,
};
const ABBREVIATED = "application/vnd.npm.install-v1+json; q=1.0, application/json; q=0.8";
const DOWNLOADS_AT_ONCE = 8;
const NAME = /^(?:@[\w~-][\w.~-]*\/)?[\w~-][\w.~-]*$/;

const ranges = v.fallback(v.record(v.string(), v.string()), {});
const manifest = v.object({ dependencies: ranges, optionalDependencies: ranges, peerDependencies: ranges });
const packument = v.object({ versions: v.optional(v.record(v.string(), v.object({ dist })), {}) });

function manifestOf({ folder, files }: TypedPackage): Promise<unknown> {
  if (folder) return readOptionalPackageJson(folder);
  return Promise.resolve(files?.["package.json"]?.replace(/^\ufeff/, "") ?? "{}")
    .then(JSON.parse)
    .catch(() => ({}));
}

/**
 * Resolves packages as an install of the locked versions would, without one. It works from versions and ranges alone,
 * so it is the same for every package manager. What is installed is used where it is the right version.
 */
export class NpmDeclarations implements Declarations {
  private readonly locked: Map<string, Dependency[]>;
  private readonly direct: Map<string | undefined, Dependency[]>;
  private readonly root: string;
  private readonly online: OnlineContext;
  private readonly limit = pLimit(DOWNLOADS_AT_ONCE);

  constructor(locked: readonly Dependency[], root: string, online: OnlineContext) {
    this.locked = groupBy(locked, ({ name }) => name);
    this.direct = groupBy(locked, ({ declared }) => declared?.alias);
    this.root = root;
    this.online = online;
  }

  async resolve(name: string, from: string | TypedPackage): Promise<TypedPackage | null> {
    if (!NAME.test(name)) return null;
    const isWorkspace = typeof from === "string";
    const dependency = isWorkspace ? this.inWorkspace(name, from) : await this.inPackage(name, from);
    const start = isWorkspace ? join(this.root, from) : (from.folder ?? this.root);
    const installed = await locateInstalled(name, start);
    const found = installed ? await readOptionalPackageJson(installed) : {};
    // What the lockfile does not hold, such as a linked folder, is the same before and after.
    if (!dependency || dependency.isUnpublished)
      return installed ? { name, version: String(found.version), folder: installed } : null;
    const { version } = dependency;
    if (installed && found.version === version) return { name: dependency.name, version, folder: installed };
    return this.online.http.once(`declarations ${dependency.name}@${version}`, () => this.download(dependency));
  }

  async findVersion(name: string, range: string): Promise<string | undefined> {
    await checkNpmRegistry(name, undefined, this.online);
    return maxSatisfying(Object.keys(await this.published(name)), range) ?? undefined;
  }

  private inWorkspace(alias: string, workspace: string): Dependency | undefined {
    const declared = this.direct.get(alias)?.findLast((dependency) => dependency.declared?.workspace === workspace);
    return declared ?? (workspace === "" ? this.hoisted(alias) : undefined);
  }

  private hoisted(alias: string): Dependency | undefined {
    const direct = this.direct.get(alias) ?? [];
    return (
      direct.find(({ declared }) => declared?.workspace === "") ??
      direct[0] ??
      this.newest(alias, "*") ??
      this.locked.get(alias)?.[0]
    );
  }

  private newest(name: string, range: string): Dependency | undefined {
    const copies = this.locked.get(name) ?? [];
    const version = maxSatisfying(
      copies.map((copy) => copy.version),
      range,
    );
    return copies.find((copy) => copy.version === version);
  }

  private async inPackage(alias: string, from: TypedPackage): Promise<Dependency | undefined> {
    if (alias === from.name) return from;
    const { dependencies, optionalDependencies, peerDependencies } = v.parse(manifest, Object(await manifestOf(from)));
    const wanted = new Map(Object.entries({ ...peerDependencies, ...dependencies, ...optionalDependencies })).get(
      alias,
    );
    const [name, range] = wanted?.startsWith("npm:") ? splitAtName(wanted.slice(4)) : [alias, wanted];
    const shared = this.hoisted(alias);
    const isPeer = Object.hasOwn(peerDependencies, alias) && !Object.hasOwn(dependencies, alias);
    if (range === undefined || isPeer || !validRange(range) || !NAME.test(name)) return shared;
    if (shared?.name === name && maxSatisfying([shared.version], range)) return shared;
    const locked = this.newest(name, range);
    const version = locked?.version ?? (await this.findVersion(name, range));
    return locked ?? (version ? { name, version } : shared);
  }

  private published(name: string): Promise<Record<string, { dist?: Dist | undefined }>> {
    return this.online.http.once(`versions ${name}`, async () => {
      const { registry, service } = await npmAccess(name, this.online);
      return this.online.http.get(registry + name.replace("/", "%2f"), {
        service,
        accept: ABBREVIATED,
        read: (reply) => (reply.status < 300 ? v.parse(packument, json(reply)).versions : {}),
      });
    });
  }

  private async download({ name, version, registry: locked }: Dependency): Promise<TypedPackage> {
    await checkNpmRegistry(name, locked, this.online);
    const [label, { registry, service }] = [`${name}@${version}`, await npmAccess(name, this.online)];
    const locate = async (): Promise<{ dist: Dist; service: typeof service }> => {
      const { dist } = (await this.published(name))[version] ?? {};
      if (dist) return { dist, service };
      throw new ChangelensError("unknown-version", `The npm registry has no tarball of ${label}.`, {
        hint: "Install it first.",
      });
    };
    const files = await this.limit(() => readTarballFiles(label, [registry, label], DECLARATIONS, locate, this.online));
    const found = {
      name,
      version,
      files: Object.fromEntries([...files].map(([path, bytes]) => [path, bytes.toString()])),
    };
    void this.prefetch(found).catch(() => {});
    return found;
  }

  /** The compiler asks for one package at a time. Those that the declarations name are fetched side by side. */
  private async prefetch(from: TypedPackage): Promise<void> {
    const { dependencies } = v.parse(manifest, Object(await manifestOf(from)));
    const sources = Object.entries(from.files ?? {}).flatMap(([path, text]) => (path.endsWith("ts") ? text : []));
    const isNamed = (name: string): boolean =>
      sources.some((text) => text.includes(`"${name}`) || text.includes(`'${name}`));
    const named = Object.keys(dependencies).filter((name) => isNamed(name.replace("@types/", "")));
    await Promise.allSettled(named.map((name) => this.resolve(name, from)));
  }
}
