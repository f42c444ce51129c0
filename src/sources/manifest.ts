import { dirname, join } from "node:path";
import { parseRepository, type RepositoryLocation } from "../core/model/repository.ts";
import { readOptionalPackageJson } from "../io/config/files.ts";
import type { Context, Environment } from "../io/context.ts";
import { locate } from "./forges/hosts.ts";

/** What we use of a package.json. */
export interface Manifest {
  name: string | undefined;
  version: string | undefined;
  repository: RepositoryLocation | null;
  /** The package's folder in its repository. */
  folder: string | undefined;
}

const field = (value: unknown, key: string): unknown =>
  typeof value === "object" && value !== null ? Reflect.get(value, key) : undefined;
const text = (value: unknown): string | undefined => (typeof value === "string" ? value : undefined);

/** A folder that a stranger wrote, as a path that cannot leave the repository. */
export function safeFolder(written: string | null | undefined): string | undefined {
  const segments = written?.split(/[\\/]/).filter((segment) => segment && segment !== ".");
  return segments?.length && !segments.includes("..") ? segments.join("/") : undefined;
}

export function toManifest(value: unknown, env: Environment = {}): Manifest {
  const written = field(value, "repository");
  const declared = locate(text(written) ?? text(field(written, "url")) ?? "", env);
  // A home page can be anywhere, so it counts only on a forge that we know by name.
  const hinted = [field(value, "homepage"), field(field(value, "bugs"), "url")]
    .map(text)
    .find((url) => /^https?:\/\/(?:www\.)?(?:git(?:hub|lab)\.com|codeberg\.org|bitbucket\.org)\//.test(url ?? ""));
  const repository = declared ?? parseRepository(hinted ?? "");
  const folder = safeFolder(text(field(written, "directory")) ?? repository?.inside);
  return { name: text(field(value, "name")), version: text(field(value, "version")), repository, folder };
}

export async function readManifest(folder: string): Promise<Manifest> {
  return toManifest(await readOptionalPackageJson(folder));
}

/** The copy of a package that code in `cwd` would load. */
export async function findInstalled(
  name: string,
  { cwd, visitor }: Context,
): Promise<{ path: string; version: string } | undefined> {
  if (visitor?.isPublic) return undefined;
  for (let folder = cwd; ; folder = dirname(folder)) {
    const path = join(folder, "node_modules", name);
    const manifest = await readManifest(path);
    // Under an alias the folder holds another package.
    if (manifest.version && (manifest.name ?? name) === name) return { path, version: manifest.version };
    if (visitor || dirname(folder) === folder) return undefined;
  }
}
