import { glob } from "tinyglobby";
import { rethrowIfUnexpected } from "../../../core/model/errors.ts";
import { compatibleLine } from "../../../core/versions/version.ts";
import type { Declarations, TypedPackage } from "../../../ecosystems/ecosystem.ts";
import type { Dependency } from "../../../ecosystems/lockfile.ts";
import type { OnlineContext } from "../../../sources/source.ts";
import type { Examined } from "../../examine.ts";
import type { Lockfile } from "../../lockfiles.ts";
import { typesPackageOf } from "../sources.ts";
import type { Request, Resolved, Side } from "./protocol.ts";

const DECLARATION = /\.[cm]?tsx?$/;

export async function hasOwnTypes({ files, folder }: TypedPackage): Promise<boolean> {
  if (!folder) return Object.keys(files ?? {}).some((path) => DECLARATION.test(path));
  return (await glob("**/*.{ts,mts,cts}", { cwd: folder, deep: 4, ignore: ["node_modules"] })).length > 0;
}

/** What an install of the upgrades would lock. An `@types` package moves with its package, asked for or not. */
async function upgraded(
  locked: readonly Dependency[],
  rows: readonly Examined[],
  declarations: Declarations,
): Promise<Dependency[]> {
  const versions = new Map(rows.map(({ upgrade: { name, from, to } }) => [`${name}@${from}`, to]));
  for (const { name, from, to } of rows.map(({ upgrade }) => upgrade)) {
    const types = locked.find((dependency) => dependency.name === typesPackageOf(name));
    const key = `${types?.name}@${types?.version}`;
    if (!types || !from || !to || versions.has(key) || compatibleLine(from) === compatibleLine(to)) continue;
    versions.set(
      key,
      (await declarations
        .findVersion(types.name, compatibleLine(to))
        .catch((error) => void rethrowIfUnexpected(error))) ?? null,
    );
  }
  return locked.flatMap((dependency) => {
    const version = versions.get(`${dependency.name}@${dependency.version}`);
    // Other packages may still need the old version.
    return version
      ? [
          { ...dependency, declared: undefined },
          { ...dependency, version },
        ]
      : dependency;
  });
}

/** The packages before and after the upgrades, as the compiler asks for them. */
export class Sides {
  readonly locked: Record<Side, readonly Dependency[]>;
  /** Why a package could not be had, by its name. */
  readonly failures: Map<string, string> = new Map();
  private readonly declarations: Record<Side, Declarations>;
  private readonly byId = new Map<string, TypedPackage>();
  /** The names of the packages that import each package. */
  private readonly importers = new Map<string, Set<string>>();

  private constructor(locked: Sides["locked"], declarations: Record<Side, Declarations>) {
    this.locked = locked;
    this.declarations = declarations;
  }

  /** Without a `past`, the upgrades are yet to be installed. */
  static async open(
    current: Lockfile,
    past: Lockfile | undefined,
    rows: readonly Examined[],
    root: string,
    online: OnlineContext,
  ): Promise<Sides | undefined> {
    const { openDeclarations } = current.ecosystem;
    if (!openDeclarations) return undefined;
    const old = (past ?? current).dependencies;
    const before = await openDeclarations(old, root, online);
    const locked = { before: old, after: past ? current.dependencies : await upgraded(old, rows, before) };
    return new Sides(locked, { before, after: await openDeclarations(locked.after, root, online) });
  }

  async find(side: Side, name: string, from: string | TypedPackage): Promise<TypedPackage | null> {
    if (typeof from !== "string")
      this.importers.set(name, (this.importers.get(name) ?? new Set<string>()).add(from.name));
    try {
      return await this.declarations[side].resolve(name, from);
    } catch (error) {
      this.failures.set(name, rethrowIfUnexpected(error).message);
      return null;
    }
  }

  async resolve({ side, name, from, isPackage }: Extract<Request, { type: "resolve" }>): Promise<Resolved> {
    const found = await this.find(side, name, (isPackage && this.byId.get(from)) || from);
    if (!found) return null;
    const id = `${found.name}@${found.version}`.replaceAll("/", "+");
    if (this.byId.has(id)) return { id, name: found.name, version: found.version };
    this.byId.set(id, found);
    return { ...found, id, ...(found.folder && { folder: found.folder.replaceAll("\\", "/") }) };
  }

  /** A package and those whose declarations lead to it, the nearest first. */
  chainTo(name: string): string[] {
    const chain = new Set([name]);
    for (const link of chain) for (const importer of this.importers.get(link) ?? []) chain.add(importer);
    return [...chain];
  }

  /** Whether some version of a package is on one side only. */
  moves(name: string): boolean {
    const versions = (side: Side): string =>
      String([...new Set(this.locked[side].flatMap((copy) => (copy.name === name ? copy.version : [])))].sort());
    return versions("before") !== versions("after");
  }
}
